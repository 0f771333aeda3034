// Runs the paper's experiments on the package in dist/, and writes them into docs/.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../lib/commands.js";
import { comparisonFigure, wavenumberFigure } from "./figures.js";
import { comparisonTable, wavenumberTable } from "./tables.js";

/** @typedef {import("../../wasm/src/index.ts").Study} Study */
/** @typedef {import("../../wasm/src/index.ts").StudyResult} StudyResult */

/** @type {typeof import("../../wasm/src/index.ts")} */
const { paperStudies, study } = await import(pathToFileURL(join(root, "dist/index.js")).href);

const page = join(root, "docs/paper.md");
const figures = join(root, "docs/figures");
const degrees = [4, 6, 8, 10, 12, 14, 16, 18, 20];

/** @type {Study} */
const overWavenumbers = {
  ...paperStudies.circle,
  k: [50, 100, 200, 400, 800, 3e3, 1e4, 1e5, 1e6],
  degrees: [12],
  methods: ["algebraic", "algebraic-cov", "trig", "trig-cov"],
};

/**
 * Two of the paper's comparisons again, between spaces with the same number of unknowns.
 * @type {Record<string, Study>}
 */
const equalSizes = {
  "circle-equal": {
    ...paperStudies.circle,
    methods: [
      { method: "algebraic", levels: 2, label: "algebraic, m = 2" },
      { method: "algebraic-cov", intervals: 8, label: "algebraic-cov, J = 8" },
    ],
  },
  "kite-equal": {
    ...paperStudies.kite,
    methods: [6, 7].flatMap((intervals) => [
      { method: "algebraic-cov", intervals, label: `algebraic-cov, J = ${intervals}` },
      { method: "trig-cov", intervals, label: `trig-cov, J = ${intervals}` },
    ]),
  },
};

/**
 * A study whose references are all clearly more accurate than what they measure.
 * @param {string} name
 * @param {Study} description
 */
async function measure(name, description) {
  console.log(`Measuring: ${name}`);
  const results = await study(description);
  const doubt = results.find(({ doubtful }) => doubtful);
  if (doubt) throw new Error(`${name}: ${doubt.warnings.join(" ")}`);
  return results;
}

/**
 * Puts a table between the page's two comments that carry its name, and writes its figure.
 * @param {string} name
 * @param {string} table
 * @param {string} [figure]
 */
async function publish(name, table, figure) {
  const marked = new RegExp(`(<!-- measured: ${name} -->).*?(<!-- end -->)`, "s");
  const text = await readFile(page, "utf8");
  if (!marked.test(text)) throw new Error(`docs/paper.md has no place for the table "${name}".`);
  await writeFile(page, text.replace(marked, `$1\n\n${table}\n\n$2`));
  if (figure) await writeFile(join(figures, `paper-${name}.svg`), figure);
}

await mkdir(figures, { recursive: true });
for (const [name, description] of Object.entries(paperStudies)) {
  const results = await measure(name, { ...description, degrees });
  await publish(name, comparisonTable(results), comparisonFigure(results));
}
for (const [name, description] of Object.entries(equalSizes)) {
  const results = await measure(name, { ...description, k: [50, 200, 800], degrees: [12] });
  await publish(name, wavenumberTable(results));
}
const results = await measure("wavenumbers", overWavenumbers);
await publish("wavenumbers", wavenumberTable(results), wavenumberFigure(results));
