import {
  type CallOptions,
  crossSections,
  farField as farFieldAt,
  type Solution,
  totalCrossSection,
} from "../../../wasm/src/index.ts";
import { segments } from "../controls/widgets.ts";
import { short } from "../format.ts";
import type { JobContext } from "../model/job.ts";
import { caption, type Run } from "../model/run.ts";
import { degrees, type Range, twoPi } from "../numbers.ts";
import { type Axis, type Chart, extentOf, type Series } from "../plot/chart.ts";
import { atAbscissae, drawnModulus, sampling } from "../plot/sampling.ts";
import { diagonalOf } from "../scene/outline.ts";
import type { ChartKind } from "./chart-panel.ts";
import { zoomBy } from "./zoom.ts";

export const fullTurn: Range = [-180, 180];

/** Nulls of the pattern go arbitrarily deep; the axis stops this far under the lowest curve's median. */
const decibelsUnderMedian = 25;

export const decibels = (power: number): number => 10 * Math.log10(power);

/** The angle in degrees between the finest lobes that an obstacle of this size can radiate. */
export function lobeWidth({ geometry: { bounds, perimeter, k }, scene }: Run): number {
  const { ground, obstacles } = scene;
  // A ground adds the obstacles' mirror images.
  const diagonal = diagonalOf(ground ? { ...bounds, yMin: 2 * ground.y - bounds.yMax } : bounds);
  const diameter = ground || obstacles.length > 1 ? diagonal : Math.min(diagonal, perimeter);
  return Math.min(20, degrees(twoPi / (k * diameter)));
}

/** A polar axis always reaches well under the median, so that the pattern has a body. */
export function decibelAxis(label: string, series: readonly Series[], polar = false): Axis {
  const [low, high] = extentOf(series);
  const medians = series.map(({ y }) => {
    const values = Array.from(y)
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    return values[values.length >> 1] ?? high;
  });
  const deepest = Math.min(high, ...medians) - decibelsUnderMedian;
  const bottom = polar ? deepest : Math.max(low, deepest);
  return { label, domain: [5 * Math.floor((bottom - 1) / 5), 5 * Math.ceil((high + 1) / 5)] };
}

/** With the digits that its relative error leaves, or else as a limit. */
function sectionText(value: number, error: number, mostDigits: number): string {
  const digits = Math.min(mostDigits, Math.floor(-Math.log10(error)));
  return digits > 0 ? short(value, digits) : `under ${short(Math.abs(value) * (1 + error), 2)}`;
}

/** Cross-sections are widths only in one plane wave. */
async function crossSectionNote({ solution, scene }: Run, options: CallOptions): Promise<string> {
  const [first, second] = scene.sources;
  if (second || first.type !== "plane" || scene.ground) return "";
  if (
    first.amplitude === 1 &&
    scene.obstacles.every(({ material }) => typeof material === "string")
  ) {
    return `Total cross-section ${short(await totalCrossSection(solution, options), 5)}.`;
  }
  const { scattering, absorption, errorEstimate } = await crossSections(solution, options);
  const absorbed = `, absorption ${sectionText(absorption, errorEstimate.absorption, 4)}`;
  return `Scattering cross-section ${sectionText(scattering, errorEstimate.scattering, 5)}${absorption === 0 ? "" : absorbed}.`;
}

async function farFieldChart(
  runs: Run[],
  { range, polar, pixels }: { range: Range; polar: boolean; pixels: number },
  { options }: JobContext<Chart>,
): Promise<Chart> {
  const [run, pinned] = runs;
  const grid = sampling({
    range,
    pixels,
    fringe: Math.min(...runs.map(lobeWidth)),
    layers: runs.flatMap((each) =>
      each.scene.sources.flatMap((source) =>
        source.type === "plane" ? { at: source.incidenceDeg, width: lobeWidth(each) } : [],
      ),
    ),
    period: 360,
  });
  const evaluate = (solution: Solution) => farFieldAt(solution, grid.points, options);
  const patterns = await Promise.all(runs.map(({ solution }) => evaluate(solution)));
  const sections = await crossSectionNote(run, options);
  const drawn = patterns.map(({ scatteringWidth }) =>
    drawnModulus(grid, scatteringWidth.map(Math.sqrt)).map((root) => decibels(root ** 2)),
  );
  const series: Series[] = [{ label: "solution", x: grid.x, y: drawn[0], ink: "first" }];
  if (pinned)
    series.unshift({ label: `pinned: ${caption(pinned)}`, x: grid.x, y: drawn[1], ink: "neutral" });
  const [low, high] = extentOf(series.slice(-1));
  const [{ re, im, scatteringWidth }] = patterns;
  return {
    x: { label: "direction (degrees)", symbol: "θ", domain: range, scale: "degrees" },
    y: decibelAxis(
      run.scene.sources[0].type === "plane" ? "scattering width (dB)" : "2π|u∞|² (dB)",
      series,
      polar,
    ),
    series,
    polar,
    note: `${sections}${grid.averaged ? " Lobes finer than the pixels are averaged." : ""}`,
    description: `Bistatic scattering width for ${caption(run)}, between ${short(low)} and ${short(high)} decibels.`,
    table: {
      angle_deg: grid.x,
      re: atAbscissae(grid, re),
      im: atAbscissae(grid, im),
      scattering_width: atAbscissae(grid, scatteringWidth),
      drawn_db: drawn[0],
      ...(pinned && { pinned_drawn_db: drawn[1] }),
    },
  };
}

export const farField: ChartKind = {
  activity: "Computing the far field",
  view(lab, job, width) {
    const { run, pinned } = lab;
    const polar = lab.settings.farField === "polar";
    const zoom = polar ? undefined : zoomBy(lab, "farFieldRange", fullTurn, true);
    const layout = { range: zoom?.range ?? fullTurn, polar, pixels: polar ? 720 : width };
    if (run) {
      const runs = pinned ? [run, pinned.run] : [run];
      job.request([run, pinned?.run, polar, layout.pixels, ...layout.range], (context) =>
        farFieldChart(runs, layout, context),
      );
    }
    return {
      title: "Far field",
      tools: segments(lab, "farField", "Layout of the far field", {
        polar: "Polar",
        db: "Against angle",
      }),
      chart: job.value,
      fresh: lab.upToDate && job.status === "done",
      zoom,
    };
  },
};
