import {
  boundary,
  type CallOptions,
  describeProblem,
  type FourierCurve,
  type Shape,
} from "../../../wasm/src/index.ts";
import type { Point } from "../numbers.ts";
import {
  fourierOutline,
  type Outline,
  piecewiseOutline,
  placed,
  straightOutline,
} from "./outline.ts";
import type { Body } from "./scene.ts";

const shapeTexts = new WeakMap<Shape, string>();

function textOfShape(shape: Shape): string {
  const text = shapeTexts.get(shape) ?? JSON.stringify(shape);
  shapeTexts.set(shape, text);
  return text;
}

/** The series of a shape that is given by one. */
export function curveOf(shape: Shape): FourierCurve | undefined {
  const series = (cos: ArrayLike<number> = [], sin: ArrayLike<number> = []) => ({
    cos: Array.from(cos),
    sin: Array.from(sin),
  });
  if (shape.type === "fourier") {
    const { x, y } = shape;
    return { type: "fourier", x: series(x.cos, x.sin), y: series(y.cos, y.sin) };
  }
  if (shape.type !== "circle" && shape.type !== "ellipse") return undefined;
  const [a, b] = "a" in shape ? [shape.a, shape.b] : [shape.radius ?? 1, shape.radius ?? 1];
  return { type: "fourier", x: series([0, a], [0]), y: series([0], [0, b]) };
}

export const pointsOf = (shape: Shape): Point[] =>
  "points" in shape ? shape.points.map((point) => [point[0], point[1]]) : [];

/** The largest coordinate in a shape's data, or a number of about that size. */
function reachOf(shape: Shape): number {
  const numbers =
    shape.type === "path"
      ? (shape.d.match(/\d*\.?\d+(e[+-]?\d+)?/gi) ?? []).map(Number)
      : pointsOf(shape).flat();
  return numbers.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
}

/** Cubics between the points of the solver's polyline follow the curve at any zoom. */
async function traced(shape: Shape, options: CallOptions): Promise<Traced> {
  // Any k that is within the limits will do, even for an outline that is far from its origin.
  const problem = { shape, k: 1e3 / reachOf(shape) };
  const { curve, obstacles } = await describeProblem(problem, options);
  if (curve) return { curve, outline: fourierOutline(curve) };
  const [{ outline, closed }] = obstacles;
  const t = Array.from(outline.t).flatMap((from, i) => {
    const step = (outline.t[i + 1] - from) / 3;
    return Number.isNaN(step) ? [from] : [from, from + step, from + 2 * step];
  });
  const { x, y } = await boundary(problem, t, options);
  const points = t.map((_, i): Point => [x[i], y[i]]);
  return { outline: piecewiseOutline(outline.t, points, 3, closed) };
}

interface Traced {
  outline: Outline;
  curve?: FourierCurve;
}

/** At once. Points that are still to be fitted are joined by straight lines until then. */
function sketched(shape: Shape): Traced | undefined {
  const [curve, points] = [curveOf(shape), pointsOf(shape)];
  if (curve) return { curve, outline: fourierOutline(curve) };
  if (points.length < 2) return undefined;
  return { outline: straightOutline(points, shape.type !== "polyline") };
}

/** Keeps what was used since the last sweep but one, so that a long drag does not fill memory. */
class Recent<T> {
  #young = new Map<string, T>();
  #old = new Map<string, T>();

  get(key: string, make: () => T): T {
    const value = this.#young.get(key) ?? this.#old.get(key) ?? make();
    this.#young.set(key, value);
    return value;
  }

  sweep(most: number): void {
    if (this.#young.size > most) [this.#old, this.#young] = [this.#young, new Map()];
  }
}

interface Entry {
  known?: Traced;
  final: boolean;
  placings: Recent<Outline>;
}

/** The outlines of one element's obstacles. The same obstacle gives the same object. */
export class Outlines {
  readonly #entries = new Recent<Entry>();

  /** Undefined for a shape that only the solver can trace, until `load` has done so. */
  of(body: Body): Outline | undefined {
    const { known, placings } = this.#entry(body.shape);
    const key = [body.at[0], body.at[1], body.rotateDeg, body.scale].join();
    return known && placings.get(key, () => placed(known.outline, body));
  }

  curveOf(shape: Shape): FourierCurve | undefined {
    return this.#entry(shape).known?.curve;
  }

  lacks(bodies: readonly Body[]): boolean {
    return bodies.some(({ shape }) => !this.#entry(shape).final);
  }

  /** A shape that the solver refuses keeps its sketch; the solve says what is wrong with it. */
  async load(bodies: readonly Body[], { signal }: CallOptions): Promise<void> {
    const shapes = new Map(bodies.map(({ shape }) => [this.#entry(shape), shape]));
    const finish = async ([entry, shape]: [Entry, Shape]): Promise<void> => {
      entry.placings.sweep(2 * bodies.length + 8);
      if (entry.final) return;
      const known = await traced(shape, { signal }).catch(() => undefined);
      if (entry.final) return;
      if (known) Object.assign(entry, { known, final: true, placings: new Recent() });
    };
    this.#entries.sweep(2 * shapes.size + 8);
    await Promise.all([...shapes].map(finish));
  }

  #entry(shape: Shape): Entry {
    return this.#entries.get(textOfShape(shape), () => ({
      known: sketched(shape),
      final: !["kite", "points", "path"].includes(shape.type),
      placings: new Recent(),
    }));
  }
}
