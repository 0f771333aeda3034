import { polygonContains } from "d3-polygon";
import type { FourierCurve } from "../../../wasm/src/index.ts";
import { roundedTo } from "../format.ts";
import { clamp, distance, type Point, type Range, twoPi } from "../numbers.ts";
import type { Outline } from "../scene/outline.ts";
import { toScreen, type Viewport } from "./viewport.ts";

type Series = FourierCurve["x"];

/** A point of the outline on screen. */
export interface Vertex {
  t: number;
  at: Point;
}

const longestChordPixels = { curved: 5, straight: 1000 };
/** Farther coordinates are cut off, because SVG draws them in single precision. */
const offScreenPixels = 4000;

/** An arc of the curve, finely divided where it is in view, however far the view is zoomed in. */
export function trace(outline: Outline, view: Viewport, arc: Range = [0, twoPi]): Vertex[] {
  const longest = longestChordPixels[outline.straight ? "straight" : "curved"];
  const vertex = (t: number): Vertex => ({ t, at: toScreen(view, outline.at(t)) });
  const vertices = [vertex(arc[0])];
  const extend = (from: Vertex, to: Vertex): void => {
    const [left, top] = from.at;
    const chord = Math.hypot(to.at[0] - left, to.at[1] - top);
    const outside = Math.max(-left, left - view.width, -top, top - view.height);
    if (!(chord > longest) || outside > 2 * chord || to.t - from.t < 1e-14) {
      vertices.push(to);
      return;
    }
    const middle = vertex((from.t + to.t) / 2);
    extend(from, middle);
    extend(middle, to);
  };
  const knots = Array.from(outline.knots);
  const within = [...knots, ...knots.map((t) => t + twoPi)].filter((t) => t > arc[0] && t < arc[1]);
  for (const t of [...within, arc[1]]) extend(vertices[vertices.length - 1], vertex(t));
  return vertices;
}

export function pathThrough(vertices: readonly Vertex[]): string {
  const text = (value: number): string =>
    clamp(value, -offScreenPixels, offScreenPixels).toFixed(1);
  return `M${vertices.map(({ at }) => at.map(text).join()).join("L")}`;
}

/** The point of a traced line that is nearest to a pixel, and how far that is. */
export function nearestOn(vertices: readonly Vertex[], to: Point): Vertex & { distance: number } {
  let best = { ...vertices[0], distance: Number.POSITIVE_INFINITY };
  for (let i = 1; i < vertices.length; i++) {
    const [a, b] = [vertices[i - 1], vertices[i]];
    const [dx, dy] = [b.at[0] - a.at[0], b.at[1] - a.at[1]];
    const along = ((to[0] - a.at[0]) * dx + (to[1] - a.at[1]) * dy) / (dx * dx + dy * dy || 1);
    const share = clamp(along, 0, 1);
    const at: Point = [a.at[0] + share * dx, a.at[1] + share * dy];
    const gap = distance(at, to);
    if (gap < best.distance) best = { t: a.t + share * (b.t - a.t), at, distance: gap };
  }
  return best;
}

export const encloses = (vertices: readonly Vertex[], [left, top]: Point): boolean =>
  polygonContains(
    vertices.map(({ at }): [number, number] => [...at]),
    [left, top],
  );

/** cos⁸(t/2) as a cosine series: a smooth bump of height 1 at t = 0. */
const bump = [35, 56, 28, 8, 1].map((weight) => weight / 128);

/** The curve with its point at `t` moved by `shift`, and its neighbours following smoothly. */
export function pulled(
  curve: FourierCurve,
  t: number,
  shift: Point,
  resolution: number,
): FourierCurve {
  const add = (list: number[], distance: number, wave: (angle: number) => number): number[] =>
    Array.from({ length: Math.max(list.length, bump.length) }, (_, n) =>
      n < bump.length
        ? roundedTo((list[n] ?? 0) + distance * bump[n] * wave(n * t), resolution) + 0
        : list[n],
    );
  const pull = ({ cos, sin }: Series, distance: number): Series => ({
    cos: add(cos, distance, Math.cos),
    sin: add(sin, distance, Math.sin),
  });
  return { type: "fourier", x: pull(curve.x, shift[0]), y: pull(curve.y, shift[1]) };
}
