import {
  monostaticSweep,
  type Problem,
  type RefusedIncidence,
  type SweepResult,
} from "../../../wasm/src/index.ts";
import { short } from "../format.ts";
import { inPageWords } from "../model/failure.ts";
import type { JobContext } from "../model/job.ts";
import type { Run } from "../model/run.ts";
import { coarseFirst, type Range, spaced } from "../numbers.ts";
import { type Chart, extentOf, type Series } from "../plot/chart.ts";
import { problemOf } from "../settings/problem.ts";
import { problemQuery } from "../settings/query.ts";
import type { ChartKind } from "./chart-panel.ts";
import { decibelAxis, decibels, fullTurn, lobeWidth } from "./far-field.ts";
import { zoomBy } from "./zoom.ts";

/** Each angle is a solve of its own. */
const angleCount = 73;

type Outcome = SweepResult | RefusedIncidence;

function sweepChart(found: readonly Outcome[], range: Range, run: Run): Chart {
  const refused = found.filter((each) => "error" in each);
  const results = found
    .filter((each): each is SweepResult => !("error" in each))
    .sort((a, b) => a.incidenceDeg - b.incidenceDeg);
  const column = (read: (result: SweepResult) => number): number[] => results.map(read);
  const x = column(({ incidenceDeg }) => incidenceDeg);
  const level = (converged: boolean): number[] =>
    column((result) =>
      result.converged === converged ? decibels(result.scatteringWidth) : Number.NaN,
    );
  // The backscatter's path is travelled twice, so its lobes are half as wide as the far field's.
  const joined = results.length === angleCount && x[1] - x[0] <= lobeWidth(run) / 6;
  const series: Series[] = [
    { label: "converged", x, y: level(true), ink: "first", style: joined ? "joined-dots" : "dots" },
  ];
  if (results.some(({ converged }) => !converged)) {
    series.push({ label: "tolerance not met", x, y: level(false), ink: "second", style: "dots" });
  }
  const [low, high] = extentOf(series);
  return {
    x: {
      label: "direction of the incident wave (degrees)",
      symbol: "α",
      domain: range,
      scale: "degrees",
    },
    y: decibelAxis("backscatter (dB)", series),
    series,
    note: [
      !joined && "One solve a dot; lobes may lie between them. Zoom in to look.",
      refused.length > 0 &&
        `${refused.length} of the directions were refused: ${inPageWords(refused[0].error.message)}`,
    ]
      .filter(Boolean)
      .join(" "),
    description: `Backscattering width at ${results.length} directions of incidence, between ${short(low)} and ${short(high)} decibels.`,
    table: {
      incidence_deg: x,
      re: column(({ re }) => re),
      im: column(({ im }) => im),
      scattering_width: column(({ scatteringWidth }) => scatteringWidth),
      converged: column(({ converged }) => Number(converged)),
    },
  };
}

async function sweep(
  problem: Problem,
  range: Range,
  run: Run,
  context: JobContext<Chart>,
): Promise<Chart> {
  const results: Outcome[] = [];
  const onResult = (result: Outcome): void => {
    results.push(result);
    context.publish(sweepChart(results, range, run));
  };
  const angles = spaced(range, angleCount);
  const ordered = coarseFirst(angleCount).map((i) => angles[i]);
  await monostaticSweep(problem, ordered, { ...context.options, keepGoing: true, onResult });
  return sweepChart(results, range, run);
}

export const monostatic: ChartKind = {
  activity: "Sweeping the direction",
  view(lab, job) {
    const { run } = lab;
    // The sweep sends in a plane wave of its own, and over a ground that must come from above.
    const settings = { ...lab.settings, sources: undefined, source: undefined, incidenceDeg: 0 };
    const free = settings.ground === "none";
    const zoom = zoomBy(lab, "monostaticRange", free ? fullTurn : [-179, -1], free);
    const inputs = [problemQuery(settings), ...zoom.range];
    if (run && lab.upToDate) {
      job.request(inputs, (context) => sweep(problemOf(settings), zoom.range, run, context));
    } else if (!job.wasAsked(inputs)) {
      job.withdraw();
    }
    return { title: "Monostatic sweep", chart: job.value, fresh: job.valueIsForRequest, zoom };
  },
};
