import * as v from "valibot";
import { type BatchOptions, refusalOf, runBatch } from "./batch.ts";
import { faultAt } from "./errors.ts";
import { limits } from "./limits.ts";
import { pose } from "./packed/problem.ts";
import { run } from "./pool/shared.ts";
import { wavenumberOf } from "./scene.ts";
import { withIdleKeyWarnings } from "./solve.ts";
import type { FrequencyResult, FrequencySweepRequest, RefusedFrequency } from "./types/batches.ts";
import type { CallOptions, ProblemKeys } from "./types/problem.ts";
import { checkNumbers, checkOptions, checkPoints, listener } from "./validation/arguments.ts";
import { checkChoice } from "./validation/choices.ts";
import { refuse } from "./validation/messages.ts";
import { checkProblem } from "./validation/problem-schema.ts";
import { isRecord, keys, parse } from "./validation/schema.ts";

type Outcome = FrequencyResult | RefusedFrequency;

const list = v.optional(v.unknown());
const requestSchema = keys(
  { k: list, frequency: list, anglesDeg: list, x: list, y: list },
  "an object such as { k: [1, 2, 3], anglesDeg: [180] }",
);
const mostValues = 4 * limits.maxEvaluationPoints;

function checkRequest(given: unknown) {
  const request = parse(requestSchema, given, "", "request");
  const wanted = "a list of wavenumbers, unless frequency lists frequencies";
  checkChoice(request, "", { either: "k", or: "frequency", wanted, remedy: "Keep one list." });
  const key = request.k === undefined ? "frequency" : "k";
  const values = checkNumbers(request[key], key, limits.maxBatchSolves);
  const bad = values.findIndex((value) => !(value > 0));
  if (bad >= 0) throw refuse(`${key}[${bad}]`, values[bad], "a positive number");
  const anglesDeg = checkNumbers(request.anglesDeg ?? [], "anglesDeg");
  const { x, y } = checkPoints({ x: request.x ?? [], y: request.y ?? [] });
  const count = values.length * (anglesDeg.length + x.length);
  if (count <= mostValues) return { key, values, anglesDeg, x, y };
  const message = `${key} and the angles and points make ${count} values; the limit is ${mostValues}. Split the sweep.`;
  const limit = Math.floor(mostValues / (anglesDeg.length + x.length));
  throw faultAt(key, message, "too-large", { value: values.length, limit });
}

/** The problem's own wavenumber may be missing, since the list replaces it. */
function checkUntuned(problem: unknown, needsSpeed: boolean): ProblemKeys {
  if (!isRecord(problem)) return checkProblem(problem);
  const { k: _k, frequency: _frequency, ...rest } = problem;
  const standIn = needsSpeed || rest.speed !== undefined ? { frequency: 1 } : { k: 1 };
  const { k, frequency, ...checked } = checkProblem({ ...rest, ...standIn });
  return checked;
}

/**
 * Solves at each wavenumber or frequency, which replaces the problem's own, on all workers. The
 * results are in the order of the list. One that is refused has `error`, and costs no other.
 */
export async function frequencySweep(
  problem: ProblemKeys,
  request: FrequencySweepRequest,
  options?: BatchOptions<FrequencyResult | RefusedFrequency>,
): Promise<(FrequencyResult | RefusedFrequency)[]> {
  const batch = checkOptions(options, { onResult: listener<Outcome>() });
  const { key, values, anglesDeg, x, y } = checkRequest(request);
  const { speed, ...given } = checkUntuned(problem, key === "frequency");
  const posed = await pose(given, { signal: batch.signal });

  const respond = async (index: number, lane: CallOptions): Promise<Outcome> => {
    const tuning = key === "k" ? { k: values[index] } : { frequency: values[index], speed };
    const k = wavenumberOf(tuning);
    const frequency = tuning.frequency ?? (speed && (k * speed) / (2 * Math.PI));
    const identity = { index, k, ...(frequency !== undefined && { frequency }) };
    const probes = { anglesDeg: anglesDeg.slice(), x: x.slice(), y: y.slice() };
    return run("respond", { problem: { ...posed.problem, ...tuning }, ...probes }, lane).then(
      (response) => ({
        ...identity,
        ...response,
        warnings: withIdleKeyWarnings(response.warnings, given),
      }),
      (error) => ({ ...identity, error: refusalOf(error) }),
    );
  };
  return runBatch("sweep", [...values.keys()], respond, batch);
}
