import type { Drawing } from "../drawing/drawing.ts";
import {
  anticlockwise,
  between,
  cross,
  distance,
  dot,
  leftOf,
  minus,
  norm,
  type Point,
  scaled,
  turn,
} from "../drawing/plane.ts";
import { bowed, ellipse, lines, rectangle, type Segment } from "../drawing/segments.ts";
import {
  approximatedNote,
  hermite,
  highestDegree,
  interpolate,
  splineSegments,
  uniformSpline,
} from "../drawing/splines.ts";

/** A curve as a script declares it. */
export interface Declared {
  kind: string;
  name: string;
  /** Whether the OpenCASCADE kernel draws it, and not Gmsh's own. */
  isCascade: boolean;
}

/** Gmsh's own spline, of Catmull and Rom. An open one starts and ends along its outer chords. */
function catmullRom(points: Point[], closed: boolean): Segment[] {
  const last = points.length - 1;
  const velocities = points.map((point, i) => {
    const before = points[i - 1] ?? (closed ? points[last - 1] : between(points[1], point, 2));
    const after = points[i + 1] ?? (closed ? points[1] : between(points[last - 1], point, 2));
    return scaled(minus(after, before), 0.5);
  });
  return hermite(points, velocities);
}

/** The shorter way round. Half a circle runs anticlockwise. */
function shortSweep(from: Point, to: Point): number {
  const sweep = turn(from, to);
  return Math.abs(sweep) > Math.PI - 1e-9 ? Math.PI : sweep;
}

/** From its start, its centre, a point on its major axis, and its end. */
function ellipticArc([from, centre, major, to]: Point[]): Segment[] | undefined {
  const axis = scaled(minus(major, centre), 1 / distance(major, centre));
  const local = (point: Point): Point => [
    dot(minus(point, centre), axis),
    cross(axis, minus(point, centre)),
  ];
  const [[x1, y1], [x2, y2]] = [local(from), local(to)];
  // Both ends satisfy x²/a² + y²/b² = 1.
  const determinant = (x1 * y2) ** 2 - (x2 * y1) ** 2;
  const [a, b] = [y2 ** 2 - y1 ** 2, x1 ** 2 - x2 ** 2].map((value) =>
    Math.sqrt(determinant / value),
  );
  if (!(a > 0 && b > 0 && Number.isFinite(a + b))) return undefined;
  const sweep = shortSweep([x1 / a, y1 / b], [x2 / a, y2 / b]);
  const [u, v] = [scaled(axis, a), scaled(leftOf(axis), b)];
  return [{ points: [from, to], arc: { centre, u, v, start: Math.atan2(y1 / b, x1 / a), sweep } }];
}

/** A curve through or about points. Nothing if they do not define one. */
export function curveThrough(
  points: Point[],
  { kind, name, isCascade }: Declared,
  drawing: Drawing,
): Segment[] | undefined {
  if (points.length < 2) return undefined;
  const closed = points.length > 3 && distance(points[0], points[points.length - 1]) === 0;
  const listener = {
    spend: (steps: number) => drawing.step(0, steps),
    approximated: () => drawing.note(approximatedNote, name),
  };
  if (kind === "Line") return lines(points);
  if (kind === "Spline") return isCascade ? interpolate(points) : catmullRom(points, closed);
  const degree = points.length - 1;
  if (kind === "BSpline")
    return splineSegments(
      uniformSpline(closed ? points.slice(0, -1) : points, Math.min(3, degree), closed),
      listener,
    );
  if (kind === "Bezier")
    return degree > highestDegree
      ? undefined
      : splineSegments(uniformSpline(points, degree, false), listener);
  if (points.length < 3) return undefined;
  if (kind === "Ellipse")
    return ellipticArc(points.length === 3 ? points.toSpliced(2, 0, points[0]) : points);
  const [from, to] = [minus(points[0], points[1]), minus(points[2], points[1])];
  const isRound = Math.abs(norm(from) - norm(to)) <= 1e-2 * norm(from);
  return isRound && norm(from) > 0
    ? [bowed(points[0], points[2], shortSweep(from, to))]
    : undefined;
}

/** OpenCASCADE's shapes, from a corner or a centre x, y, z and their sizes and angles. */
export function primitiveOf(kind: string, [x, y, , ...sizes]: number[]): Segment[] | undefined {
  if (kind === "Rectangle") {
    const [width, height, rounding = 0] = sizes;
    const corner: Point = [x + Math.min(width, 0), y + Math.min(height, 0)];
    return sizes.length < 2
      ? undefined
      : rectangle(corner, [Math.abs(width), Math.abs(height)], [rounding, rounding]);
  }
  const [a, b = a, ...angles] = kind === "Circle" ? [sizes[0], ...sizes] : sizes;
  const [start, end] = angles.length === 2 ? angles : [0, angles[0] ?? 0];
  return a > 0 && b > 0 ? [ellipse([x, y], a, b, start, anticlockwise(end - start))] : undefined;
}
