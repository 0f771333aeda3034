import { bisectRight, extent } from "d3-array";
import type { Bounds, FourierCurve } from "../../../wasm/src/index.ts";
import { clamp, distance, type Point, radians, spaced, twoPi, wrap } from "../numbers.ts";
import type { Body } from "./scene.ts";

/** An obstacle's curve, for drawing. */
export interface Outline {
  closed: boolean;
  /** Values of t from 0 to 2π that take in every corner and show every feature. */
  knots: ArrayLike<number>;
  /** Whether it runs straight from each knot to the next. */
  straight: boolean;
  bounds: Bounds;
  at(t: number): Point;
}

export function boundsOf(points: readonly Point[]): Bounds {
  const [xMin = 0, xMax = 0] = extent(points, ([x]) => x);
  const [yMin = 0, yMax = 0] = extent(points, ([, y]) => y);
  return { xMin, xMax, yMin, yMax };
}

export const cornersOf = ({ xMin, xMax, yMin, yMax }: Bounds): Point[] => [
  [xMin, yMin],
  [xMax, yMax],
];

export const centreOf = ({ xMin, xMax, yMin, yMax }: Bounds): Point => [
  (xMin + xMax) / 2,
  (yMin + yMax) / 2,
];

export const diagonalOf = ({ xMin, xMax, yMin, yMax }: Bounds): number =>
  Math.hypot(xMax - xMin, yMax - yMin);

const bounded = (outline: Omit<Outline, "bounds">): Outline => ({
  ...outline,
  bounds: boundsOf(Array.from(outline.knots, (t) => outline.at(t))),
});

function sum({ cos, sin }: FourierCurve["x"], t: number): number {
  let total = 0;
  for (let n = 0; n < cos.length; n++) total += cos[n] * Math.cos(n * t);
  for (let n = 1; n < sin.length; n++) total += sin[n] * Math.sin(n * t);
  return total;
}

export function fourierOutline({ x, y }: FourierCurve): Outline {
  const harmonics = Math.max(x.cos.length, x.sin.length, y.cos.length, y.sin.length);
  const knots = spaced([0, twoPi], 1 + clamp(4 * harmonics, 64, 512));
  return bounded({ closed: true, straight: false, knots, at: (t) => [sum(x, t), sum(y, t)] });
}

/** `points` holds `degree` equally spaced points for each step between the knots, and the last. */
export function piecewiseOutline(
  knots: ArrayLike<number>,
  points: readonly Point[],
  degree: number,
  closed: boolean,
): Outline {
  const at = (given: number): Point => {
    const t = given > twoPi || given < 0 ? wrap(given, twoPi) : given;
    const step = clamp(bisectRight(knots, t) - 1, 0, knots.length - 2);
    const along = (degree * (t - knots[step])) / (knots[step + 1] - knots[step] || 1);
    let [x, y] = [0, 0];
    for (let i = 0; i <= degree; i++) {
      let weight = 1;
      for (let j = 0; j <= degree; j++) if (j !== i) weight *= (along - j) / (i - j);
      x += weight * points[degree * step + i][0];
      y += weight * points[degree * step + i][1];
    }
    return [x, y];
  };
  return bounded({ closed, straight: degree === 1, knots, at });
}

/** Needs two points. */
export function straightOutline(corners: readonly Point[], closed: boolean): Outline {
  const points = closed ? [...corners, corners[0]] : corners;
  let length = 0;
  const lengths = points.map((point, i) => (length += distance(point, points[i - 1] ?? point)));
  const knots = lengths.map((along) => twoPi * (along / (length || 1)));
  return piecewiseOutline(knots, points, 1, closed);
}

export type Placement = Pick<Body, "at" | "rotateDeg" | "scale">;

/** From a shape's own coordinates to the scene's. */
export function placing({ at, rotateDeg, scale }: Placement): (point: Point) => Point {
  const [cos, sin] = [Math.cos, Math.sin].map((wave) => scale * wave(radians(rotateDeg)));
  return ([x, y]) => [at[0] + cos * x - sin * y, at[1] + sin * x + cos * y];
}

/** The inverse of `placing`. */
export function unplacing({ at, rotateDeg, scale }: Placement): (point: Point) => Point {
  const back = placing({ at: [0, 0], rotateDeg: -rotateDeg, scale: 1 / scale });
  return ([x, y]) => back([x - at[0], y - at[1]]);
}

export function placed(outline: Outline, placement: Placement): Outline {
  const place = placing(placement);
  return bounded({ ...outline, at: (t) => place(outline.at(t)) });
}
