import { tooLarge } from "../decode.ts";
import { boxAround, type Chord, chordsOf, halves, indexOf } from "./chords.ts";
import type { Curve } from "./drawing.ts";
import { between, crossing, distance, footOn, minus, type Point, turn } from "./plane.ts";
import { endOf, isLine, nearestOn, pointAt, type Segment, startOf } from "./segments.ts";

export interface Cut {
  t: number;
  point: Point;
}

export interface Contacts {
  /** The curves that each one touches or crosses, perhaps itself among them. */
  touching: Map<Curve, Set<Curve>>;
  /** Where those contacts lie on each segment. */
  cuts: Map<Segment, Cut[]>;
}

/** A place where two flat chords are within the tolerance: at s on the first, and t on the other. */
interface Hit {
  chord: Chord;
  s: number;
  t: number;
  gap: number;
}

/** A chord with its place in the drawing. */
interface Placed {
  chord: Chord;
  curve: Curve;
  /** The length of the curve before it, and with it. */
  before: number;
  after: number;
}

/** Comparisons of chords that a drawing may cost, apart from 100 for each chord. */
const spareWork = 3e6;
/** What a hit costs, in comparisons. */
const hitWork = 50;

export function append<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

function closest({ a, b }: Chord, { a: c, b: d }: Chord): [s: number, t: number, gap: number] {
  const crossed = crossing(a, b, c, d);
  if (crossed) return [...crossed, 0];
  const ends = [0, footOn(c, d, a), 1, footOn(c, d, b), footOn(a, b, c), 0, footOn(a, b, d), 1];
  let best: [number, number, number] = [0, 0, Infinity];
  for (let i = 0; i < 8; i += 2) {
    const gap = distance(between(a, b, ends[i]), between(c, d, ends[i + 1]));
    if (gap < best[2]) best = [ends[i], ends[i + 1], gap];
  }
  return best;
}

/** A quick test for chords whose boxes overlap: whether one lies well to one side of the other. */
function liesBeside({ a, b, bulge }: Chord, other: Chord, tolerance: number): boolean {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const margin = (bulge + other.bulge + tolerance) * Math.sqrt(dx * dx + dy * dy);
  const first = dx * (other.a[1] - a[1]) - dy * (other.a[0] - a[0]);
  const second = dx * (other.b[1] - a[1]) - dy * (other.b[0] - a[0]);
  return Math.min(first, second) > margin || Math.max(first, second) < -margin;
}

function areAlike(first: Segment, second: Segment, tolerance: number): boolean {
  const agree = (at: (t: number) => number): boolean =>
    [0.3, 0, 0.6, 1].every((t) => distance(pointAt(first, t), pointAt(second, at(t))) <= tolerance);
  return first !== second && (agree((t) => t) || agree((t) => 1 - t));
}

/** Whether a line doubles back over the one before it. */
function foldsBack(first: Chord, second: Chord, tolerance: number): boolean {
  const liesOn = ({ a, b }: Chord, point: Point, joint: Point): boolean =>
    distance(between(a, b, footOn(a, b, point)), point) <= tolerance &&
    distance(point, joint) > 4 * tolerance;
  if (!isLine(first.segment) || !isLine(second.segment)) return false;
  return liesOn(first, second.b, first.b) || liesOn(second, first.a, second.a);
}

/** Each end that lies on the other segment cuts it. Any other run of hits is one crossing or touch. */
function cutsFrom(hits: Hit[], first: Segment, second: Segment, tolerance: number): [Cut, Cut][] {
  const cuts: [Cut, Cut][] = [];
  for (const t of first === second ? [] : [0, 1]) {
    const [own, other] = [first, second].map((segment) => ({ t, point: pointAt(segment, t) }));
    const [onSecond, onFirst] = [nearestOn(second, own.point), nearestOn(first, other.point)];
    if (onSecond.gap <= tolerance) cuts.push([own, { ...own, t: onSecond.t }]);
    if (onFirst.gap <= tolerance) cuts.push([{ ...other, t: onFirst.t }, other]);
  }
  const runs: { from: number; to: number; best: Hit }[] = [];
  for (const hit of hits.sort((a, b) => a.chord.from - b.chord.from)) {
    const run = runs.at(-1);
    const { from, to } = hit.chord;
    if (!run || from > run.to) runs.push({ from, to, best: hit });
    else Object.assign(run, { to: Math.max(to, run.to) }, hit.gap < run.best.gap && { best: hit });
  }
  const atEnds = cuts.map(([{ t }]) => t);
  for (const { best } of runs.filter(({ from, to }) => !atEnds.some((t) => from <= t && t <= to))) {
    const point = pointAt(first, best.s);
    cuts.push([
      { t: best.s, point },
      { t: best.t, point },
    ]);
  }
  return cuts;
}

