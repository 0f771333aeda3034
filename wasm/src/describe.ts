import { limits } from "./limits.ts";
import type { CurveProblem } from "./pool/operations.ts";
import { run } from "./pool/shared.ts";
import { prepareObstacle } from "./solve.ts";
import type { CallOptions, Numbers, Problem } from "./types/problem.ts";
import type {
  BasisFunctions,
  BoundarySamples,
  ComplexArray,
  ProblemDescription,
} from "./types/results.ts";
import type { OutlineFit, Solution } from "./types/solution.ts";
import { checkNumbers, checkOptions } from "./validation/arguments.ts";
import { checkProblem } from "./validation/problem-schema.ts";
import { isRecord, parse, whole } from "./validation/schema.ts";
import { checkSolution } from "./validation/solution-schema.ts";

/** A solution brings its own fit, which spares fitting an outline again. */
async function posed(
  subject: unknown,
  options: CallOptions,
): Promise<{ problem: CurveProblem; fit?: OutlineFit }> {
  if (isRecord(subject) && "problem" in subject) return checkSolution(subject);
  const problem = checkProblem(subject);
  const { curve, fit } = await prepareObstacle(problem.shape, options);
  return { problem: { ...problem, shape: curve }, fit };
}

/** The obstacle's size, extent and curve, and where its shadow begins and ends. */
export async function describeProblem(
  subject: Problem | Solution,
  options?: CallOptions,
): Promise<ProblemDescription> {
  const call = checkOptions(options, {});
  const { problem, fit } = await posed(subject, call);
  return { ...(await run("describe", { problem }, call)), ...(fit && { fit }) };
}

/** The obstacle's boundary at curve parameters t. */
export async function boundary(
  subject: Problem | Solution,
  t: Numbers,
  options?: CallOptions,
): Promise<BoundarySamples> {
  const [call, checked] = [checkOptions(options, {}), checkNumbers(t, "t")];
  const { problem } = await posed(subject, call);
  return run("boundary", { problem, t: checked }, call);
}

/** Kirchhoff's current 2ik α·ν u^inc where the incident rays arrive, and 0 elsewhere. */
export async function physicalOptics(
  subject: Problem | Solution,
  t: Numbers,
  options?: CallOptions,
): Promise<ComplexArray> {
  const [call, checked] = [checkOptions(options, {}), checkNumbers(t, "t")];
  const { problem } = await posed(subject, call);
  return run("physicalOptics", { problem, t: checked }, call);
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
    intervalIndex: parse(whole(0, limits.maxGalerkinUnknowns), intervalIndex, "intervalIndex"),
    samples: parse(whole(2, limits.maxEvaluationPoints), samples, "samples"),
  };
  return run("basis", input, checkOptions(options, {}));
}
