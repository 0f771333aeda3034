import { sum } from "d3-array";
import { boundary, type CallOptions, pointwiseError } from "../../../wasm/src/index.ts";
import { referenceName } from "../controls/status.ts";
import { scientific } from "../format.ts";
import { caption, type Measurement, type Run, verdictOf, wallIn } from "../model/run.ts";
import { periodicParts, type Range, translates, twoPi } from "../numbers.ts";
import { type Chart, extentOf, logAxis, type Series } from "../plot/chart.ts";
import { atAbscissae, drawnModulus } from "../plot/sampling.ts";
import {
  averagedNote,
  boundaryFrame,
  boundarySampling,
  boundaryZoom,
  chosenObstacle,
  obstacleList,
  rangeList,
  rangeOf,
  shadowFlags,
  wholeBoundary,
} from "./along-boundary.ts";
import { againstT, type ChartKind } from "./chart-panel.ts";
import { traceOf } from "./current-sources.ts";
import { failureView } from "./panel.ts";

/** The error dips towards zero wherever it changes sign; the axis does not follow it there. */
const decadesUnderPeak = 5;
const roundingFloor = 1e-17;
const mostIntervalsMarked = 200;

/** The ends and names of the intervals of the approximation space. */
function intervalMarks(
  { solution }: Run,
  obstacle: number,
  range: Range,
): Required<Pick<Chart, "rules" | "spans">> {
  const own = solution.intervals.filter((interval) => (interval.obstacle ?? 0) === obstacle);
  const ends = own.length > mostIntervalsMarked ? [] : own.flatMap(({ from, to }) => [from, to]);
  const named = ["creeping", "panels"].includes(solution.method) ? [] : own;
  return {
    rules: ends.flatMap((t) => translates(t, twoPi, range)).map((at) => ({ at, faint: true })),
    spans: named.flatMap(({ name, from, to }) =>
      periodicParts([from, to], twoPi, range).map((part) => ({ range: part, label: name })),
    ),
  };
}

/**
 * What turns an error over the whole boundary's root mean square into one over the shadow's: the
 * shadow error, over the root mean square of the pointwise error there.
 */
async function shadowGain(
  { run, reference, errors }: Measurement,
  options: CallOptions,
): Promise<number> {
  const grid = boundarySampling([run.wall], wholeBoundary, 600);
  const [error, { speed }] = await Promise.all([
    pointwiseError(run.solution, grid.points, { ...options, reference }),
    boundary(run.solution, grid.x, options),
  ]);
  const [{ x }, rms, dark] = [grid, drawnModulus(grid, error), shadowFlags(run.wall, grid.x)];
  const weights = x.map((at, i) => dark[i] * speed[i] * ((x[i + 1] ?? at) - (x[i - 1] ?? at)));
  return (
    errors.shadow / Math.sqrt(sum(weights, (weight, i) => weight * rms[i] ** 2) / sum(weights))
  );
}

