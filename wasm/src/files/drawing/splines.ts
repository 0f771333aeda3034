import { between, distance, minus, norm, type Point, plus, scaled, sizeOf } from "./plane.ts";
import { arcSegment, line, pointAt, type Segment, withEnds } from "./segments.ts";

/** A control point in homogeneous form: weight·x, weight·y, weight. */
type Weighted = [number, number, number];

export interface Spline {
  degree: number;
  controls: Point[];
  /** As many as the control points and the degree, and one more. */
  knots: number[];
  weights?: number[];
}

export const highestDegree = 25;

const mix = (a: Weighted, b: Weighted, t: number): Weighted =>
  a.map((value, i) => (1 - t) * value + t * b[i]) as Weighted;
const projected = ([x, y, weight]: Weighted): Point => [x / weight, y / weight];

function halves(controls: Weighted[]): [Weighted[], Weighted[]] {
  const [first, second]: Weighted[][] = [[], []];
  for (let row = controls; row.length > 0; row = row.slice(1).map((b, i) => mix(row[i], b, 0.5))) {
    first.push(row[0]);
    second.unshift(row[row.length - 1]);
  }
  return [first, second];
}

/** Cubics that match a rational Bézier curve in place and velocity at their ends. */
function cubicsAlong(controls: Weighted[], tolerance: number, depth = 0): Segment[] {
  const degree = controls.length - 1;
  const handle = (end: Weighted, next: Weighted): Point =>
    between(projected(end), projected(next), (degree * next[2]) / (3 * end[2]));
  const [first, last] = [controls[0], controls[degree]];
  const inner = [handle(first, controls[1]), handle(last, controls[degree - 1])];
  const cubic = { points: [projected(first), ...inner, projected(last)] };
  const parts = halves(controls);
  const misses = (t: number, exact: Weighted): boolean =>
    distance(pointAt(cubic, t), projected(exact)) > tolerance;
  const isCoarse = misses(0.5, parts[1][0]) || misses(0.25, halves(parts[0])[1][0]);
  if (!isCoarse || depth === 7) return [cubic];
  return parts.flatMap((half) => cubicsAlong(half, tolerance, depth + 1));
}

/** The span as one segment, if a line, a Bézier curve or an elliptic arc can be it exactly. */
function exactly(controls: Weighted[]): Segment | undefined {
  const points = controls.map(projected);
  const weights = controls.map((control) => control[2]);
  const isPolynomial = weights.every((weight) => Math.abs(weight / weights[0] - 1) < 1e-12);
  if (points.length === 2 || (isPolynomial && points.length <= 4)) return { points };
  // A rational quadratic is an ellipse if this is below 1: it is the cosine of half the sweep.
  const cos = weights[1] / Math.sqrt(weights[0] * weights[2]);
  if (points.length !== 3 || !(cos < 1 - 1e-6)) return undefined;
  const [from, apex, to] = points;
  const middle = between(from, to, 0.5);
  const half = Math.acos(cos);
  const u = scaled(minus(apex, middle), cos / (1 - cos ** 2));
  const v = scaled(minus(to, from), 0.5 / Math.sin(half));
  const arc = { centre: plus(middle, u, -cos), u, v, start: -half, sweep: 2 * half };
  return withEnds(arcSegment(arc), from, to);
}

/** What the reader of a spline tells the drawing. */
export interface SplineListener {
  /** Hears the cost of each span before it is paid. */
  spend(steps: number): void;
  approximated(): void;
}

export const approximatedNote =
  "Followed by cubics to a millionth of their size, being rational or of a degree above 3";

/** A B-spline or NURBS, span by span. */
export function splineSegments(spline: Spline, listener: SplineListener): Segment[] {
  const { degree, controls, knots, weights } = spline;
  const all = controls.map((point, i): Weighted => {
    const weight = weights?.[i] ?? 1;
    return [...scaled(point, weight), weight];
  });
  const tolerance = 1e-6 * sizeOf(controls);
  const segments: Segment[] = [];
  for (let span = degree; span < controls.length; span++) {
    const [from, to] = [knots[span], knots[span + 1]];
    if (!(to > from)) continue;
    listener.spend(Math.ceil(degree ** 3 / 30));
    // The span's Bézier points are values of the blossom, which de Boor's steps give.
    const bezier = Array.from({ length: degree + 1 }, (_, count) => {
      const row = all.slice(span - degree, span + 1);
      for (let step = 1; step <= degree; step++) {
        for (let i = degree; i >= step; i--) {
          const [low, high] = [knots[span - degree + i], knots[span + i - step + 1]];
          row[i] = mix(row[i - 1], row[i], ((step <= count ? to : from) - low) / (high - low));
        }
      }
      return row[degree];
    });
    const exact = exactly(bezier);
    const found = exact ? [exact] : cubicsAlong(bezier, tolerance);
    if (!exact) {
      listener.spend(found.length * degree);
      listener.approximated();
    }
    segments.push(...found);
  }
  return segments;
}

/** With evenly spaced knots. An open one starts and ends on its outer control points. */
export function uniformSpline(points: Point[], degree: number, closed: boolean): Spline {
  const count = points.length + (closed ? degree : 0);
  const controls = Array.from({ length: count }, (_, i) => points[i % points.length]);
  const knot = (i: number): number => (closed ? i : Math.min(Math.max(i, degree), count));
  return { degree, controls, knots: Array.from({ length: count + degree + 1 }, (_, i) => knot(i)) };
}

/** The cubics through points with these velocities, over steps of the parameter. */
export function hermite(points: Point[], velocities: Point[], steps?: number[]): Segment[] {
  return points.slice(1).map((to, i) => {
    const third = (steps?.[i] ?? 1) / 3;
    const inner = [plus(points[i], velocities[i], third), plus(to, velocities[i + 1], -third)];
    return { points: [points[i], ...inner, to] };
  });
}

/**
 * The C² cubic spline through points, with chord lengths for its parameter. It is periodic if the
 * last point is the first; an open end has the given tangent, or else no curvature.
 */
export function interpolate(given: Point[], tangents: (Point | undefined)[] = []): Segment[] {
  const points = given.filter((point, i) => i === 0 || distance(given[i - 1], point) > 0);
  const last = points.length - 1;
  if (last < 1) return [];
  const ends = tangents.map((end) => end && norm(end) > 0 && scaled(end, 1 / norm(end)));
  if (last === 1 && !ends.some(Boolean)) return [line(points[0], points[1])];
  const isPeriodic = distance(points[0], points[last]) === 0 && !ends.some(Boolean);
  const steps = points.slice(1).map((point, i) => distance(points[i], point));
  const slopes = steps.map((step, i) => scaled(minus(points[i + 1], points[i]), 1 / step));
  const velocities = [...slopes, slopes[last - 1]];
  // The system's diagonal is twice the rest of its row, so each sweep at least halves the error.
  for (let sweep = 0; sweep < 50; sweep++) {
    for (let i = 0; i <= last; i++) {
      const before = i > 0 ? i - 1 : isPeriodic ? last - 1 : undefined;
      const after = i < last ? i : isPeriodic ? 0 : undefined;
      let [sum, weight]: [Point, number] = [[0, 0], 0];
      for (const [side, far] of [[before, 0] as const, [after, 1] as const]) {
        if (side === undefined) continue;
        sum = plus(sum, minus(scaled(slopes[side], 3), velocities[side + far]), 1 / steps[side]);
        weight += 2 / steps[side];
      }
      velocities[i] = (i === 0 && ends[0]) || (i === last && ends[1]) || scaled(sum, 1 / weight);
    }
  }
  return hermite(points, velocities, steps);
}
