import { type CallOptions, pointwiseError } from "../../../wasm/src/index.ts";
import { referenceName } from "../controls/status.ts";
import { scientific } from "../format.ts";
import { caption, type Measurement, type Run, verdictOf } from "../model/run.ts";
import { periodicParts, type Range, translates, twoPi } from "../numbers.ts";
import { type Chart, extentOf, logAxis, type Series } from "../plot/chart.ts";
import { atAbscissae, drawnModulus } from "../plot/sampling.ts";
import {
  averagedNote,
  boundaryFrame,
  boundarySampling,
  boundaryZoom,
  rangeList,
  rangeOf,
  shadowFlags,
} from "./along-boundary.ts";
import { againstT, type ChartKind } from "./chart-panel.ts";
import { failureView } from "./panel.ts";

/** The error dips towards zero wherever it changes sign; the axis does not follow it there. */
const decadesUnderPeak = 5;
const roundingFloor = 1e-17;

/** The ends and names of the intervals of the approximation space. */
function intervalMarks({ solution }: Run, range: Range): Required<Pick<Chart, "rules" | "spans">> {
  const ends = solution.intervals.flatMap(({ from, to }) => [from, to]);
  const named = solution.method === "creeping" ? [] : solution.intervals;
  return {
    rules: ends.flatMap((t) => translates(t, twoPi, range)).map((at) => ({ at, faint: true })),
    spans: named.flatMap(({ name, from, to }) =>
      periodicParts([from, to], twoPi, range).map((part) => ({ range: part, label: name })),
    ),
  };
}

/** The first measurement is the present one; a second is the pinned one. */
async function errorChart(
  measurements: Measurement[],
  range: Range,
  pixels: number,
  options: CallOptions,
): Promise<Chart> {
  const [present, pinned] = measurements;
  const { run, errors, reference } = present;
  const grid = boundarySampling(
    measurements.map((each) => each.run),
    range,
    pixels,
  );
  const values = await Promise.all(
    measurements.map(({ run, reference }) =>
      pointwiseError(run.solution, grid.points, { ...options, reference }),
    ),
  );
  const drawn = values.map((error) => drawnModulus(grid, error));
  const series: Series[] = [{ label: "solution", x: grid.x, y: drawn[0], ink: "second" }];
  if (pinned) {
    const label = `pinned: shadow error ${scientific(pinned.errors.shadow)}`;
    series.unshift({ label, x: grid.x, y: drawn[1], ink: "neutral" });
  }
  const lowestPeak = Math.min(...series.map((curve) => extentOf([curve])[1]));
  const floor = Math.max(roundingFloor, lowestPeak / 10 ** decadesUnderPeak);
  const y = logAxis("|error| / r.m.s. η", series, floor);
  const blank = drawn[0].map((value) => (value === 0 ? 1.3 * y.domain[0] : Number.NaN));
  const bothZero = drawn[0].filter((value) => value === 0).length > 2;
  if (bothZero) series.push({ x: grid.x, y: blank, ink: "neutral", style: "dotted" });
  const frame = boundaryFrame(run.geometry, range);
  const { rules, spans } = intervalMarks(run, range);
  const detail = verdictOf(run, present, "shadow").measured ? scientific(errors.shadow) : undefined;
  const notes = [
    grid.averaged && averagedNote,
    bothZero && "Dotted: both currents are 0.",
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
    description: `Pointwise error of the current for ${caption(run)}, against ${against}. The global error is ${scientific(errors.global)} and the shadow error ${scientific(errors.shadow)}. ${errors.warnings.join(" ")}`,
    table: {
      t: grid.x,
      shadow: shadowFlags(run.geometry, grid.x),
      error: atAbscissae(grid, values[0]),
      ...(grid.averaged && { rms: drawn[0] }),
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
    const pinned = lab.pinned?.measurement;
    if (measurement) {
      const all = pinned ? [measurement, pinned] : [measurement];
      const range = rangeOf(settings.range, measurement.run.geometry);
      job.request([measurement, pinned, ...range, pixels], ({ options }) =>
        errorChart(all, range, pixels, options),
      );
    }
    const lead = "The error is only estimated, for lack of a reference.";
    return {
      title: "Error in the current",
      tools: rangeList(lab),
      chart: job.value,
      message: measuring.status === "failed" ? failureView(lab, measuring.error, lead) : undefined,
      fresh: lab.upToDate && measurement !== undefined && job.status === "done",
      zoom: boundaryZoom(lab),
    };
  },
};
