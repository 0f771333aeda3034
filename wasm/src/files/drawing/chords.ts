import Flatbush from "flatbush";
import { type Box, between, boxOf, cross, distance, footOn, minus, type Point } from "./plane.ts";
import { bendOf, chordCount, pointAt, type Segment } from "./segments.ts";

/** Stands for a segment from t = `from` to `to`, which keeps within `bulge` of the side ab. */
export interface Chord {
  segment: Segment;
  from: number;
  to: number;
  a: Point;
  b: Point;
  bulge: number;
}

export function chordsOf(segment: Segment): Chord[] {
  const count = chordCount(segment);
  const bulge = bendOf(segment) / (8 * count ** 2);
  const chords: Chord[] = [];
  for (let i = 0; i < count; i++) {
    const [from, to] = [i / count, (i + 1) / count];
    const a = chords[i - 1]?.b ?? pointAt(segment, 0);
    chords.push({ segment, from, to, a, b: pointAt(segment, to), bulge });
  }
  return chords;
}

export function halves({ segment, from, to, a, b, bulge }: Chord): [Chord, Chord] {
  const t = (from + to) / 2;
  const middle = pointAt(segment, t);
  return [
    { segment, from, to: t, a, b: middle, bulge: bulge / 4 },
    { segment, from: t, to, a: middle, b, bulge: bulge / 4 },
  ];
}

export function boxAround({ a, b, bulge }: Chord, margin = 0): Box {
  const [xMin, yMin, xMax, yMax] = boxOf([a, b]);
  const reach = bulge + margin;
  return [xMin - reach, yMin - reach, xMax + reach, yMax + reach];
}

/** A spatial index of one box or more. */
export function indexOf(boxes: Box[]): Flatbush {
  const index = new Flatbush(boxes.length);
  for (const box of boxes) index.add(...box);
  index.finish();
  return index;
}

/** How often the curve crosses the ray from a point along +x: upwards, less downwards. */
function crossings(chord: Chord, point: Point, depth = 0): number {
  const { a, b, bulge } = chord;
  if (depth < 24 && distance(between(a, b, footOn(a, b, point)), point) < bulge) {
    const [first, second] = halves(chord);
    return crossings(first, point, depth + 1) + crossings(second, point, depth + 1);
  }
  const rise = Number(b[1] > point[1]) - Number(a[1] > point[1]);
  return rise * cross(minus(b, a), minus(point, a)) > 0 ? rise : 0;
}

/** Gives the winding number of a loop about any point. It is exact for arcs and Béziers too. */
export function windingOf(segments: Segment[]): (point: Point) => number {
  let chords: Chord[] | undefined;
  let index: Flatbush | undefined;
  return (point) => {
    chords ??= segments.flatMap(chordsOf);
    const all = chords;
    if (all.length > 32) index ??= indexOf(all.map((chord) => boxAround(chord)));
    const met = index?.search(point[0], point[1], Infinity, point[1]).map((i) => all[i]) ?? all;
    return met.reduce((sum, chord) => sum + crossings(chord, point), 0);
  };
}
