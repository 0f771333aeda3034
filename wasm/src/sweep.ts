import { type BatchOptions, runBatch } from "./batch.ts";
import { inContext } from "./errors.ts";
import { farField } from "./fields.ts";
import { limits } from "./limits.ts";
import { prepareObstacle, solveOn } from "./solve.ts";
import type { Sweep, SweepResult } from "./types/batches.ts";
import type { CallOptions, Numbers, Problem } from "./types/problem.ts";
import { checkNumbers, checkOptions, listener } from "./validation/arguments.ts";
import { checkProblem } from "./validation/problem-schema.ts";

function gather(results: SweepResult[]): Sweep {
  const largest = (part: "global" | "shadow"): number =>
    results.reduce((most, { errorEstimate }) => Math.max(most, errorEstimate[part]), 0);
  return {
    re: Float64Array.from(results, ({ re }) => re),
    im: Float64Array.from(results, ({ im }) => im),
    scatteringWidth: Float64Array.from(results, ({ scatteringWidth }) => scatteringWidth),
    errorEstimate: { global: largest("global"), shadow: largest("shadow") },
    converged: results.every(({ converged }) => converged),
    warnings: [...new Set(results.flatMap(({ warnings }) => warnings))],
  };
}

/** What a radar sees: for each incidence, the far field back towards the source. */
export async function monostaticSweep(
  problem: Problem,
  incidencesDeg: Numbers,
  options?: BatchOptions<SweepResult>,
): Promise<Sweep> {
  const batch = checkOptions(options, { onResult: listener<SweepResult>() });
  const { shape, ...settings } = checkProblem(problem);
  const angles = checkNumbers(incidencesDeg, "incidencesDeg", limits.maxBatchSolves);
  const obstacle = await prepareObstacle(shape, { signal: batch.signal });
  const backscatter = async (index: number, call: CallOptions): Promise<SweepResult> => {
    const incidenceDeg = angles[index];
    const solution = await solveOn(obstacle, { ...settings, incidenceDeg }, call).catch((error) => {
      throw inContext(`At incidence ${incidenceDeg}°`, error);
    });
    const { re, im, scatteringWidth } = await farField(
      solution,
      [(incidenceDeg % 360) + 180],
      call,
    );
    const { errorEstimate, converged, warnings } = solution;
    const field = { re: re[0], im: im[0], scatteringWidth: scatteringWidth[0] };
    return { index, incidenceDeg, ...field, errorEstimate, converged, warnings };
  };
  return gather(await runBatch("sweep", [...angles.keys()], backscatter, batch));
}
