import type { FourierCurve } from "../../../wasm/src/index.ts";
import { roundedTo } from "../format.ts";
import { clamp, type Range, spaced, twoPi } from "../numbers.ts";
import { type Point, toScreen, type Viewport } from "./viewport.ts";

type Series = FourierCurve["x"];

/** A point of the outline on screen. */
export interface Vertex {
  t: number;
  at: Point;
}

const longestChordPixels = 5;
/** Farther coordinates are cut off, because SVG draws them in single precision. */
const offScreenPixels = 4000;

function sum({ cos, sin }: Series, t: number): number {
  let total = 0;
  for (let n = 0; n < cos.length; n++) total += cos[n] * Math.cos(n * t);
  for (let n = 1; n < sin.length; n++) total += sin[n] * Math.sin(n * t);
  return total;
}

export const pointAt = ({ x, y }: FourierCurve, t: number): Point => [sum(x, t), sum(y, t)];

/** An arc of the curve, finely divided where it is in view, however far the view is zoomed in. */
export function trace(curve: FourierCurve, arc: Range, view: Viewport): Vertex[] {
  const vertex = (t: number): Vertex => ({ t, at: toScreen(view, pointAt(curve, t)) });
  const vertices = [vertex(arc[0])];
  const extend = (from: Vertex, to: Vertex): void => {
    const [left, top] = from.at;
    const chord = Math.hypot(to.at[0] - left, to.at[1] - top);
    const distance = Math.max(-left, left - view.width, -top, top - view.height);
    if (!(chord > longestChordPixels) || distance > 2 * chord || to.t - from.t < 1e-14) {
      vertices.push(to);
      return;
    }
    const middle = vertex((from.t + to.t) / 2);
    extend(from, middle);
    extend(middle, to);
  };
  const perTurn = clamp(4 * curve.x.cos.length, 64, 512);
  const count = 2 + Math.ceil((perTurn * (arc[1] - arc[0])) / twoPi);
  for (const t of spaced(arc, count).subarray(1)) extend(vertices[vertices.length - 1], vertex(t));
  return vertices;
}

export function pathThrough(vertices: readonly Vertex[]): string {
  const text = (value: number): string =>
    clamp(value, -offScreenPixels, offScreenPixels).toFixed(1);
  return `M${vertices.map(({ at }) => at.map(text).join()).join("L")}`;
}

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
