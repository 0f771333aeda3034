import { type BatchOptions, type KeepGoing, refusalOf, runBatch } from "./batch.ts";
import { inContext } from "./errors.ts";
import { measureError } from "./measure.ts";
import { type Posed, pose, withSettings } from "./packed/problem.ts";
import { run } from "./pool/shared.ts";
import { isPaperMethod, solvePosed } from "./solve.ts";
import type {
  Refusal,
  RefusedCase,
  StudyInput,
  StudyMethod,
  StudyResult,
} from "./types/batches.ts";
import type { CallOptions } from "./types/problem.ts";
import type { Solution } from "./types/solution.ts";
import { checkBatchOptions } from "./validation/arguments.ts";
import { type CheckedStudy, checkStudy } from "./validation/study-schema.ts";

/** One solve of a study. */
interface Case {
  methodIndex: number;
  k: number;
  degree: number;
}

/** Throws the error of a case, or returns it as data where the study keeps going. */
type OnFailure = (context: string, error: unknown) => { error: Refusal };

function tuneAll(
  plan: CheckedStudy,
  posed: Posed,
  onFailure: OnFailure,
  options: CallOptions,
): Promise<(StudyMethod & { error?: Refusal })[]> {
  const degree = [...plan.degrees].sort((a, b) => a - b)[Math.floor(plan.degrees.length / 2)];
  const common = { ...posed.problem, k: Math.min(...plan.k), degree };
  const tuneOne = async (method: StudyMethod, call: CallOptions): Promise<StudyMethod> => {
    if (!isPaperMethod(method.method)) return method;
    return run("tune", { problem: { ...common, ...method } }, call).then(
      ({ parameters }) => ({ ...method, parameters }),
      (error) => ({ ...method, ...onFailure(`Tuning ${method.label ?? method.method}`, error) }),
    );
  };
  return runBatch("tuning", plan.methods, tuneOne, options);
}

/** Solves for each k's reference when it is first asked for, by the quickest accurate method. */
function references(
  plan: CheckedStudy,
  posed: Posed,
): (k: number, call: CallOptions) => Promise<Solution> {
  const known = new Map<number, Promise<Solution>>();
  const method = plan.shape.type === "circle" ? "series" : "auto";
  const tolerance = plan.methods.every(({ method }) => isPaperMethod(method)) ? 1e-8 : 1e-11;
  return (k, call) => {
    const reference =
      known.get(k) ?? solvePosed(withSettings(posed, { k, method, tolerance }), call);
    known.set(k, reference);
    return reference;
  };
}

/** The global and shadow error of every method at every k and degree, ordered by k, then method. */
export function study(
  description: StudyInput,
  options: BatchOptions<StudyResult | RefusedCase> & KeepGoing,
): Promise<(StudyResult | RefusedCase)[]>;
export function study(
  description: StudyInput,
  options?: BatchOptions<StudyResult>,
): Promise<StudyResult[]>;
export async function study(
  description: StudyInput,
  options?: unknown,
): Promise<(StudyResult | RefusedCase)[]> {
  const { onResult, keepGoing, ...call } = checkBatchOptions<StudyResult | RefusedCase>(options);
  const plan = checkStudy(description);
  const { shape, incidenceDeg = 0 } = plan;
  const posed = await pose({ shape, incidenceDeg }, { signal: call.signal });
  const onFailure: OnFailure = (context, error) => {
    if (!keepGoing) throw inContext(context, error);
    return { error: refusalOf(error) };
  };
  const methods: (StudyMethod & { error?: Refusal })[] = plan.tune
    ? await tuneAll(plan, posed, onFailure, call)
    : plan.methods;
  const referenceAt = references(plan, posed);

  const measure = async (
    { methodIndex, k, degree }: Case,
    lane: CallOptions,
  ): Promise<StudyResult | RefusedCase> => {
    const { label = methods[methodIndex].method, error, ...space } = methods[methodIndex];
    const identity = { label, methodIndex, method: space.method, k, degree };
    if (error) return { ...identity, error };
    try {
      const solution = await solvePosed(withSettings(posed, { k, ...space, degree }), lane);
      const reference = await referenceAt(k, lane);
      const errors = await measureError(solution, { reference, ...lane });
      const { dofs, errorEstimate, conditionNumber, intervals, problem } = solution;
      const warnings = [...new Set([...solution.warnings, ...errors.warnings])];
      const facts = { errorEstimate, conditionNumber, intervals, warnings, problem };
      return { ...identity, dofs, ...errors, doubtful: errors.warnings.length > 0, ...facts };
    } catch (error) {
      return { ...identity, ...onFailure(`For ${label} at k = ${k} and degree ${degree}`, error) };
    }
  };
  const cases = plan.k.flatMap((k) =>
    methods.flatMap((_, methodIndex) => plan.degrees.map((degree) => ({ methodIndex, k, degree }))),
  );
  return runBatch("study", cases, measure, { ...call, onResult });
}