/** The first measurement is the present one; a second is the pinned one. */
async function errorChart(
  measurements: Measurement[],
  { obstacle, range, pixels }: { obstacle: number; range: Range; pixels: number },
  options: CallOptions,
): Promise<Chart> {
  const [present, pinned] = measurements;
  const { run, errors, reference } = present;
  const walls = await Promise.all(measurements.map((each) => wallIn(each.run, obstacle, options)));
  const [wall] = walls;
  const grid = boundarySampling(walls, range, pixels);
  const values = await Promise.all(
    measurements.map(({ run, reference }) =>
      pointwiseError(run.solution, grid.points, { ...options, reference, obstacle }),
    ),
  );
  const drawn = values.map((error) => drawnModulus(grid, error));
  const series: Series[] = [
    { label: "against the whole wall", x: grid.x, y: drawn[0], ink: "second" },
  ];
  // Only on one smooth obstacle is the shadow error the plain mean of what this plot shows.
  const plain =
    run.scene.obstacles.length === 1 && wall.corners.length === 0 && wall.shadows.length > 0;
  const gain =
    plain && verdictOf(run, present, "shadow").measured ? await shadowGain(present, options) : 0;
  const dark = shadowFlags(wall, grid.x);
  const told = gain > 0 && Number.isFinite(gain);
  const inShadow = drawn[0].map((value, i) => (told && dark[i] ? gain * value : Number.NaN));
  if (pinned) {
    const label = `pinned: shadow error ${scientific(pinned.errors.shadow)}`;
    series.unshift({ label, x: grid.x, y: drawn[1], ink: "neutral" });
  }
  const lowestPeak = Math.min(...series.map((curve) => extentOf([curve])[1]));
  if (told) {
    const level = inShadow.map((value) => (Number.isNaN(value) ? value : errors.shadow));
    series.push(
      { label: "against the shadow alone", x: grid.x, y: inShadow, ink: "fourth" },
      { x: grid.x, y: level, ink: "fourth", style: "dotted" },
    );
  }
  const floor = Math.max(roundingFloor, lowestPeak / 10 ** decadesUnderPeak);
  const y = logAxis("relative error", series, floor);
  const blank = drawn[0].map((value) => (value === 0 ? 1.3 * y.domain[0] : Number.NaN));
  const bothZero = drawn[0].filter((value) => value === 0).length > 2;
  if (bothZero) series.push({ x: grid.x, y: blank, ink: "neutral", style: "dotted" });
  const frame = boundaryFrame(wall, range);
  const { rules, spans } = intervalMarks(run, obstacle, range);
  const detail = told ? scientific(errors.shadow) : undefined;
  const notes = [
    grid.averaged && averagedNote,
    bothZero && "Dotted: both solutions are 0.",
    errors.warnings.length > 0 &&
      `The reference is itself good to about ${scientific(reference.errorEstimate.global)}.`,
  ];
  const against = referenceName(errors.reference, run.solution.method);
  return {
    ...frame,
    y,
    series,
    spans,
    regions: frame.regions.map((region) => ({ ...region, detail })),
    rules: [...frame.rules, ...rules],
    note: notes.filter(Boolean).join(" "),
    description: `Pointwise error on the wall for ${caption(run)}, against ${against}. The global error is ${scientific(errors.global)} and the shadow error ${scientific(errors.shadow)}. ${errors.warnings.join(" ")}`,
    table: {
      t: grid.x,
      shadow: dark,
      error: atAbscissae(grid, values[0]),
      ...(grid.averaged && { rms: drawn[0] }),
      ...(told && {
        shadow_error: atAbscissae(grid, values[0]).map((value, i) => dark[i] * gain * value),
      }),
      ...(pinned && { pinned_error: atAbscissae(grid, values[1]) }),
    },
  };
}

export const error: ChartKind = {
  activity: "Drawing the error",
  essential: true,
  boundary: againstT,
  view(lab, job, pixels) {
    const { measurement, measuring, settings } = lab;
    const obstacle = chosenObstacle(lab);
    const pinned = lab.pinned?.measurement;
    if (measurement) {
      const all =
        pinned && obstacle < pinned.run.scene.obstacles.length
          ? [measurement, pinned]
          : [measurement];
      const range = rangeOf(lab);
      job.request([measurement, pinned, obstacle, ...range, pixels], ({ options }) =>
        errorChart(all, { obstacle, range, pixels }, options),
      );
    }
    const lead = "The error is only estimated, for lack of a reference.";
    return {
      title: traceOf(lab) === "current" ? "Error in the current" : "Error on the wall",
      tools: [settings.panels.includes("current") ? [] : obstacleList(lab), rangeList(lab)],
      chart: job.value,
      message: measuring.status === "failed" ? failureView(lab, measuring.error, lead) : undefined,
      fresh: lab.upToDate && measurement !== undefined && job.status === "done",
      zoom: boundaryZoom(lab),
    };
  },
};
