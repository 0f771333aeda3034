import type { Drawing } from "../drawing/drawing.ts";
import { boxOf, brief, distance, type Point, place, sizeOf } from "../drawing/plane.ts";
import type { Block } from "./blocks.ts";
import {
  endGap,
  hasBluntEdge,
  isRing,
  isSame,
  lastOf,
  longestStep,
  nearlyCloses,
  selfCrossing,
} from "./rings.ts";

/** One outline or open curve of a table. */
export interface Run {
  points: Point[];
  name: string;
  closed: boolean;
}

function cutAt(block: Block, starts: number[]): Block[] {
  return [0, ...starts].map((start, i) => {
    const rows = block.rows?.slice(start, starts[i]);
    const points = block.points.slice(start, starts[i]);
    const name = rows
      ? `the points from line ${rows[0].number}`
      : `the points from number ${start + 1}`;
    return i === 0 ? { ...block, points, rows } : { points, rows, name, after: "mark" };
  });
}

/** Outlines may follow each other with no break, if each returns to its start or has its own label. */
function partRings(block: Block, columns: number[]): Block[] {
  const { points, rows = [] } = block;
  const returns: number[] = [];
  for (let start = 0, i = 3; i < points.length - 3; i++) {
    if (i - start > 2 && isSame(points[i], points[start]) && !isSame(points[i], points[i - 1])) {
      start = i + 1;
      returns.push(start);
    }
  }
  const others = [...(rows[0]?.cells.keys() ?? [])]
    .slice(0, 16)
    .filter((c) => !columns.includes(c));
  const changes = others.map((column) =>
    rows.flatMap((row, i) => (i > 0 && row.cells[column] !== rows[i - 1].cells[column] ? [i] : [])),
  );
  for (const starts of [returns, ...changes]) {
    if (starts.length === 0 || 3 * starts.length > points.length) continue;
    const parts = cutAt(block, starts);
    if (parts.every((part) => isRing(part.points))) return parts;
  }
  return [block];
}

/** Two surfaces that are listed the same way have one leap between them, across the whole chord. */
function partSurfaces(block: Block): Block[] {
  const { points } = block;
  const [xMin, , xMax] = boxOf(points);
  const chord = xMax - xMin;
  const leaps = points.flatMap(([x], i) =>
    i > 0 && Math.abs(x - points[i - 1][0]) > 0.8 * chord ? [i] : [],
  );
  if (leaps.length !== 1 || leaps[0] < 4 || points.length - leaps[0] < 4) return [block];
  const parts = cutAt(block, leaps);
  const runsAcross = ({ points }: Block): boolean => {
    const travel = points.slice(1).reduce((sum, [x], i) => sum + Math.abs(x - points[i][0]), 0);
    return Math.abs(lastOf(points)[0] - points[0][0]) > Math.max(0.8 * chord, 0.9 * travel);
  };
  return parts.every(runsAcross) ? parts : [block];
}

function extend(points: Point[], more: Point[]): Point[] {
  for (const point of more.slice(Number(isSame(lastOf(points), more[0])))) points.push(point);
  return points;
}

/** Joins two surfaces from one tail round the nose to the other. Only the tail may be blunt. */
function joinSurfaces(first: Point[], second: Point[]): Point[] {
  const [starts, ends] = [distance(first[0], second[0]), distance(lastOf(first), lastOf(second))];
  const bothMeet = Math.max(starts, ends) <= endGap(first) / 30;
  return (bothMeet ? first[0][0] <= lastOf(first)[0] : starts <= ends)
    ? extend(first.toReversed(), second)
    : extend([...first], second.toReversed());
}

/** Two curves that start together and end together, and part in between, unlike parallel screens. */
function areSurfaces(first: Point[], second: Point[]): boolean {
  if (Math.min(first.length, second.length) < 2 || first.length + second.length < 5) return false;
  const gaps = [distance(first[0], second[0]), distance(lastOf(first), lastOf(second))];
  const chord = Math.min(endGap(first), endGap(second));
  const isDense = Math.min(first.length, second.length) > 4;
  const middle = distance(first[first.length >> 1], second[second.length >> 1]);
  return (
    Math.min(...gaps) <= (isDense ? Math.min(chord / 30, middle / 2) : 0) &&
    Math.max(...gaps) < 0.3 * chord
  );
}

