import { storedFits } from "./fits.ts";
import { limits } from "./limits.ts";
import { type Posed, pose } from "./packed/problem.ts";
import { run } from "./pool/shared.ts";
import type {
  BoundaryOptions,
  CallOptions,
  Numbers,
  ProblemInput,
  Trace,
} from "./types/problem.ts";
import type {
  BasisFunctions,
  BoundarySamples,
  ComplexArray,
  Points,
  ProblemDescription,
} from "./types/results.ts";
import type { Solution } from "./types/solution.ts";
import {
  checkNumbers,
  checkOptions,
  checkPoints,
  obstacleOption,
  traceOption,
} from "./validation/arguments.ts";
import { checkProblem } from "./validation/problem-schema.ts";
import { isRecord, parse, whole } from "./validation/schema.ts";
import { checkSolution, checkSolvedProblem } from "./validation/solution-schema.ts";

/** A solution brings its own fits, which spares fitting its outlines again. */
async function posed(subject: unknown, options: CallOptions): Promise<Posed> {
  if (isRecord(subject) && "problem" in subject) return checkSolvedProblem(subject);
  return pose(checkProblem(subject), options);
}

/** The size and extent of the scene, and each obstacle's outline and corners. */
export async function describeProblem(
  subject: ProblemInput | Solution,
  options?: CallOptions,
): Promise<ProblemDescription> {
  const call = checkOptions(options, {});
  const { given, problem, fits: found } = await posed(subject, call);
  const description = await run("describe", { problem }, call);
  const { fit, fits = [fit] } = storedFits(given, found);
  for (const [index, own] of fits.entries()) if (own) description.obstacles[index].fit = own;
  return { ...description, ...(fit && { fit }) };
}

/** For each point, the innermost obstacle that holds it: −1 for none, and −2 under the ground. */
export async function locate(
  subject: ProblemInput | Solution,
  points: Points,
  options?: CallOptions,
): Promise<Int32Array> {
  const [call, checked] = [checkOptions(options, {}), checkPoints(points)];
  const { problem } = await posed(subject, call);
  return run("locate", { problem, ...checked }, call);
}

/** The field that there would be without the obstacles: the sources, and the ground's reflection. */
export async function incidentField(
  subject: ProblemInput | Solution,
  points: Points,
  options?: CallOptions,
): Promise<ComplexArray> {
  const [call, checked] = [checkOptions(options, {}), checkPoints(points)];
  const { problem } = await posed(subject, call);
  return run("incidentField", { problem, ...checked }, call);
}

/** An obstacle's boundary at curve parameters t. */
export async function boundary(
  subject: ProblemInput | Solution,
  t: Numbers,
  options?: BoundaryOptions,
): Promise<BoundarySamples> {
  const { obstacle, ...call } = checkOptions(options, { obstacle: obstacleOption });
  const along = { t: checkNumbers(t, "t"), obstacle };
  const { problem } = await posed(subject, call);
  return run("boundary", { problem, ...along }, call);
}

/**
 * Kirchhoff's current, or field: that of a flat wall where the incident rays arrive, and 0
 * elsewhere. On a soft wall in a plane wave the current is 2ik α·ν u^inc.
 */
export async function physicalOptics(
  subject: ProblemInput | Solution,
  t: Numbers,
  options?: BoundaryOptions & { trace?: Trace },
): Promise<ComplexArray> {
  const own = { obstacle: obstacleOption, trace: traceOption };
  const { obstacle, trace, ...call } = checkOptions(options, own);
  const along = { t: checkNumbers(t, "t"), obstacle, trace };
  const { problem } = await posed(subject, call);
  return run("physicalOptics", { problem, ...along }, call);
}

/** The basis on `solution.intervals[intervalIndex]`, and the map from its local variable. */
export async function basisFunctions(
  solution: Solution,
  intervalIndex: number,
  samples: number,
  options?: CallOptions,
): Promise<BasisFunctions> {
  const input = {
    solution: checkSolution(solution),
    intervalIndex: parse(whole(0, limits.maxPanelUnknowns), intervalIndex, "intervalIndex"),
    samples: parse(whole(2, limits.maxEvaluationPoints), samples, "samples"),
  };
  return run("basis", input, checkOptions(options, {}));
}