function placeChords(curves: Curve[]): { placed: Placed[]; lengths: Map<Curve, number> } {
  const placed: Placed[] = [];
  const lengths = new Map<Curve, number>();
  for (const curve of curves) {
    let after = 0;
    for (const chord of curve.segments.flatMap(chordsOf)) {
      const before = after;
      after += distance(chord.a, chord.b);
      placed.push({ chord, curve, before, after });
    }
    lengths.set(curve, after);
  }
  return { placed, lengths };
}

/** Finds where curves come within the tolerance of each other, or of themselves. */
export function findContacts(curves: Curve[], tolerance: number): Contacts {
  const contacts: Contacts = { touching: new Map(), cuts: new Map() };
  const { placed, lengths } = placeChords(curves);
  if (placed.length === 0) return contacts;
  let work = spareWork + 100 * placed.length;
  const spend = (amount: number): void => {
    work -= amount;
    if (work > 0) return;
    throw tooLarge(
      "The file's curves lie over one another too often to be sorted out. Remove hatching and copies, or choose `layers` (--layers).",
      { related: ["layers"] },
    );
  };

  const hits = new Map<Segment, Map<Segment, Hit[]>>();
  /** Halves the chords until they are flat. The first of the two is never a line beside a curve. */
  const compare = (first: Chord, second: Chord): boolean => {
    spend(2);
    const [s, t, gap] = closest(first, second);
    if (gap > first.bulge + second.bulge + tolerance) return false;
    if (Math.max(first.bulge, second.bulge) > tolerance / 8) {
      const found =
        first.bulge >= second.bulge
          ? halves(first).map((half) => compare(half, second))
          : halves(second).map((half) => compare(first, half));
      return found.includes(true);
    }
    spend(hitWork);
    const along = ({ from, to }: Chord, share: number): number => from + share * (to - from);
    const own = hits.get(first.segment) ?? new Map<Segment, Hit[]>();
    append(own, second.segment, { chord: first, s: along(first, s), t: along(second, t), gap });
    hits.set(first.segment, own);
    return true;
  };

  /** Neighbours share their joint, and can meet again only if they turn right back there. */
  const meetPastJoint = (a: Chord, b: Chord): boolean => {
    if (isLine(a.segment) && isLine(b.segment)) return foldsBack(a, b, tolerance) && compare(a, b);
    if (Math.abs(turn(minus(a.b, a.a), minus(b.b, b.a))) < 2.3) return false;
    const [curved, other, jointSide] = isLine(a.segment) ? [b, a, 0] : [a, b, 1];
    let isMet = false;
    for (
      let near = curved, level = 0;
      level < 5 && distance(near.a, near.b) > 100 * tolerance;
      level++
    ) {
      const parts = halves(near);
      isMet = compare(parts[1 - jointSide], other) || isMet;
      near = parts[jointSide];
    }
    return isMet;
  };

  const meet = (first: Placed, second: Placed): boolean => {
    const [a, b] = [first.chord, second.chord];
    if (first.curve === second.curve) {
      // The fit of a table's points judges for itself whether they cross.
      if (first.curve.samples) return false;
      const length = first.curve.closed ? (lengths.get(first.curve) as number) : Infinity;
      if (second.before - first.after < 4 * tolerance) {
        return meetPastJoint(a, b);
      }
      if (length - second.after + first.before < 4 * tolerance) {
        return meetPastJoint(b, a);
      }
    }
    spend(1);
    const sharesAnEnd = [startOf(b.segment), endOf(b.segment)].some(
      (end) => distance(startOf(a.segment), end) <= tolerance,
    );
    if (sharesAnEnd && areAlike(a.segment, b.segment, tolerance)) return true;
    return isLine(a.segment) && !isLine(b.segment) ? compare(b, a) : compare(a, b);
  };

  const boxes = placed.map(({ chord }) => boxAround(chord, tolerance));
  const index = indexOf(boxes);
  const touch = (curve: Curve, other: Curve): unknown =>
    contacts.touching.set(curve, (contacts.touching.get(curve) ?? new Set<Curve>()).add(other));
  for (const [i, first] of placed.entries()) {
    const near = index.search(...boxes[i]);
    spend(near.length / 6);
    for (const j of near) {
      if (j <= i || liesBeside(first.chord, placed[j].chord, tolerance)) continue;
      if (!meet(first, placed[j])) continue;
      touch(first.curve, placed[j].curve);
      touch(placed[j].curve, first.curve);
    }
  }
  for (const [first, others] of hits) {
    for (const [second, list] of others) {
      for (const [own, other] of cutsFrom(list, first, second, tolerance)) {
        append(contacts.cuts, first, own);
        append(contacts.cuts, second, other);
      }
    }
  }
  return contacts;
}
