// What a list of points says about itself: whether it closes, crosses, or is a polygon.
import {
  areaOf,
  between,
  boxOf,
  crossing,
  distance,
  lengthAlong,
  minus,
  type Point,
  sizeOf,
  turn,
} from "../drawing/plane.ts";

export const lastOf = (points: Point[]): Point => points[points.length - 1];
export const isSame = (a: Point, b: Point): boolean => a[0] === b[0] && a[1] === b[1];
export const endGap = (points: Point[]): number => distance(points[0], lastOf(points));

export const longestStep = (points: Point[]): number =>
  points.reduce((most, point, i) => Math.max(most, i && distance(points[i - 1], point)), 0);

/** Without points that repeat the one before. */
export const distinct = (points: Point[]): Point[] =>
  points.filter((point, i) => i === 0 || !isSame(points[i - 1], point));

/** The turn at each point but the first and the last. */
function turnsOf(points: Point[]): number[] {
  const sides = points.slice(1).map((point, i) => minus(point, points[i]));
  return sides.slice(1).map((side, i) => turn(sides[i], side));
}

export const returnsToStart = (points: Point[]): boolean =>
  points.length > 3 && endGap(points) <= 1e-9 * sizeOf(points);

/** The rule of the fit: the gap is like a step, or small beside the whole. */
export function nearlyCloses(points: Point[]): boolean {
  const size = sizeOf(points);
  if (endGap(points) > Math.max(2.5 * longestStep(points), 0.04 * size)) return false;
  return Math.abs(areaOf(points)) > 1e-12 * size ** 2 || selfCrossing(points) !== undefined;
}

/** Any three or four points nearly close. One outline among several must also turn like one. */
export function isRing(points: Point[]): boolean {
  if (points.length < 3) return false;
  if (returnsToStart(points) || hasBluntEdge(points)) return true;
  const turning = Math.abs(turnsOf(distinct(points)).reduce((sum, angle) => sum + angle, 0));
  return (
    nearlyCloses(points) && (points.length > 12 || turning > (points.length === 3 ? 0.8 : 1.75))
  );
}

/** A slender section whose ends both lie at its largest x, like a flatback aerofoil. */
export function hasBluntEdge(points: Point[]): boolean {
  const [xMin, yMin, xMax, yMax] = boxOf(points);
  const chord = xMax - xMin;
  const isAtTail = [points[0], lastOf(points)].every(([x]) => xMax - x < chord / 50);
  return (
    points.length > 12 &&
    isAtTail &&
    yMax - yMin < chord / 2 &&
    endGap(points) < 0.7 * (yMax - yMin)
  );
}

/** A place where the closed outline crosses itself, in a loop too large to come from noise. */
export function selfCrossing(all: Point[]): Point | undefined {
  // Of many points, about 300 are kept, and any that are far from their neighbours.
  const least = all.length > 300 ? lengthAlong(all) / 300 : 0;
  const points = all.slice(0, 1);
  let skipped = 0;
  for (let i = 1; i < all.length; i++) {
    skipped += distance(all[i - 1], all[i]);
    if (skipped <= least && i + 1 < all.length && distance(all[i], all[i + 1]) <= least) continue;
    points.push(all[i]);
    skipped = 0;
  }
  points.push(all[0]);
  const along = [0];
  for (let i = 1; i < points.length; i++)
    along.push(along[i - 1] + distance(points[i - 1], points[i]));
  const total = along[along.length - 1];
  for (let i = 1; i < points.length; i++) {
    for (let j = i + 2; j < points.length; j++) {
      const shares = crossing(points[i - 1], points[i], points[j - 1], points[j]);
      if (!shares) continue;
      const [from, to] = [i, j].map(
        (k, side) => along[k - 1] + shares[side] * (along[k] - along[k - 1]),
      );
      if (Math.min(to - from, total - to + from) > total / 25)
        return between(points[i - 1], points[i], shares[0]);
    }
  }
  return undefined;
}

/** Whether every point is a marked corner or lies on a straight side. */
export function isPolygon(ring: Point[]): boolean {
  const isPlain = (angle: number): boolean => Math.abs(angle) < 1e-9 || Math.abs(angle) > 0.7;
  return ring.length < 5 || turnsOf([...ring, ring[0], ring[1]]).every(isPlain);
}

/** Without the points that lie on the straight line between their neighbours. */
export function cornersOf(ring: Point[]): Point[] {
  const turns = turnsOf([lastOf(ring), ...ring, ring[0]]);
  return ring.filter((_, i) => i === 0 || Math.abs(turns[i]) >= 1e-9);
}
