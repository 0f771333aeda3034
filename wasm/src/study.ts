import { type BatchOptions, runBatch } from "./batch.ts";
import { inContext } from "./errors.ts";
import { measureError } from "./measure.ts";
import { run } from "./pool/shared.ts";
import { isPaperMethod, type Obstacle, prepareObstacle, solveOn } from "./solve.ts";
import type { Study, StudyMethod, StudyResult } from "./types/batches.ts";
import type { CallOptions } from "./types/problem.ts";
import type { Solution } from "./types/solution.ts";
import { checkOptions, listener } from "./validation/arguments.ts";
import { type CheckedStudy, checkStudy } from "./validation/study-schema.ts";

/** One solve of a study. */
interface Case {
  methodIndex: number;
  k: number;
  degree: number;
}

function tuneAll(
  plan: CheckedStudy,
  { curve }: Obstacle,
  options: CallOptions,
): Promise<StudyMethod[]> {
  const degree = [...plan.degrees].sort((a, b) => a - b)[Math.floor(plan.degrees.length / 2)];
  const common = { shape: curve, incidenceDeg: plan.incidenceDeg, k: Math.min(...plan.k), degree };
  const tuneOne = async (method: StudyMethod, call: CallOptions): Promise<StudyMethod> => {
    if (!isPaperMethod(method.method)) return method;
    const { parameters } = await run("tune", { problem: { ...common, ...method } }, call).catch(
      (error) => {
        throw inContext(`Tuning ${method.label ?? method.method}`, error);
      },
    );
    return { ...method, parameters };
  };
  return runBatch("tuning", plan.methods, tuneOne, options);
}

/** Solves for each k's reference when it is first asked for, by the quickest accurate method. */
function references(
  plan: CheckedStudy,
  obstacle: Obstacle,
): (k: number, call: CallOptions) => Promise<Solution> {
  const known = new Map<number, Promise<Solution>>();
  const method = obstacle.shape.type === "circle" ? "series" : "auto";
  const tolerance = plan.methods.every(({ method }) => isPaperMethod(method)) ? 1e-8 : 1e-11;
  return (k, call) => {
    const settings = { k, incidenceDeg: plan.incidenceDeg, method, tolerance } as const;
    const reference = known.get(k) ?? solveOn(obstacle, settings, call);
    known.set(k, reference);
    return reference;
  };
}

/** The global and shadow error of every method at every k and degree, ordered by k, then method. */
export async function study(
  description: Study,
  options?: BatchOptions<StudyResult>,
): Promise<StudyResult[]> {
  const { onResult, ...call } = checkOptions(options, { onResult: listener<StudyResult>() });
  const plan = checkStudy(description);
  const obstacle = await prepareObstacle(plan.shape, { signal: call.signal });
  const methods = plan.tune ? await tuneAll(plan, obstacle, call) : plan.methods;
  const referenceAt = references(plan, obstacle);

  const measure = async (
    { methodIndex, k, degree }: Case,
    lane: CallOptions,
  ): Promise<StudyResult> => {
    const { label = methods[methodIndex].method, ...space } = methods[methodIndex];
    try {
      const settings = { k, incidenceDeg: plan.incidenceDeg, ...space, degree };
      const solution = await solveOn(obstacle, settings, lane);
      const reference = await referenceAt(k, lane);
      const errors = await measureError(solution, { reference, ...lane });
      const { dofs, errorEstimate, conditionNumber, intervals, problem } = solution;
      const warnings = [...solution.warnings, ...errors.warnings];
      const identity = { label, methodIndex, method: space.method, k, degree, dofs };
      return {
        ...identity,
        ...errors,
        errorEstimate,
        conditionNumber,
        intervals,
        warnings,
        problem,
      };
    } catch (error) {
      throw inContext(`For ${label} at k = ${k} and degree ${degree}`, error);
    }
  };
  const cases = plan.k.flatMap((k) =>
    methods.flatMap((_, methodIndex) => plan.degrees.map((degree) => ({ methodIndex, k, degree }))),
  );
  return runBatch("study", cases, measure, { ...call, onResult });
}
