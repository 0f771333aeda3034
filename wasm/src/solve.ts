import { storedFits } from "./fits.ts";
import { unpackIntervals, unpackPatches } from "./packed/patches.ts";
import { type Posed, pose } from "./packed/problem.ts";
import type { EngineCurrent, SolverOutput } from "./pool/operations.ts";
import { run } from "./pool/shared.ts";
import {
  type CallOptions,
  type Method,
  type ProblemInput,
  type ProblemKeys,
  paperMethods,
} from "./types/problem.ts";
import type { SolvePlan, Tuning } from "./types/results.ts";
import type { Solution, SolvedProblem } from "./types/solution.ts";
import { checkOptions } from "./validation/arguments.ts";
import { checkProblem } from "./validation/problem-schema.ts";
import { formatVersion, plainCopy } from "./validation/schema.ts";

export function isPaperMethod(method: Method | undefined): boolean {
  return paperMethods.some((name) => name === method);
}

/** Only the paper's spaces use every key. A degree filled in for `creeping` would fix it. */
function withDefaults(given: ProblemKeys, used: SolverOutput["settings"]): SolvedProblem {
  const { method, tolerance, equation } = used;
  const { shape, sources, incidenceDeg = 0 } = given;
  const problem = {
    ...given,
    ...(shape?.type === "circle" && { shape: { ...shape, radius: shape.radius ?? 1 } }),
    ...(!sources && { incidenceDeg }),
    ...(isPaperMethod(method) ? (plainCopy(used, "") as object) : { method, tolerance, equation }),
  };
  return problem as SolvedProblem;
}

/** A setting that the method passes over must not look as if it had been obeyed. */
export function withIdleKeyWarnings(warnings: string[], problem: ProblemKeys): string[] {
  const { method = "auto", degree, parameters = {} } = problem;
  const all = new Set(warnings);
  const warn = (key: string, remedy: string) =>
    all.add(`${key} has no effect with the method ${method}; ${remedy}.`);
  if (!isPaperMethod(method) && degree !== undefined && method !== "creeping") {
    warn("degree", "set tolerance, or choose creeping or one of the paper's spaces");
  }
  if (!isPaperMethod(method) && Object.keys(parameters).length > 0) {
    warn("parameters", "choose one of the paper's spaces");
  }
  return [...all];
}

/** As JSON would hold them: in a plain array, with 0 for −0. */
function plainNumbers(values: Float64Array): number[] {
  const list = new Array<number>(values.length);
  for (let j = 0; j < values.length; j++) list[j] = values[j] + 0;
  return list;
}

function storedCurrent(current: EngineCurrent): Solution["current"] {
  if (current.kind === "circle") return current;
  const stored = { kind: current.kind, re: plainNumbers(current.re), im: plainNumbers(current.im) };
  if (current.kind === "nodal") return stored;
  return Object.assign(stored, { patches: unpackPatches(current.patches) });
}

export function toSolution(
  { settings, intervals, current, ...facts }: SolverOutput,
  { given, fits }: Pick<Posed, "given" | "fits">,
): Solution {
  return {
    formatVersion,
    problem: withDefaults(given, settings),
    ...facts,
    warnings: withIdleKeyWarnings(facts.warnings, given),
    intervals: unpackIntervals(intervals),
    current: storedCurrent(current),
    ...storedFits(given, fits),
  };
}

export async function solvePosed(posed: Posed, options: CallOptions): Promise<Solution> {
  return toSolution(await run("solve", { problem: posed.problem }, options), posed);
}

/** Solves a scattering problem. Check `converged` and `warnings` before trusting the result. */
export async function solve(problem: ProblemInput, options?: CallOptions): Promise<Solution> {
  const call = checkOptions(options, {});
  return solvePosed(await pose(checkProblem(problem), call), call);
}

/** Solves nothing, and rejects as `solve` would before it began. */
export async function planSolve(problem: ProblemInput, options?: CallOptions): Promise<SolvePlan> {
  const call = checkOptions(options, {});
  const posed = await pose(checkProblem(problem), call);
  return run("plan", { problem: posed.problem }, call);
}

/** Optimises the `parameters` of one of the paper's spaces at a small k, for every larger k. */
export async function tune(problem: ProblemInput, options?: CallOptions): Promise<Tuning> {
  const call = checkOptions(options, {});
  const given = checkProblem(problem);
  const posed = await pose(given, call);
  const { parameters, ...tuning } = await run("tune", { problem: posed.problem }, call);
  return { problem: { ...given, parameters }, ...tuning };
}
