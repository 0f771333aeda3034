// The default solve's true errors beside its estimates, on the problems of the reference files.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/lib/commands.js";
import { solveOrFail } from "./solves.js";

const names = [
  "circle-k5",
  "circle-k200",
  "circle-k10000",
  "circle-k1000000",
  "ellipse-k50",
  "ellipse-k400",
  "kite-k50",
  "kite-k400",
];

/** @param {import("../../wasm/src/index.ts").RelativeErrors} errors */
const pair = ({ global, shadow }) => `${global.toExponential(1)} / ${shadow.toExponential(1)}`;

/** @type {import("./rows.js").Measure} */
export async function measureAccuracy(penumbra) {
  const rows = [];
  for (const name of names) {
    const file = join(root, "tests/data/reference", `${name}.json`);
    const solution = await solveOrFail(
      penumbra,
      name,
      JSON.parse(readFileSync(file, "utf8")).problem,
    );
    const errors = await penumbra.measureError(solution);
    rows.push({
      label: `${name}: ${solution.method}, ${solution.dofs} unknowns`,
      value: pair(errors),
      note: [
        `against ${errors.reference}`,
        `estimate ${pair(solution.errorEstimate)}`,
        ...errors.warnings,
      ].join("; "),
    });
  }
  return rows;
}
