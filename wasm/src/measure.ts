import * as v from "valibot";
import type { EngineSolution } from "./pool/operations.ts";
import { run } from "./pool/shared.ts";
import { toSolution } from "./solve.ts";
import type { CallOptions, Numbers } from "./types/problem.ts";
import type { MeasuredErrors, ReferenceMethod } from "./types/results.ts";
import type { Solution } from "./types/solution.ts";
import { checkNumbers, checkOptions } from "./validation/arguments.ts";
import { isRecord, oneOf, parse } from "./validation/schema.ts";
import { checkSolution } from "./validation/solution-schema.ts";

export interface MeasureOptions extends CallOptions {
  /** By default the series for a circle, Nyström where it fits, or a tighter `creeping` solve. */
  reference?: ReferenceMethod | Solution;
}

const methodSchema = v.optional(oneOf(["auto", "series", "nystrom", "creeping"]));

function checkMeasureOptions(
  options: unknown,
): CallOptions & { reference?: ReferenceMethod | EngineSolution } {
  const { reference, ...call } = checkOptions(options, { reference: v.optional(v.unknown()) });
  return {
    ...call,
    reference: isRecord(reference)
      ? checkSolution(reference, "reference")
      : parse(methodSchema, reference, "reference"),
  };
}

/** A solution of the same problem that is accurate enough to judge this one by. */
export async function referenceSolution(
  solution: Solution,
  options?: CallOptions & { method?: ReferenceMethod },
): Promise<Solution> {
  const { method, ...call } = checkOptions(options, { method: methodSchema });
  const checked = checkSolution(solution);
  const shape = checked.fit ? solution.problem.shape : checked.problem.shape;
  const output = await run("reference", { solution: checked, reference: method }, call);
  return toSolution(output, { shape }, checked.fit);
}

/** The global and the shadow error against a reference, which the result names. */
export async function measureError(
  solution: Solution,
  options?: MeasureOptions,
): Promise<MeasuredErrors> {
  const { reference, ...call } = checkMeasureOptions(options);
  return run("measureError", { solution: checkSolution(solution), reference }, call);
}

/** |η̂ − η| at curve parameters t, over the root mean square of η on the boundary. */
export async function pointwiseError(
  solution: Solution,
  t: Numbers,
  options?: MeasureOptions,
): Promise<Float64Array> {
  const { reference, ...call } = checkMeasureOptions(options);
  const input = { solution: checkSolution(solution), t: checkNumbers(t, "t"), reference };
  return run("pointwiseError", input, call);
}
