import { bisectCenter } from "d3-array";
import { nothing } from "lit-html";
import { dropdown, select } from "../controls/widgets.ts";
import type { Lab } from "../model/lab.ts";
import type { Wall } from "../model/wall.ts";
import { clamp, periodicParts, type Range, translates, twoPi, wrap } from "../numbers.ts";
import type { Chart, Series } from "../plot/chart.ts";
import type { Zoom } from "../plot/plot.ts";
import { type Sampling, sampling } from "../plot/sampling.ts";
import { shapeName } from "../scene/words.ts";
import type { View } from "../view.ts";
import { resetOf } from "./zoom.ts";

export const wholeBoundary: Range = [0, twoPi];

/** How many Fock lengths a view of a shadow boundary shows on either side. */
const layersInView = 5;
const mostCornersMarked = 24;

/** The place, in the list of the run on show, of the obstacle that the plots are about. */
export const chosenObstacle = ({ settings, run }: Lab): number =>
  Math.min(settings.obstacle, run?.scene.obstacles.length ?? 1) - 1;

export function obstacleList(lab: Lab): View {
  const { scene, outlines = [] } = lab.run ?? {};
  if (!scene || scene.obstacles.length < 2) return nothing;
  const names = scene.obstacles.map((body, i) => [
    i + 1,
    `${i + 1}: ${shapeName(body, outlines[i])}`,
  ]);
  const value = String(chosenObstacle(lab) + 1);
  return dropdown({ label: "Obstacle", value }, Object.fromEntries(names), (text) =>
    lab.edit({ obstacle: Number(text), range: "all" }),
  );
}

/** Only the first obstacle has named places. */
const landmarksOf = (lab: Lab): Pick<Wall, "edges" | "shadows"> =>
  (chosenObstacle(lab) === 0 && lab.run?.wall) || { edges: [], shadows: [] };

export function rangeOf(lab: Lab): Range {
  const [{ range }, { edges, shadows }] = [lab.settings, landmarksOf(lab)];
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
  return {
    range: rangeOf(lab),
    whole: wholeBoundary,
    periodic: lab.run?.geometry.obstacles[chosenObstacle(lab)].closed,
    reset: resetOf(lab, "range"),
    set: (next) => lab.edit({ range: next }),
  };
}

export function rangeList(lab: Lab): View {
  const { edges, shadows } = landmarksOf(lab);
  if (lab.run && shadows.length === 0) return nothing;
  const near = edges.length > 1 && { t1: "Near t₁", t2: "Near t₂" };
  const options = { all: "All round", ...near, shadow: "Shadow" };
  return select(lab, "range", "Part of the boundary", options, "Zoomed");
}

/** Samples that suit every one of the walls. Two waves that meet make fringes half a wave apart. */
export function boundarySampling(walls: readonly Wall[], range: Range, pixels: number): Sampling {
  const layers = walls.flatMap(({ edges }) => edges);
  const grid = sampling({
    range,
    pixels,
    fringe: Math.min(...walls.map(({ wavelengthInT }) => wavelengthInT)) / 2,
    layers: layers.map(({ t, layer }) => ({ at: t, width: layer })),
    period: twoPi,
  });
  // The current is infinite at a corner, so a sample that falls on one moves a little aside.
  const corners = walls.flatMap((wall) => wall.corners).sort((a, b) => a - b);
  const aside = (t: number): number => {
    const turn = t > twoPi - 1e-9 && walls[0].closed ? wrap(t + 1e-9, twoPi) - 1e-9 : t;
    const onCorner = Math.abs(corners[bisectCenter(corners, turn)] - turn) < 1e-9;
    return onCorner ? t + (t < range[1] - grid.pixel ? 0.25 : -0.25) * grid.pixel : t;
  };
  const onWall = (t: number): number => aside(walls[0].closed ? t : clamp(t, 0, twoPi));
  const x = grid.x.map(onWall);
  return corners.length === 0
    ? grid
    : { ...grid, x, points: grid.averaged ? grid.points.map(onWall) : x };
}

/** The t axis with the shadow, its boundaries and the corners marked. */
export function boundaryFrame(
  { edges, shadows, corners }: Wall,
  range: Range,
): Required<Pick<Chart, "x" | "regions" | "rules">> {
  return {
    x: { label: "position on the boundary, t", symbol: "t", domain: range, scale: "radians" },
    regions: shadows
      .flatMap((shadow) => periodicParts(shadow, twoPi, range))
      .map((part) => ({ range: part, label: "shadow" })),
    rules: [
      ...edges,
      ...(corners.length > mostCornersMarked ? [] : corners).map((t) => ({ t, name: undefined })),
    ].flatMap(({ t, name }) => translates(t, twoPi, range).map((at) => ({ at, label: name }))),
  };
}

export function shadowFlags({ shadows }: Wall, t: Float64Array): Float64Array {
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
