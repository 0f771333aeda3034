import {
  between,
  direction,
  distance,
  dot,
  footOn,
  leftOf,
  type Matrix,
  mapPoint,
  mapVector,
  minus,
  norm,
  type Point,
  plus,
  scaled,
  turn,
} from "./plane.ts";

/** centre + u·cos θ + v·sin θ, for θ from `start` through `sweep`. Any affine map keeps this form. */
export interface Arc {
  centre: Point;
  u: Point;
  v: Point;
  start: number;
  sweep: number;
}

/** A piece of a curve, for t from 0 to 1. */
export interface Segment {
  /** The 2, 3 or 4 control points of a line or a Bézier curve, or the ends of an arc. */
  points: Point[];
  arc?: Arc;
}

export const startOf = ({ points }: Segment): Point => points[0];
export const endOf = ({ points }: Segment): Point => points[points.length - 1];
export const isLine = ({ points, arc }: Segment): boolean => points.length === 2 && !arc;
export const line = (from: Point, to: Point): Segment => ({ points: [from, to] });

export function lines(points: Point[], closed = false): Segment[] {
  const ends = closed ? [...points.slice(1), ...points.slice(0, 1)] : points.slice(1);
  return ends.map((end, i) => line(points[i], end));
}

function onArc({ centre, u, v, start, sweep }: Arc, t: number): Point {
  const [cos, sin] = direction(start + t * sweep);
  return plus(plus(centre, u, cos), v, sin);
}

export const arcSegment = (arc: Arc): Segment => ({ points: [onArc(arc, 0), onArc(arc, 1)], arc });

/** With its axes along x and y. */
export function ellipse(centre: Point, a: number, b = a, start = 0, sweep = 2 * Math.PI): Segment {
  return arcSegment({ centre, u: [a, 0], v: [0, b], start, sweep });
}

/** From its lowest corner, with its corners rounded by the radii a and b. */
export function rectangle([x, y]: Point, [width, height]: Point, [a, b]: Point): Segment[] {
  const [rx, ry] = a > 0 && b > 0 ? [Math.min(a, width / 2), Math.min(b, height / 2)] : [0, 0];
  const [left, top, right, bottom] = [x + rx, y + ry, x + width - rx, y + height - ry];
  const centres: Point[] = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
  if (rx === 0) return lines(centres, true);
  const corners = centres.map((centre, i) =>
    ellipse(centre, rx, ry, ((i - 2) * Math.PI) / 2, Math.PI / 2),
  );
  return corners.flatMap((corner, i) => [
    corner,
    line(endOf(corner), startOf(corners[(i + 1) % 4])),
  ]);
}

/** The circular arc between two points that turns through `sweep`, anticlockwise if positive. */
export function bowed(from: Point, to: Point, sweep: number): Segment {
  if (Math.abs(sweep) < 1e-7) return line(from, to);
  const centre = plus(between(from, to, 0.5), leftOf(minus(to, from)), 0.5 / Math.tan(sweep / 2));
  const u = minus(from, centre);
  return { points: [from, to], arc: { centre, u, v: leftOf(u), start: 0, sweep } };
}

/** De Casteljau's steps, each with a parameter of its own. */
function blossom(points: Point[], parameter: (step: number) => number): Point {
  const row = points.slice();
  for (let count = row.length - 1; count > 0; count--) {
    const t = parameter(count - 1);
    for (let i = 0; i < count; i++) row[i] = between(row[i], row[i + 1], t);
  }
  return row[0];
}

export function pointAt(segment: Segment, t: number): Point {
  if (t === 0 || t === 1) return t === 0 ? startOf(segment) : endOf(segment);
  return segment.arc ? onArc(segment.arc, t) : blossom(segment.points, () => t);
}

const differences = (points: Point[]): Point[] =>
  points.slice(1).map((point, i) => scaled(minus(point, points[i]), points.length - 1));

