import { select, type View } from "../controls/widgets.ts";
import type { Lab } from "../model/lab.ts";
import type { Geometry, Run } from "../model/run.ts";
import { periodicParts, type Range, translates, twoPi } from "../numbers.ts";
import type { Chart, Series } from "../plot/chart.ts";
import type { Zoom } from "../plot/plot.ts";
import { type Sampling, sampling } from "../plot/sampling.ts";
import type { Settings } from "../settings/keys.ts";
import { resetOf } from "./zoom.ts";

export const wholeBoundary: Range = [0, twoPi];

/** How many Fock lengths a view of a shadow boundary shows on either side. */
const layersInView = 5;

export function rangeOf(range: Settings["range"], { edges, shadows }: Geometry): Range {
  if (typeof range !== "string") return range;
  if (range === "shadow" && shadows.length > 0) {
    const [from, to] = shadows.reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a));
    const turn = to > twoPi ? twoPi : 0;
    return [from - turn, to - turn];
  }
  const edge = range === "t1" ? edges[0] : range === "t2" ? edges[1] : undefined;
  if (!edge) return wholeBoundary;
  const reach = Math.min(layersInView * edge.layer, Math.PI / 2);
  return [edge.t - reach, edge.t + reach];
}

export function boundaryZoom(lab: Lab): Zoom {
  const { range } = lab.settings;
  return {
    range: lab.run ? rangeOf(range, lab.run.geometry) : wholeBoundary,
    whole: wholeBoundary,
    periodic: true,
    reset: resetOf(lab, "range"),
    set: (next) => lab.edit({ range: next }),
  };
}

export function rangeList(lab: Lab): View {
  const options = { all: "All round", t1: "Near t₁", t2: "Near t₂", shadow: "Shadow" };
  return select(lab, "range", "Part of the boundary", options, "Zoomed");
}

/** Samples that suit every one of the runs. Two waves that meet make fringes half a wave apart. */
export function boundarySampling(runs: readonly Run[], range: Range, pixels: number): Sampling {
  const layers = runs.flatMap(({ geometry }) => geometry.edges);
  return sampling({
    range,
    pixels,
    fringe: Math.min(...runs.map(({ geometry }) => geometry.wavelengthInT)) / 2,
    layers: layers.map(({ t, layer }) => ({ at: t, width: layer })),
    period: twoPi,
  });
}

/** The t axis with the shadow and its boundaries marked. */
export function boundaryFrame(
  { edges, shadows }: Geometry,
  range: Range,
): Required<Pick<Chart, "x" | "regions" | "rules">> {
  return {
    x: { label: "position on the boundary, t", symbol: "t", domain: range, scale: "radians" },
    regions: shadows
      .flatMap((shadow) => periodicParts(shadow, twoPi, range))
      .map((part) => ({ range: part, label: "shadow" })),
    rules: edges.flatMap(({ t, name }) =>
      translates(t, twoPi, range).map((at) => ({ at, label: name })),
    ),
  };
}

export function shadowFlags({ shadows }: Geometry, t: Float64Array): Float64Array {
  const dark = (at: number): boolean =>
    shadows.some((arc) => translates(at, twoPi, arc).length > 0);
  return t.map((at) => Number(dark(at)));
}

/** Splits off the part of a curve at or under `floor`, which is drawn as a dotted floor. */
export function withFloor(series: Series, floor: number): Series[] {
  const y = Float64Array.from(series.y);
  if (!y.some((value) => value <= floor)) return [series];
  const edgeOfData = (i: number): boolean => y[i - 1] > floor || y[i + 1] > floor;
  const above = y.map((value, i) =>
    value > floor ? value : edgeOfData(i) && value > 0 ? floor : Number.NaN,
  );
  const under = y.map((value) => (value > floor ? Number.NaN : floor));
  return [
    { ...series, y: above },
    { x: series.x, y: under, ink: "neutral", style: "dotted" },
  ];
}

export const averagedNote = "Fringes finer than the pixels are averaged.";
