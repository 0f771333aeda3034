import * as v from "valibot";
import type { EngineSolution } from "./pool/operations.ts";
import { run } from "./pool/shared.ts";
import { toSolution } from "./solve.ts";
import type { BoundaryOptions, CallOptions, Numbers, ProblemKeys } from "./types/problem.ts";
import type { MeasuredErrors, ReferenceMethod } from "./types/results.ts";
import type { Solution } from "./types/solution.ts";
import { checkNumbers, checkOptions, obstacleOption } from "./validation/arguments.ts";
import { isRecord, oneOf, parse, plainCopy } from "./validation/schema.ts";
import { checkSolution, checkSolvedProblem } from "./validation/solution-schema.ts";

export interface MeasureOptions extends CallOptions {
  /** By default the series for a circle, Nyström where it fits, or else a tighter solve. */
  reference?: ReferenceMethod | Solution;
}

const methodSchema = v.optional(oneOf(["auto", "series", "nystrom", "creeping", "panels"]));

const referenceOption = v.optional(v.unknown());

function checkReference(reference: unknown): ReferenceMethod | EngineSolution | undefined {
  return isRecord(reference)
    ? checkSolution(reference, "reference")
    : parse(methodSchema, reference, "reference");
}

/** The keys of a problem that say what is scattered, and not how that is solved. */
const sceneKeys = "shape obstacles material k frequency speed incidenceDeg sources ground".split(
  " ",
);

/** A solution of the same problem that is accurate enough to judge this one by. */
export async function referenceSolution(
  solution: Solution,
  options?: CallOptions & { method?: ReferenceMethod },
): Promise<Solution> {
  const { method, ...call } = checkOptions(options, { method: methodSchema });
  const input = { solution: checkSolution(solution), reference: method };
  const { fits } = checkSolvedProblem(solution);
  const scene = Object.entries(solution.problem).filter(([key]) => sceneKeys.includes(key));
  const given = plainCopy(Object.fromEntries(scene), "solution.problem") as ProblemKeys;
  return toSolution(await run("reference", input, call), { given, fits });
}

/** The global and the shadow error against a reference, which the result names. */
export async function measureError(
  solution: Solution,
  options?: MeasureOptions,
): Promise<MeasuredErrors> {
  const { reference, ...call } = checkOptions(options, { reference: referenceOption });
  const input = { reference: checkReference(reference), solution: checkSolution(solution) };
  return run("measureError", input, call);
}

/** The error of the unknown boundary value at curve parameters t, over its root mean square. */
export async function pointwiseError(
  solution: Solution,
  t: Numbers,
  options?: MeasureOptions & BoundaryOptions,
): Promise<Float64Array> {
  const own = { reference: referenceOption, obstacle: obstacleOption };
  const { reference, obstacle, ...call } = checkOptions(options, own);
  const input = { reference: checkReference(reference), solution: checkSolution(solution) };
  return run("pointwiseError", { ...input, t: checkNumbers(t, "t"), obstacle }, call);
}
