export type Point = [number, number];

/** x′ = a·x + c·y + e and y′ = b·x + d·y + f, in SVG's order. */
export type Matrix = [a: number, b: number, c: number, d: number, e: number, f: number];

export type Box = [xMin: number, yMin: number, xMax: number, yMax: number];

export const plus = (a: Point, b: Point, times = 1): Point => [
  a[0] + times * b[0],
  a[1] + times * b[1],
];
export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const scaled = (a: Point, times: number): Point => [times * a[0], times * a[1]];
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];
export const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];
export const norm = (a: Point): number => Math.sqrt(dot(a, a));
export const distance = (a: Point, b: Point): number => norm(minus(a, b));
export const between = (a: Point, b: Point, t: number): Point => plus(scaled(a, 1 - t), b, t);
export const leftOf = ([x, y]: Point): Point => [-y, x];
export const bearing = (from: Point, to: Point): number =>
  Math.atan2(to[1] - from[1], to[0] - from[0]);

/** The signed angle from one direction to another. */
export const turn = (a: Point, b: Point): number => Math.atan2(cross(a, b), dot(a, b));

/** An angle as an anticlockwise sweep in (0, 2π]. */
export function anticlockwise(angle: number): number {
  const rest = angle % (2 * Math.PI);
  return rest > 1e-12 ? rest : Math.min(rest + 2 * Math.PI, 2 * Math.PI);
}

/** Where, from 0 to 1, the side from `a` to `b` comes nearest to a point. */
export function footOn(a: Point, b: Point, point: Point): number {
  const side = minus(b, a);
  return Math.min(Math.max(dot(minus(point, a), side) / dot(side, side) || 0, 0), 1);
}

/** Where along each, from 0 to 1, the sides ab and cd cross, if they do. */
export function crossing(a: Point, b: Point, c: Point, d: Point): [number, number] | undefined {
  const [first, second, offset] = [minus(b, a), minus(d, c), minus(c, a)];
  const area = cross(first, second);
  if (Math.abs(area) <= 1e-12 * Math.abs(dot(first, second))) return undefined;
  const [s, t] = [cross(offset, second) / area, cross(offset, first) / area];
  return s >= 0 && s <= 1 && t >= 0 && t <= 1 ? [s, t] : undefined;
}

export function boxOf(points: Iterable<Point>): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
  }
  return box;
}

/** The diagonal of the bounding box. */
export function sizeOf(points: Iterable<Point>): number {
  const [xMin, yMin, xMax, yMax] = boxOf(points);
  return Math.hypot(xMax - xMin, yMax - yMin);
}

export function lengthAlong(points: Point[]): number {
  return points.reduce((sum, point, i) => (i > 0 ? sum + distance(points[i - 1], point) : 0), 0);
}

/** Of the polygon with these corners; positive if they run anticlockwise. */
export function areaOf(points: Point[]): number {
  const spoke = (i: number): Point => minus(points[i], points[0]);
  return points.reduce((sum, _, i) => (i > 1 ? sum + cross(spoke(i - 1), spoke(i)) / 2 : 0), 0);
}

export const identity: Matrix = [1, 0, 0, 1, 0, 0];
export const translation = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y];
export const scaling = (x: number, y: number): Matrix => [x, 0, 0, y, 0, 0];
export const radians = (degrees: number): number => (degrees * Math.PI) / 180;

/** The unit vector at an angle, exact at right angles. */
export function direction(angle: number): Point {
  const exact = (value: number): number => (Math.abs(value) < 1e-15 ? 0 : value);
  return [exact(Math.cos(angle)), exact(Math.sin(angle))];
}

export function rotation(degrees: number): Matrix {
  const [cos, sin] = direction(radians(degrees));
  return [cos, sin, -sin, cos, 0, 0];
}

export const mapVector = ([a, b, c, d]: Matrix, [x, y]: Point): Point => [
  a * x + c * y,
  b * x + d * y,
];
export const mapPoint = (m: Matrix, point: Point): Point => plus(mapVector(m, point), [m[4], m[5]]);

/** The last one acts first. */
export function product(...matrices: Matrix[]): Matrix {
  return matrices.reduce((m, [a, b, c, d, e, f]) => [
    ...mapVector(m, [a, b]),
    ...mapVector(m, [c, d]),
    ...mapPoint(m, [e, f]),
  ]);
}

/** A number as a message shows it. */
export const brief = (value: number, digits = 7): string => `${Number(value.toPrecision(digits))}`;
export const place = ([x, y]: Point): string => `(${brief(x)}, ${brief(y)})`;