export function velocityAt({ points, arc }: Segment, t: number): Point {
  if (!arc) return blossom(differences(points), () => t);
  const [cos, sin] = direction(arc.start + t * arc.sweep);
  return scaled(plus(scaled(arc.u, -sin), arc.v, cos), arc.sweep);
}

/** Over a step h in t, the segment stays within bend·h²/8 of its chord. */
export function bendOf({ points, arc }: Segment): number {
  if (arc) return Math.hypot(norm(arc.u), norm(arc.v)) * arc.sweep ** 2;
  return points.length === 2 ? 0 : Math.max(...differences(differences(points)).map(norm));
}

/** From t = `from` to `to`, which may run backwards. */
export function part(segment: Segment, from: number, to: number): Segment {
  const { points, arc } = segment;
  if (!arc) {
    return { points: points.map((_, i) => blossom(points, (step) => (step < i ? to : from))) };
  }
  return {
    points: [pointAt(segment, from), pointAt(segment, to)],
    arc: { ...arc, start: arc.start + from * arc.sweep, sweep: (to - from) * arc.sweep },
  };
}

export const reversed = (segment: Segment): Segment => part(segment, 1, 0);

/** Control points next to an end move with it, so that its tangent stays. */
export function withEnds(segment: Segment, from: Point, to: Point): Segment {
  const shifts = [minus(from, startOf(segment)), minus(to, endOf(segment))];
  const inner = segment.points.slice(1, -1);
  const moved = inner.length === 2 ? inner.map((point, i) => plus(point, shifts[i])) : inner;
  return { ...segment, points: [from, ...moved, to] };
}

export function transformed({ points, arc }: Segment, matrix: Matrix): Segment {
  const mapped = points.map((point) => mapPoint(matrix, point));
  if (!arc) return { points: mapped };
  const [u, v] = [mapVector(matrix, arc.u), mapVector(matrix, arc.v)];
  return { points: mapped, arc: { ...arc, centre: mapPoint(matrix, arc.centre), u, v } };
}

/** How many chords follow the segment, each turning by about 22° at most. */
export function chordCount(segment: Segment): number {
  if (isLine(segment)) return 1;
  const sides = differences(segment.points).filter((side) => norm(side) > 0);
  const turning = segment.arc
    ? Math.abs(segment.arc.sweep)
    : sides.reduce((sum, side, i) => (i > 0 ? sum + Math.abs(turn(sides[i - 1], side)) : 0), 0);
  return Math.max(1, Math.ceil(turning / (Math.PI / 8) - 1e-9));
}

/** Points along consecutive segments, with both ends. */
export function flatten(segments: Segment[], countOf = chordCount): Point[] {
  const points = segments.slice(0, 1).map(startOf);
  for (const segment of segments) {
    const count = countOf(segment);
    for (let i = 1; i <= count; i++) points.push(pointAt(segment, i / count));
  }
  return points;
}

/** The t at which a segment comes nearest to a point that is close to it, and how near. */
export function nearestOn(segment: Segment, point: Point): { t: number; gap: number } {
  const count = isLine(segment) ? 1 : 2 * chordCount(segment);
  let best = { t: 0, gap: Infinity };
  for (let i = 0; i < count; i++) {
    const [from, to] = [i / count, (i + 1) / count];
    let t = from + footOn(pointAt(segment, from), pointAt(segment, to), point) / count;
    const isWithinReach = distance(pointAt(segment, t), point) <= bendOf(segment) / count ** 2;
    for (let step = 0; step < 8 && isWithinReach; step++) {
      const velocity = velocityAt(segment, t);
      const move = dot(minus(point, pointAt(segment, t)), velocity) / dot(velocity, velocity) || 0;
      t = Math.min(Math.max(t + move, from), to);
    }
    const gap = distance(pointAt(segment, t), point);
    if (gap < best.gap) best = { t, gap };
  }
  return best;
}
