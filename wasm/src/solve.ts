import type { CurveProblem, SolverOutput } from "./pool/operations.ts";
import { run } from "./pool/shared.ts";
import {
  type CallOptions,
  type Method,
  type Problem,
  type ProblemInput,
  paperMethods,
  type Shape,
} from "./types/problem.ts";
import type { Tuning } from "./types/results.ts";
import type { OutlineFit, Solution, SolvedProblem } from "./types/solution.ts";
import { checkOptions } from "./validation/arguments.ts";
import { refuse } from "./validation/messages.ts";
import { checkProblem } from "./validation/problem-schema.ts";
import { plainCopy } from "./validation/schema.ts";

/** A checked shape, with the curve that the engine takes for it. */
export interface Obstacle {
  shape: Shape;
  curve: CurveProblem["shape"];
  fit?: OutlineFit;
}

export async function prepareObstacle(shape: Shape, options: CallOptions): Promise<Obstacle> {
  if (!shape || ["polygon", "polyline", "path"].includes(shape.type) || "corners" in shape) {
    throw refuse("shape", shape, "one smooth curve for now", "unsupported");
  }
  if (shape.type === "circle") {
    const circle = { ...shape, radius: shape.radius ?? 1 };
    return { shape: circle, curve: circle };
  }
  if (shape.type !== "points") return { shape, curve: shape };
  const x = Float64Array.from(shape.points, (point) => point[0]);
  const y = Float64Array.from(shape.points, (point) => point[1]);
  const fit = await run("fit", { x, y }, options);
  return { shape, curve: fit.curve, fit };
}

export function isPaperMethod(method: Method | undefined): boolean {
  return paperMethods.some((name) => name === method);
}

/** Only the paper's spaces use every key. A degree filled in for `creeping` would fix it. */
function usedKeys(problem: SolverOutput["problem"]): SolverOutput["problem"] {
  const { k, incidenceDeg, method, tolerance, equation } = problem;
  return isPaperMethod(method) ? problem : { k, incidenceDeg, method, tolerance, equation };
}

/** A setting that the method passes over must not look as if it had been obeyed. */
function idleKeyWarnings({
  method = "auto",
  degree,
  parameters = {},
}: Omit<Problem, "shape">): string[] {
  if (isPaperMethod(method)) return [];
  const warn = (key: string, remedy: string): string[] => [
    `${key} has no effect with the method ${method}; ${remedy}.`,
  ];
  return [
    ...(degree === undefined || method === "creeping"
      ? []
      : warn("degree", "set tolerance, or choose creeping or one of the paper's spaces")),
    ...(Object.keys(parameters).length === 0
      ? []
      : warn("parameters", "choose one of the paper's spaces")),
  ];
}

export function toSolution(
  output: SolverOutput,
  given: Pick<Problem, "shape">,
  fit?: OutlineFit,
): Solution {
  const problem: SolvedProblem = { ...given, ...usedKeys(output.problem) };
  // The copy turns −0 into the 0 that JSON would make of it.
  const plain = plainCopy({ ...output, fit }, "") as SolverOutput;
  return { formatVersion: 1, ...plain, problem };
}

export async function solveOn(
  { shape, curve, fit }: Obstacle,
  settings: Omit<Problem, "shape">,
  options: CallOptions,
): Promise<Solution> {
  const newer = ["material", "sources", "ground", "frequency"].find((key) => key in settings);
  if (newer) throw refuse(newer, Object(settings)[newer], "left out for now", "unsupported");
  const output = await run("solve", { problem: { ...settings, shape: curve }, fit }, options);
  output.warnings.push(...idleKeyWarnings(settings));
  return toSolution(output, { shape, ...settings }, fit);
}

/** Solves a scattering problem. Check `converged` and `warnings` before trusting the result. */
export async function solve(problem: ProblemInput, options?: CallOptions): Promise<Solution> {
  const call = checkOptions(options, {});
  const { shape, ...settings } = checkProblem(problem);
  return solveOn(await prepareObstacle(shape, call), settings, call);
}

/** Optimises the `parameters` of one of the paper's spaces at a small k, for every larger k. */
export async function tune(problem: ProblemInput, options?: CallOptions): Promise<Tuning> {
  const call = checkOptions(options, {});
  const given = checkProblem(problem);
  const { curve } = await prepareObstacle(given.shape, call);
  const { parameters, ...tuning } = await run(
    "tune",
    { problem: { ...given, shape: curve } },
    call,
  );
  return { problem: { ...given, parameters }, ...tuning };
}
