// npm test [-- suite ...]: the named suites, by default native, node and browser.
import { main, run, runAll, StepFailed, tool } from "./lib/commands.js";
import { lint } from "./lib/linters.js";
import { requirements } from "./lib/requirements.js";
import { setUp } from "./lib/setup.js";
import { build, configureNative, testNative } from "./lib/stages.js";

/** @type {Record<string, import("./lib/requirements.js").Requirement[]>} */
const needs = {
  native: requirements.native,
  // The install tests also build C++ consumers and open pages.
  node: [...requirements.engine, ...requirements.native, ...requirements.browser],
  browser: [...requirements.engine, ...requirements.browser],
  sanitize: requirements.native,
  lint: [...requirements.native, ...requirements.lint],
};
const suites = process.argv.length > 2 ? process.argv.slice(2) : ["native", "node", "browser"];

/**
 * Runs those of the steps that were asked for, one after another, and prints the time of each.
 * @param {Record<string, () => Promise<unknown>>} steps
 */
function runChosen(steps) {
  const chosen = Object.keys(steps).filter((suite) => suites.includes(suite));
  return runAll(
    chosen.map((suite) => () => timed(suite, steps[suite])),
    1,
  );
}

/**
 * @param {string} name
 * @param {() => Promise<unknown>} step
 */
async function timed(name, step) {
  const start = performance.now();
  await step();
  console.log(`[${name}] passed in ${Math.round((performance.now() - start) / 1000)} s`);
}

async function webSuites() {
  if (!suites.includes("node") && !suites.includes("browser")) return;
  await timed("build", () => build({ label: "build" }));
  await runChosen({
    node: () => run([tool("vitest"), "run"], { label: "node" }),
    browser: () => run([tool("playwright"), "test"], { label: "browser" }),
  });
}

/** These have no timeouts to miss, so they fill the time that the others leave. */
function compilerSuites() {
  const behind = (/** @type {string} */ label) => ({ label, background: true });
  return runChosen({
    native: () => testNative("native", behind("native")),
    sanitize: () => testNative("sanitize", behind("sanitize")),
    lint: () => configureNative(behind("lint")).then(() => lint(behind("lint"))),
  });
}

await main(async () => {
  const unknown = suites.find((suite) => !Object.hasOwn(needs, suite));
  if (unknown)
    throw new StepFailed(
      `No suite is called ${unknown}. Choose from ${Object.keys(needs).join(", ")}.`,
    );
  await setUp(suites.flatMap((suite) => needs[suite]));
  await runAll([webSuites, compilerSuites], 2);
  console.log(`\nPassed: ${suites.join(", ")}.`);
});