/** Whether a block takes up where the points before it left off. */
function continues(points: Point[], next: Point[]): boolean {
  if (points.length === 1 || next.length === 1) return true;
  const leap = distance(lastOf(points), next[0]);
  const step = Math.max(longestStep(points.slice(-3)), longestStep(next.slice(0, 3)));
  return leap === 0 || (points.length + next.length > 4 && leap <= 2.5 * step);
}

/** Rounding can give both surfaces of a sharp edge the same last points. */
function withoutFlatTail(run: Run, drawing: Drawing): Run {
  const { points } = run;
  let count = 0;
  while (count < points.length / 4 && isSame(points[count], points[points.length - 1 - count]))
    count++;
  if (count < 2 || count >= points.length / 4 || isSame(points[0], points[count - 1])) return run;
  const length = brief(distance(points[0], points[count - 1]), 2);
  drawing.note("A tail of no thickness was cut off", `${length} long at ${place(points[0])}`);
  return { ...run, points: points.slice(count - 1, points.length - count + 1) };
}

function runOf({ points, name }: Block, isSection: boolean, drawing: Drawing): Run {
  // A short line that crosses itself once it is closed, by its longest side, is an open one.
  const isZigzag =
    points.length < 12 && endGap(points) > longestStep(points) && selfCrossing(points);
  if (points.length > 2 && nearlyCloses(points) && !isZigzag)
    return withoutFlatTail({ points, name, closed: true }, drawing);
  if (!isSection && !hasBluntEdge(points)) return { points, name, closed: false };
  drawing.note(
    "A blunt edge was closed by a straight side",
    `${brief(endGap(points), 2)} long at ${place(points[0])}`,
  );
  return { points: [...points, points[0]], name, closed: true };
}

/** The two surfaces of one section, from columns side by side. */
export function sectionOf(upper: Block, lower: Block, drawing: Drawing): Run {
  return runOf({ ...upper, points: joinSurfaces(upper.points, lower.points) }, true, drawing);
}

/** Decides which blocks are outlines, which are halves of one, and which only follow an empty row. */
export function assemble(given: Block[], columns: number[], drawing: Drawing): Run[] {
  const blocks = given.flatMap((block) => partRings(block, columns)).flatMap(partSurfaces);
  const runs: Run[] = [];
  let [current] = blocks;
  let isSection = false;
  for (const block of blocks.slice(1)) {
    const [points, next] = [current.points, block.points];
    const isLoneLast = next.length === 1 && block === blocks.at(-1) && points.length > 8;
    if (isLoneLast && isRing(points) && sizeOf([...points, ...next]) > 2 * sizeOf(points)) {
      drawing.note("Left out as a note, being alone and far from the outline", block.name);
      continue;
    }
    const isWhole = isSection || (points.length > 3 && isSame(points[0], lastOf(points)));
    if (!isWhole && areSurfaces(points, next)) {
      drawing.note(
        "Joined as the two surfaces of one section",
        `${current.name} and ${block.name}`,
      );
      current = { ...current, points: joinSurfaces(points, next) };
      isSection = true;
      continue;
    }
    const areRings = isRing(next) && (isWhole || isRing(points));
    const isContinued = !isWhole && !areRings && continues(points, next);
    const isLinked = isContinued && isSame(lastOf(points), next[0]);
    const isSound =
      areRings || (isWhole && next.length > 1) || (block.after === "mark" && !isContinued);
    if (block.fault && !isLinked && !isSound) throw block.fault();
    if (isLinked || (isContinued && block.after === "gap")) {
      extend(points, next);
      continue;
    }
    runs.push(runOf(current, isSection, drawing));
    [current, isSection] = [block, false];
  }
  return current ? [...runs, runOf(current, isSection, drawing)] : runs;
}
