// npm run bench [-- part ...]: the speed targets, as ratios of times from this one run.
// It prints what it measures and never fails on a time. Run it on an idle machine.
import { cpus } from "node:os";
import { jobs, main, run, StepFailed } from "../../scripts/lib/commands.js";
import { requirements } from "../../scripts/lib/requirements.js";
import { setUp } from "../../scripts/lib/setup.js";
import { build, configureNative } from "../../scripts/lib/stages.js";
import { parts } from "./parts.js";
import { scipy } from "./programs.js";
import { formatRow } from "./rows.js";

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);

async function prepare() {
  await setUp([
    ...requirements.engine,
    ...requirements.native,
    ...scipy,
    ...(chosen.includes("page") ? requirements.browser : []),
  ]);
  await build();
  await configureNative();
  for (const tree of ["build/wasm", "build/native"]) {
    await run(["cmake", "--build", tree, "--target", "penumbra_bench", "--parallel", `${jobs}`]);
  }
}

await main(async () => {
  const unknown = chosen.find((name) => !Object.hasOwn(parts, name));
  if (unknown) {
    const names = Object.keys(parts).join(", ");
    throw new StepFailed(`No part is called ${unknown}. Choose from ${names}.`);
  }
  await prepare();
  const penumbra = await import(new URL("../../dist/index.js", import.meta.url).href);
  penumbra.configure({ maxWorkers: 1 });
  console.log(`\n${cpus()[0]?.model}, Node ${process.versions.node}, one thread, best times`);
  for (const [name, { title, measure }] of Object.entries(parts)) {
    if (!chosen.includes(name)) continue;
    console.log(`\n${title}`);
    for (const row of await measure(penumbra)) console.log(formatRow(row));
  }
});
