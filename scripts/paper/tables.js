import { groups, mean } from "d3-array";

/** @typedef {import("../../wasm/src/index.ts").StudyResult} StudyResult */

/** @param {string[][]} rows The first is the header. */
function markdown([header, ...body]) {
  const line = (/** @type {string[]} */ cells) => `| ${cells.join(" | ")} |`;
  return [line(header), `|${"---|".repeat(header.length)}`, ...body.map(line)].join("\n");
}

/** @param {StudyResult} result */
function errors({ global, shadow }) {
  return `${global.toExponential(1)} / ${shadow.toExponential(1)}`.replaceAll("e+", "e");
}

/**
 * The unknowns at which a convergence curve first falls to a global error, by interpolating the
 * error's logarithm; nothing if that lies outside the curve.
 * @param {StudyResult[]} curve
 * @param {number} target
 */
function unknownsFor(curve, target) {
  const reached = curve.findIndex(({ global }) => global <= target);
  if (reached < 1) return undefined;
  const [above, below] = curve.slice(reached - 1);
  const part = Math.log(above.global / target) / Math.log(above.global / below.global);
  return above.dofs + part * (below.dofs - above.dofs);
}

/**
 * @param {StudyResult[]} curve
 * @param {StudyResult} rival
 */
function saving(curve, rival) {
  const unknowns = unknownsFor(curve, rival.global);
  if (unknowns === undefined) {
    const end = curve[0].global <= rival.global ? curve[0] : curve[curve.length - 1];
    return `${end === curve[0] ? "under" : "over"} ${end.dofs} for ${rival.dofs}`;
  }
  const percent = Math.round(100 * (1 - unknowns / rival.dofs));
  return `${Math.abs(percent)}% ${percent < 0 ? "more" : "fewer"}`;
}

/**
 * The geometric mean over the degrees of the first space's error over the second's.
 * @param {StudyResult[]} first
 * @param {StudyResult[]} second
 * @param {"global" | "shadow"} part
 */
function gain(first, second, part) {
  const logarithm = mean(first, (result, i) => Math.log(result[part] / second[i][part]));
  return Math.exp(logarithm ?? Number.NaN).toPrecision(2);
}

/**
 * One row for each k of a study of two spaces, whose degrees include 8 and 12.
 * @param {StudyResult[]} results
 */
export function comparisonTable(results) {
  const at = (/** @type {StudyResult[]} */ curve, /** @type {number} */ d) =>
    curve.filter(({ degree }) => degree === d);
  const rows = groups(
    results,
    ({ k }) => k,
    ({ methodIndex }) => methodIndex,
  ).map(([k, [[, first], [, second]]]) => [
    `${k}`,
    ...at([...first, ...second], 12).map(errors),
    `${gain(first, second, "global")} / ${gain(first, second, "shadow")}`,
    ...[...at(first, 8), ...at(first, 12)].map((rival) => saving(second, rival)),
  ]);
  const spaces = at(results, 12)
    .slice(0, 2)
    .map(({ label, dofs }) => `\`${label}\`, ${dofs} unknowns`);
  return markdown([["k", ...spaces, "gain", "unknowns at d = 8", "unknowns at d = 12"], ...rows]);
}

/**
 * One row for each k and one column for each space, of a study at one degree.
 * @param {StudyResult[]} results
 */
export function wavenumberTable(results) {
  const rows = groups(results, ({ k }) => k);
  const header = ["k", ...rows[0][1].map(({ label }) => label.replace(/[\w-]+/, "`$&`"))];
  return markdown([
    header,
    ...rows.map(([k, row]) => [k.toLocaleString("en"), ...row.map(errors)]),
  ]);
}
