import { type BatchOptions, type KeepGoing, refusalOf, runBatch } from "./batch.ts";
import { inContext, PenumbraError } from "./errors.ts";
import { limits } from "./limits.ts";
import { type Posed, pose } from "./packed/problem.ts";
import type { Backscatter } from "./pool/operations.ts";
import { run, sharedPool, stream } from "./pool/shared.ts";
import { withIdleKeyWarnings } from "./solve.ts";
import type { RefusedIncidence, Sweep, SweepResult } from "./types/batches.ts";
import type { CallOptions, Numbers, ProblemInput } from "./types/problem.ts";
import { checkBatchOptions, checkNumbers } from "./validation/arguments.ts";
import { checkProblem } from "./validation/problem-schema.ts";

type Outcome = SweepResult | RefusedIncidence;

function gather(outcomes: Outcome[], keepGoing: boolean): Sweep {
  const results = outcomes.filter((outcome): outcome is SweepResult => !("error" in outcome));
  const errors = outcomes.filter((outcome) => "error" in outcome);
  const column = (key: "re" | "im" | "scatteringWidth"): Float64Array =>
    Float64Array.from(outcomes, (outcome) => ("error" in outcome ? Number.NaN : outcome[key]));
  const largest = (part: "global" | "shadow"): number =>
    results.reduce((most, { errorEstimate }) => Math.max(most, errorEstimate[part]), 0);
  return {
    re: column("re"),
    im: column("im"),
    scatteringWidth: column("scatteringWidth"),
    errorEstimate: { global: largest("global"), shadow: largest("shadow") },
    converged: errors.length === 0 && results.every(({ converged }) => converged),
    warnings: [...new Set(results.flatMap(({ warnings }) => warnings))],
    ...(keepGoing && { errors }),
  };
}

/** Whether the plan is `panels`, whose directions share an operator if one call takes them all. */
function plansPanels(
  { problem }: Posed,
  incidenceDeg: number,
  options: CallOptions,
): Promise<boolean> {
  return run("plan", { problem: { ...problem, incidenceDeg }, manyIncidences: true }, options).then(
    ({ method }) => method === "panels",
    // The solve at that incidence gives the refusal its context.
    (error) => (error instanceof PenumbraError ? false : Promise.reject(error)),
  );
}

function inParts(indices: number[], parts: number): number[][] {
  const boundary = (part: number): number => Math.round((part * indices.length) / parts);
  return Array.from({ length: parts }, (_, part) =>
    indices.slice(boundary(part), boundary(part + 1)),
  );
}

/**
 * What a radar sees: for a plane wave at each incidence, in place of the problem's own sources,
 * the far field back towards its source.
 */
export function monostaticSweep(
  problem: ProblemInput,
  incidencesDeg: Numbers,
  options: BatchOptions<SweepResult | RefusedIncidence> & KeepGoing,
): Promise<Sweep>;
export function monostaticSweep(
  problem: ProblemInput,
  incidencesDeg: Numbers,
  options?: BatchOptions<SweepResult>,
): Promise<Sweep>;
export async function monostaticSweep(
  problem: ProblemInput,
  incidencesDeg: Numbers,
  options?: unknown,
): Promise<Sweep> {
  const { signal, onProgress, onResult, keepGoing } = checkBatchOptions<Outcome>(options);
  const { sources: _sources, incidenceDeg: _incidenceDeg, ...given } = checkProblem(problem);
  const angles = checkNumbers(incidencesDeg, "incidencesDeg", limits.maxBatchSolves);
  const posed = await pose(given, { signal });
  const outcomes: Outcome[] = [];
  const unsolved = (indices: Iterable<number>) => [...indices].filter((index) => !outcomes[index]);
  let sharesOperator = angles.length > 1 && (await plansPanels(posed, angles[0], { signal }));
  let done = 0;
  // Stays above 0 once a listener has thrown, whose error is no refusal.
  let listenersAtWork = 0;

  const deliver = (outcome: Outcome, lane: CallOptions): void => {
    outcomes[outcome.index] = outcome;
    listenersAtWork++;
    if (!lane.signal?.aborted) onResult?.(outcome);
    if (!lane.signal?.aborted) onProgress?.({ stage: "sweep", fraction: ++done / angles.length });
    listenersAtWork--;
  };
  const resultAt = (index: number, found: Omit<Backscatter, "index">): SweepResult => ({
    ...found,
    index,
    incidenceDeg: angles[index],
    warnings: withIdleKeyWarnings(found.warnings, given),
  });

  const solveAlone = async (index: number, lane: CallOptions): Promise<void> => {
    const incidenceDeg = angles[index];
    const anglesDeg = Float64Array.of((incidenceDeg % 360) + 180);
    const input = { problem: { ...posed.problem, incidenceDeg }, anglesDeg };
    const outcome = await run("respond", input, lane).then(
      ({ method, farField: { re, im, scatteringWidth }, errorEstimate, converged, warnings }) => {
        sharesOperator ||= method === "panels";
        const field = { re: re[0], im: im[0], scatteringWidth: scatteringWidth[0] };
        return resultAt(index, { ...field, errorEstimate, converged, warnings });
      },
      (error) => {
        const refusal = refusalOf(error, "incidenceDeg");
        if (!keepGoing) throw inContext(`At incidence ${incidenceDeg}°`, error);
        return { index, incidenceDeg, error: refusal };
      },
    );
    deliver(outcome, lane);
  };

  const solveTogether = async (share: number[], lane: CallOptions): Promise<void> => {
    if (share.length === 0) return;
    if (share.length === 1) return solveAlone(share[0], lane);
    const input = {
      problem: { ...posed.problem, incidenceDeg: angles[share[0]] },
      incidencesDeg: Float64Array.from(share, (index) => angles[index]),
    };
    const hear = (found: Backscatter) => deliver(resultAt(share[found.index], found), lane);
    await stream("monostaticSweep", input, lane.signal, hear).catch((error) => {
      if (listenersAtWork > 0) throw error;
      refusalOf(error, "incidenceDeg");
    });
    // A refusal does not say which direction it is for, so halving finds that out.
    for (const half of inParts(unsolved(share), 2)) await solveTogether(half, lane);
  };

  onProgress?.({ stage: "sweep", fraction: 0 });
  const solveIfCheap = async (index: number, lane: CallOptions): Promise<void> =>
    sharesOperator ? undefined : solveAlone(index, lane);
  await runBatch("sweep", [...angles.keys()], solveIfCheap, { signal });
  const shares = inParts(unsolved(angles.keys()), sharedPool().maxWorkers);
  await runBatch("sweep", shares, solveTogether, { signal });
  return gather(outcomes, keepGoing);
}
