// Solves that count only if they converged, and by the method that was asked for.
import { readFileSync } from "node:fs";
import { StepFailed } from "../../scripts/lib/commands.js";
import { referenceFile } from "./programs.js";
import { figure, time } from "./rows.js";
import { bestTime } from "./timing.js";

/** @typedef {import("../../wasm/src/index.ts").Problem} Problem */
/** @typedef {import("../../wasm/src/index.ts").Solution} Solution */
/** @typedef {import("./rows.js").Penumbra} Penumbra */

export const tolerance = 1e-6;

/** @type {Problem} */
export const ellipse = { ...JSON.parse(readFileSync(referenceFile, "utf8")).problem, tolerance };

/**
 * @param {Penumbra} penumbra
 * @param {string} label
 * @param {Problem} problem
 */
export async function solveOrFail(penumbra, label, problem) {
  const solution = await penumbra.solve(problem);
  if (!solution.converged) throw new StepFailed(`${label}: ${solution.warnings.join(" ")}`);
  const { method = "auto" } = problem;
  if (method !== "auto" && solution.method !== method) {
    throw new StepFailed(`${label}: ${solution.method} solved it, and not ${method}.`);
  }
  return solution;
}

/**
 * A space of fixed degree counts as converged at any error, so its row says what it reached.
 * @param {Penumbra} penumbra
 * @param {string} label
 * @param {Partial<Problem>} changes To the ellipse.
 */
export async function timeSolve(penumbra, label, changes) {
  const problem = { ...ellipse, ...changes };
  const { seconds, result } = await bestTime(() => solveOrFail(penumbra, label, problem));
  const estimate = Math.max(result.errorEstimate.global, result.errorEstimate.shadow);
  const miss =
    estimate <= tolerance ? "" : `; not to tolerance, estimate ${estimate.toExponential(1)}`;
  const row = time(label, seconds, `${result.method}, ${result.dofs} unknowns${miss}`);
  return { seconds, solution: result, row };
}

/**
 * One solve's time over another's. It names their methods where those differ.
 * @param {string} label
 * @param {{ seconds: number, solution: Solution }} over
 * @param {{ seconds: number, solution: Solution }} under
 * @param {number} atMost
 */
export function costRatio(label, over, under, atMost) {
  const row = figure(label, over.seconds / under.seconds, "×", { atMost });
  const [first, second] = [over.solution.method, under.solution.method];
  return first === second ? row : { ...row, note: `${row.note}; ${first} over ${second}` };
}
