import { limits } from "../../limits.ts";
import { tooLarge } from "../decode.ts";
import { append, findContacts } from "./contacts.ts";
import type { Curve, Drawing } from "./drawing.ts";
import { withoutFrames } from "./frames.ts";
import { edgesOf, groupsOf, lengthOf } from "./graph.ts";
import { join, noteGap, strayNote } from "./join.ts";
import { merge } from "./merge.ts";
import { nest } from "./nesting.ts";
import { boxOf, brief, cross, distance, minus, norm, place, sizeOf } from "./plane.ts";
import { endOf, flatten, isLine, line, type Segment, startOf, withEnds } from "./segments.ts";

/** As shares of the drawing's size: what counts as one point, as a contact, and as a gap to close. */
const sameShare = 1e-9;
const contactShare = 1e-6;
const gapShare = 5e-4;

const endGap = ({ segments }: Curve): number =>
  distance(startOf(segments[0]), endOf(segments[segments.length - 1]));

/** A Bézier curve whose control points lie on one line is a line, however it runs to and fro. */
function asLine(segment: Segment, same: number): Segment {
  if (segment.arc || isLine(segment)) return segment;
  const spokes = segment.points.map((point) => minus(point, startOf(segment)));
  const longest = spokes.reduce((a, b) => (norm(b) > norm(a) ? b : a));
  const isFlat = spokes.every((spoke) => Math.abs(cross(spoke, longest)) <= same * norm(longest));
  return isFlat ? line(startOf(segment), endOf(segment)) : segment;
}

/** Without segments of no length, and with every joint exact. */
function welded(curve: Curve, same: number, drawing: Drawing): Curve[] {
  const kept = curve.segments
    .map((segment) => asLine(segment, same))
    .filter((segment) => lengthOf([segment]) > same);
  if (kept.length === 0) {
    drawing.note("Left out, because they have no length", curve.name);
    return [];
  }
  const closed = curve.closed || endGap(curve) <= same;
  const segments = kept.map((segment, i): Segment => {
    const next = kept[i + 1] ?? (closed ? kept[0] : undefined);
    const gap = next ? distance(endOf(segment), startOf(next)) : 0;
    if (gap > 4 * same) noteGap(drawing, gap, endOf(segment));
    return next && gap > 0 ? withEnds(segment, startOf(segment), startOf(next)) : segment;
  });
  return [{ ...curve, segments, closed }];
}

/** Exact copies are many times cheaper to drop now than to merge. Loops of one area stay together. */
function withoutCopies(loops: Curve[], drawing: Drawing): Curve[] {
  const areas = new Map<object, Curve[]>();
  for (const loop of loops) append(areas, loop.fill ?? loop, loop);
  const seen = new Set<string>();
  return [...areas.values()].flatMap((area) => {
    const key = JSON.stringify(area.map(({ segments, fill }) => [segments, fill]));
    if (seen.size < seen.add(key).size) return area;
    drawing.note("Left out as copies", area[0].name);
    return [];
  });
}

function requireFew(curves: Curve[]): void {
  if (curves.length <= limits.maxObstacles) return;
  throw tooLarge(
    `The file has ${curves.length} outlines, and the limit is ${limits.maxObstacles}. Keep fewer, or choose \`layers\` (--layers).`,
    { value: curves.length, limit: limits.maxObstacles, related: ["layers"] },
  );
}

/** Open curves that meet a loop are left out. Those that meet each other may enclose something. */
function sortOutOpen(curves: Curve[], tolerance: number, drawing: Drawing): Curve[] {
  if (curves.every(({ closed }) => closed)) return curves;
  const { touching, cuts } = findContacts(curves, tolerance);
  const meetsLoop = (curve: Curve): boolean =>
    [...(touching.get(curve) ?? [])].some((c) => c.closed);
  const strays = new Set(curves.filter((curve) => !curve.closed && meetsLoop(curve)));
  for (const { name } of strays) drawing.note(strayNote, name);
  const rest = curves.filter((curve) => !strays.has(curve));
  const isTangled = (curve: Curve): boolean =>
    !curve.closed && [...(touching.get(curve) ?? [])].some((other) => !strays.has(other));
  const tangled = rest.filter(isTangled);
  if (tangled.length === 0) return rest;

  for (const { name } of tangled) drawing.note("Cut where they meet, and joined anew", name);
  const rejoined = join(edgesOf(tangled, 2 * tolerance, cuts), 4 * tolerance, 0, drawing);
  const after = findContacts(rejoined, tolerance).touching;
  // A screen cannot fork. Beside bodies, forks are likely to be marks; alone, the longest stays.
  const hasBodies = [...rest, ...rejoined].some(({ closed }) => closed);
  const kept = new Set<Curve>();
  const lengths = new Map(rejoined.map((curve) => [curve, lengthOf(curve.segments)]));
  for (const [curve] of [...lengths].sort((a, b) => b[1] - a[1])) {
    const met = [...(after.get(curve) ?? [])];
    if (curve.closed || !met.some((other) => hasBodies || kept.has(other))) kept.add(curve);
    else drawing.note(strayNote, curve.name);
  }
  return [...rest.filter((curve) => !isTangled(curve)), ...kept];
}

function noteNearlyClosed(curve: Curve, drawing: Drawing): void {
  const gap = endGap(curve);
  if (curve.closed || gap > lengthOf(curve.segments) / 20) return;
  drawing.note(
    "Read as screens, though they nearly close",
    `${curve.name}, with a gap of ${brief(gap, 2)} at ${place(startOf(curve.segments[0]))}`,
  );
}

/**
 * Makes a scene of a file's curves: loops and screens that neither touch nor cross, with every hole
 * marked. The drawing hears of all that is dropped or joined.
 */
export function tidy(given: Curve[], drawing: Drawing): Curve[] {
  const points = given.flatMap(({ segments }) => flatten(segments));
  const size = sizeOf(points);
  // Far from the origin, rounding alone parts points that were meant to be one.
  const rounding = 1e-14 * Math.max(...boxOf(points).map(Math.abs), 1e-100);
  const same = Math.max(sameShare * size, rounding);
  const tolerance = Math.max(contactShare * size, rounding);

  const whole = given.flatMap((curve) => welded(curve, same, drawing));
  const loose = whole.filter(({ closed }) => !closed);
  const joined = join(edgesOf(loose, same), tolerance, gapShare * size, drawing);
  const found = [
    ...withoutCopies(
      whole.filter(({ closed }) => closed),
      drawing,
    ),
    ...joined,
  ];
  requireFew(found);
  const unframed = drawing.isSheet ? withoutFrames(found, tolerance, drawing) : found;
  const curves = sortOutOpen(unframed, tolerance, drawing);

  const loops = curves.filter(({ closed }) => closed);
  const contacts = findContacts(loops, tolerance);
  const parents = nest(loops, contacts, drawing);
  const met = (curve: Curve): Curve[] =>
    [...(contacts.touching.get(curve) ?? [])].filter((other) => parents.has(other));
  const bounding = loops.filter((loop) => parents.has(loop));
  const outlines = groupsOf(bounding, met).flatMap((group) =>
    met(group[0]).length > 0 ? merge(group, parents, contacts, tolerance, drawing) : group,
  );
  const screens = curves.filter(({ closed }) => !closed);
  for (const screen of screens) noteNearlyClosed(screen, drawing);
  const holes = outlines.filter(({ isHole }) => isHole);
  const scene = [...outlines.filter(({ isHole }) => !isHole), ...holes, ...screens];
  requireFew(scene);
  return scene;
}
