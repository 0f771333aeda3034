// The core chooses the frequencies and sums them (penumbra/solvers/pulse.hpp). Here their solves
// are spread over the workers.
import * as v from "valibot";
import { runBatch } from "./batch.ts";
import { faultAt, inContext } from "./errors.ts";
import { limits } from "./limits.ts";
import { pose } from "./packed/problem.ts";
import type { PulseBand, SpectrumSample } from "./pool/operations.ts";
import { run } from "./pool/shared.ts";
import { withIdleKeyWarnings } from "./solve.ts";
import type { CallOptions, ProblemInput } from "./types/problem.ts";
import type { Pulse, PulseRequest, PulseSpectra, PulseSpectraRequest } from "./types/pulse.ts";
import { checkNumbers, checkOptions, checkPoints } from "./validation/arguments.ts";
import { refuse } from "./validation/messages.ts";
import { checkProblem, toleranceSchema } from "./validation/problem-schema.ts";
import { finite, isRecord, keys, parse, positive, whole } from "./validation/schema.ts";

const list = v.optional(v.unknown());
const entries = {
  x: list,
  y: list,
  cycles: v.optional(positive(), 3),
  tolerance: v.optional(toleranceSchema),
  maxSolves: v.optional(whole(1, limits.maxBatchSolves), 2000),
};
const spectraSchema = keys(entries, "an object such as { x: [3], y: [0] }");
const pulseSchema = keys(
  { ...entries, times: list },
  "an object such as { x: [3], y: [0], times: [0, 0.1, 0.2] }",
);

/** Solves at the wavenumbers that the core asks for, until it asks for no more. */
async function sampleBand<Kept>(
  problem: unknown,
  { cycles, maxSolves, ...request }: v.InferOutput<typeof spectraSchema>,
  precision: "full" | "picture",
  /** Turns a sample into what the core is to judge by, and what else the caller needs. */
  keep: (sample: SpectrumSample) => Kept & { judged: SpectrumSample },
  { signal, onProgress }: CallOptions,
) {
  const { x, y } = checkPoints(request);
  const points = () => ({ x: x.slice(), y: y.slice() });
  const tolerance = request.tolerance ?? (precision === "full" ? 1e-3 : 1e-2);
  const posed = await pose(checkProblem(problem), { signal });
  const settings = { cycles, tolerance, maxSolves, precision };
  let band = await run(
    "planPulse",
    { problem: posed.problem, ...points(), ...settings },
    { signal },
  );
  const known = new Map<number, ReturnType<typeof keep>>();
  const sample = async (k: number, lane: CallOptions): Promise<void> => {
    const input = { problem: posed.problem, ...points(), band, k };
    const found = await run("sampleSpectrum", input, lane).catch((error) => {
      throw error?.code === "invalid-input" ? error : inContext("In the pulse's band", error);
    });
    known.set(k, keep(found));
  };
  for (let round = 1; ; round++) {
    const wanted = new Set(band.wavenumbers);
    for (const k of known.keys()) if (!wanted.has(k)) known.delete(k);
    // The highest take longest, and are the likeliest to be refused.
    const missing = [...wanted].filter((k) => !known.has(k)).reverse();
    const stage = round === 1 ? "solving frequencies" : `adding frequencies, round ${round}`;
    await runBatch(stage, missing, sample, { signal, onProgress });
    const kept = [...wanted].map((k) => known.get(k) as ReturnType<typeof keep>);
    const samples = kept.map(({ judged }) => judged);
    const review = await run("reviewPulse", { band, samples }, { signal });
    band = review.band;
    if (!review.finished) continue;
    const { errorEstimate, converged, peak } = review;
    const warnings = withIdleKeyWarnings(review.warnings, posed.given);
    const accuracy = { errorEstimate, converged, warnings, solves: band.solves };
    return { band, samples, kept, peak, accuracy };
  }
}

/**
 * The real total field at each point and time, when every source sends a short pulse. It is summed
 * from solves at real frequencies, as many as the tolerance takes.
 */
export async function pulse(
  problem: ProblemInput,
  request: PulseRequest,
  options?: CallOptions,
): Promise<Pulse> {
  const call = checkOptions(options, {});
  const checked = parse(pulseSchema, request, "", "request");
  const times = checkNumbers(checked.times, "times");
  const count = times.length * checkPoints(checked).x.length;
  if (count > limits.maxEvaluationPoints) {
    const message = `times and the points make ${count} values; the limit is ${limits.maxEvaluationPoints}. Ask for fewer, or use pulseSpectra and pulseFrame.`;
    const limit = Math.floor(limits.maxEvaluationPoints / (count / times.length));
    throw faultAt("times", message, "too-large", { value: times.length, limit });
  }
  const keep = (judged: SpectrumSample) => ({ judged });
  const { band, samples, accuracy } = await sampleBand(problem, checked, "full", keep, call);
  const values = await run("pulseValues", { band, samples, times }, { signal: call.signal });
  return { values, ...accuracy };
}

/** Steps by the golden ratio, so that no row or column of a grid is favoured. */
function spreadSample(values: Float64Array): Float64Array {
  const count = 1024;
  if (values.length <= count) return values;
  const place = (j: number): number => Math.floor(((j * 0.618033988749895) % 1) * values.length);
  return Float64Array.from({ length: count }, (_, j) => values[place(j)]);
}

/** Every solve of a pulse at the many points of a picture, so that `pulseFrame` needs none. */
export async function pulseSpectra(
  problem: ProblemInput,
  request: PulseSpectraRequest,
  options?: CallOptions,
): Promise<PulseSpectra> {
  const call = checkOptions(options, {});
  const checked = parse(spectraSchema, request, "", "request");
  const keep = ({ re, im, ...rest }: SpectrumSample) => ({
    re: new Float32Array(re),
    im: new Float32Array(im),
    judged: { re: spreadSample(re), im: spreadSample(im), ...rest },
  });
  const { band, kept, peak, accuracy } = await sampleBand(problem, checked, "picture", keep, call);
  const fields = { re: kept.map(({ re }) => re), im: kept.map(({ im }) => im) };
  return {
    ...accuracy,
    duration: { from: band.begins, to: band.ends },
    peak,
    k: band.wavenumbers,
    ...fields,
    band,
  };
}

/** The real total field at the points of `pulseSpectra`, at any time. It solves nothing. */
export async function pulseFrame(
  spectra: PulseSpectra,
  time: number,
  options?: CallOptions,
): Promise<Float32Array> {
  const call = checkOptions(options, {});
  const band =
    isRecord(spectra) && isRecord(spectra.band) && (spectra.band as unknown as PulseBand);
  if (!band || !Array.isArray(spectra.re) || spectra.re.length !== band.wavenumbers?.length) {
    throw refuse("spectra", spectra, "what pulseSpectra returned, whole");
  }
  const weights = await run("pulseWeights", { band, time: parse(finite(), time, "time") }, call);
  const frame = new Float32Array(spectra.re[0].length);
  for (const [j, re] of spectra.re.entries()) {
    const [im, along, across] = [spectra.im[j], weights.re[j], weights.im[j]];
    for (let i = 0; i < frame.length; i++) frame[i] += along * re[i] - across * im[i];
  }
  return frame;
}
