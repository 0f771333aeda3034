import { limits } from "../../limits.ts";
import { show } from "../../validation/messages.ts";
import { fileError } from "../decode.ts";
import type { Drawing } from "../drawing/drawing.ts";
import { distance, type Point, sizeOf } from "../drawing/plane.ts";
import type { Reading } from "./columns.ts";
import type { Sheet } from "./header.ts";
import { type Cell, isNumber, missing, roughValue, spelling, toNumbers } from "./numbers.ts";
import { longestStep } from "./rings.ts";
import { type Row, semicolons, type Table, tooManyPoints } from "./table.ts";

/** Consecutive rows of points. */
export interface Block {
  points: Point[];
  /** Where it starts, for messages. */
  name: string;
  /** What parts it from the block before: a gap, a row that marks a break, or words. */
  after: "gap" | "mark" | "words";
  /** The error to give if that row turns out to be a damaged point. */
  fault?: () => Error;
  /** One for each point, where the file is a table. */
  rows?: Row[];
}

function notANumber(row: Row, column: number, axis: string): Error {
  const found = row.cells[column] ? `${show(row.cells[column])}, which is not a number` : "missing";
  return fileError(
    `Line ${row.number}: ${axis} (column ${column + 1}) is ${found}. Correct the line or remove it.`,
  );
}

/** The x and y of each row, which must all be numbers. */
export function pointsIn(rows: Row[], columns: number[], { separator }: Table): Point[] {
  if (rows.length > limits.maxOutlinePoints) throw tooManyPoints();
  const cells = rows.flatMap((row) =>
    columns.map((column, axis): Cell => {
      const text = spelling(row.cells[column]);
      if (text === undefined) throw notANumber(row, column, "xy"[axis]);
      return { text, line: row.number };
    }),
  );
  const values = toNumbers(cells, separator === semicolons ? "," : ".");
  return rows.map((_, i) => [values[2 * i], values[2 * i + 1]]);
}

const wordsIn = ({ cells }: Row): number =>
  cells
    .slice(0, 100)
    .join(" ")
    .match(/(?<![\d.])\p{L}{2,}/gu)?.length ?? 0;

/** As a spreadsheet has under its rows. */
export const isTotal = ({ cells }: Row): boolean =>
  cells.slice(0, 4).some((cell) => /^(?:(?:grand )?total|sum|mean|average|min|max):?$/i.test(cell));

/** Whether a line above or below the points is a point with a fault, and not a title or a note. */
function isDamagedPoint(row: Row, neighbour: Row, { columns: [x, y], header }: Reading): boolean {
  const pair = [row.cells[x], row.cells[y]];
  const isPointLike = (cell?: string): boolean => /\d[.,]\d/.test(cell ?? "");
  if (pair.every((cell) => cell && missing.test(cell))) return false;
  if (wordsIn(row) > wordsIn(neighbour) + 1) return false;
  if (row.cells.length === 1) return isPointLike(row.cells[0]) && /^[-+]?\d/.test(row.cells[0]);
  const whole = pair.findIndex(isNumber);
  if (whole < 0) return false;
  const isBelow = row.number > neighbour.number;
  if (isBelow && row.followsGap && wordsIn(row) > wordsIn(neighbour)) return false;
  const isDesignation =
    /^\d\d+$/.test(pair[0]) && /^\p{L}{3}/u.test(pair[1]) && !missing.test(pair[1]);
  if (!isBelow && !header && isDesignation && isPointLike(neighbour.text)) return false;
  // Only a title, above any header, may be a word and a number, as in "NACA 0012".
  if (whole === 0 || header || isBelow) return true;
  const decimals = (cell: string): number => /[.,](\d+)/.exec(cell)?.[1].length ?? 0;
  const own = decimals(pair[1]);
  const isAlike = own > 1 && own === decimals(neighbour.cells[y] ?? "");
  const broken = pair[0] ?? "";
  const holdsNumber = isPointLike(broken) || /(?:^|\s)-?\d/.test(broken);
  return isAlike || holdsNumber || missing.test(broken);
}

/** The rows from the first point to the last, with any damaged point next to those. */
export function bodyOf({ table }: Sheet, reading: Reading): Row[] {
  const { columns, header } = reading;
  const isPoint = ({ cells }: Row): boolean => columns.every((column) => isNumber(cells[column]));
  const body = table.rows.filter(({ number }) => number > (header?.line.number ?? 0));
  const first = Math.max(body.findIndex(isPoint), 0);
  const last = Math.max(body.findLastIndex(isPoint), first);
  const isCount = (i: number): boolean => {
    const { cells } = body[i];
    const isBare =
      cells.filter(Boolean).length < 3 && !cells.some((cell) => cell && missing.test(cell));
    return (
      isBare && (!header || i > last) && columns.some((c) => cells[c] === `${last - first + 1}`)
    );
  };
  const belongs = (i: number, neighbour: number): number =>
    Number(i in body && !isCount(i) && isDamagedPoint(body[i], body[neighbour], reading));
  const rows = body.slice(first - belongs(first - 1, first), last + 1 + belongs(last + 1, last));
  // Above an index, pandas names unnamed columns 0 and 1.
  return /^,0,1(?:,2)?$/.test(rows[0]?.cells.join(",")) ? rows.slice(1) : rows;
}

/** What the row at `i`, which starts a block and is all numbers, holds if it is no point. */
function preambleAt(i: number, rows: Row[], points: Point[], sheet: Sheet): string | undefined {
  const [row, next] = [rows[i], rows[i + 1]];
  const countIn = ({ cells }: Row): number => cells.slice(0, 1000).filter(isNumber).length;
  if (rows.length - i < 5) return undefined;
  if (countIn(row) > Math.max(sheet.numeric.length, 3) && countIn(next) < countIn(row))
    return "the limits of a domain";
  const [first, second] = points[i];
  if (!Number.isInteger(first) || !Number.isInteger(second) || first < 0 || second < 0)
    return undefined;
  const below = rows.length - i - 1;
  const sample = points.slice(i + 1, i + 2000).filter(([x]) => !Number.isNaN(x));
  const size = sizeOf(sample);
  const isFarOff = sizeOf([points[i], ...sample]) > 2 * size;
  const isUnlike = isFarOff || next.followsGap || sample.some(([x]) => !Number.isInteger(x));
  const endsBlock = (count: number): boolean =>
    count === below || rows[i + 1 + count]?.followsGap === true;
  if (first > 3 && second <= 3 && isUnlike && (first === below || (isFarOff && endsBlock(first))))
    return "a count of points";
  if (first > 2 && second > 2) {
    const restarts = first < below && distance(points[i + 1], points[i + 1 + first]) < size / 20;
    const isNear = Math.abs(first + second - below) < 4 || next.followsGap;
    if ((endsBlock(first + second) && restarts) || (isNear && isFarOff))
      return "the counts of points on two surfaces";
  }
  if (i > 0 || rows.length < 8 || !/^0,1(?:,2)?$/.test(row.cells.join(","))) return undefined;
  // pandas names unnamed columns 0 and 1. That row is no point if it lies far off the outline.
  const [start, end] = [points[1], points[points.length - 1]];
  const detour = distance(points[0], start) + distance(points[0], end) - distance(start, end);
  return detour > 2 * longestStep(sample) ? "the numbers of the columns" : undefined;
}

/** Without notes above and below that happen to start with numbers, as "12 03 2024 revised" does. */
function withoutNotes(rows: Row[], columns: number[], drawing: Drawing): Row[] {
  if (rows.length < 12) return rows;
  const roughPoint = ({ cells }: Row): Point => [
    roughValue(cells[columns[0]]),
    roughValue(cells[columns[1]]),
  ];
  const typical = wordsIn(rows[Math.floor(rows.length / 2)]);
  const isAlone = (row: Row): boolean =>
    row === rows.at(-1) && row.followsGap === true && !rows.at(-2)?.followsGap;
  const suspects = [...rows.slice(0, 3), ...rows.slice(-3)].filter(
    (row) => wordsIn(row) > typical || isAlone(row),
  );
  if (suspects.length === 0) return rows;
  const inner = rows
    .slice(3, -3)
    .map(roughPoint)
    .filter((point) => point.every(Number.isFinite));
  const notes = suspects.filter(
    (row) => isTotal(row) || sizeOf([roughPoint(row), ...inner]) > 3 * sizeOf(inner),
  );
  for (const { number, text } of notes)
    drawing.note("Left out as notes", `line ${number} (${show(text)})`);
  const kept = rows.filter((row) => !notes.includes(row));
  const isPoint = (row: Row): boolean => roughPoint(row).every(Number.isFinite);
  return notes.length > 0
    ? kept.slice(kept.findIndex(isPoint), kept.findLastIndex(isPoint) + 1)
    : rows;
}

/** A mesh lists its elements, in whole numbers, under its nodes. */
function withoutElements(blocks: Block[], drawing: Drawing): Block[] {
  const isWhole = ({ points }: Block): boolean =>
    points.every((point) => point.every((value) => Number.isInteger(value) && value >= 0));
  const isChain = ({ points }: Block): boolean =>
    points.length > 8 && points.slice(1).every(([x], i) => x === points[i][1]);
  return blocks.filter((block, i) => {
    if (i === 0 || !isChain(block) || !isWhole(block)) return true;
    drawing.note("Left out as a list of elements", block.name);
    return false;
  });
}

/** The table's points in two of its columns, parted wherever anything stands between them. */
export function blocksOf(sheet: Sheet, reading: Reading, drawing: Drawing): Block[] {
  const { columns } = reading;
  const rows = withoutNotes(bodyOf(sheet, reading), columns, drawing);
  const breaks = rows.map((row, i): Block["after"] | undefined => {
    const [x, y] = columns.map((column) => row.cells[column] ?? "");
    if (i === 0 || i === rows.length - 1 || (isNumber(x) && isNumber(y))) return undefined;
    if (missing.test(x) && missing.test(y) && row.cells.length > 1) return "mark";
    const isTitle = !/^[-+]?[.,]?\d/.test(x) && !/^[-+]?\d*[.,]\d+$/.test(y);
    const isCount = row.cells.length === 1 && /^\d+$/.test(row.cells[0]);
    return isTitle || isCount || wordsIn(row) > wordsIn(rows[i - 1]) + 1 ? "words" : undefined;
  });
  const found = pointsIn(
    rows.filter((_, i) => !breaks[i]),
    columns,
    sheet.table,
  ).values();
  const points = breaks.map((kind): Point => (kind ? [NaN, NaN] : (found.next().value as Point)));
  // MSES parts its elements by 999 999.
  const isMark = ([x, y]: Point): boolean => x === y && /^-?999+(?:\.9+)?$/.test(`${x}`);
  const hasMarks = points.every((point) => isMark(point) || !(Math.hypot(...point) > 900));
  const standsOut = (i: number): boolean =>
    [-1, 1].every((side) => {
      const [near, far] = [points[i + side], points[i + 2 * side]];
      return far !== undefined && distance(points[i], near) > 4 * distance(near, far);
    });

  const blocks: Block[] = [];
  let before: Pick<Block, "after" | "fault"> | undefined = { after: "gap" };
  let hasPreambles = false;
  for (const [i, row] of rows.entries()) {
    const kind =
      breaks[i] ?? (isMark(points[i]) && (hasMarks || standsOut(i)) ? "mark" : undefined);
    if (kind) {
      const axis = Number(isNumber(row.cells[columns[0]]));
      const fault = (): Error => notANumber(row, columns[axis], "xy"[axis]);
      before = row.followsGap
        ? { after: "gap" }
        : (before ?? { after: kind, fault: breaks[i] && fault });
      continue;
    }
    before ??= row.followsGap ? { after: "gap" } : undefined;
    const mayOpen = blocks.length === 0 || (hasPreambles && blocks.length < 1000);
    const preamble = before && mayOpen ? preambleAt(i, rows, points, sheet) : undefined;
    if (preamble) {
      hasPreambles = true;
      drawing.note(`Left out as ${preamble}`, `line ${row.number} (${show(row.text.trim())})`);
      continue;
    }
    if (before)
      blocks.push({ ...before, points: [], rows: [], name: `the points from line ${row.number}` });
    before = undefined;
    blocks[blocks.length - 1].points.push(points[i]);
    blocks[blocks.length - 1].rows?.push(row);
  }
  return withoutElements(blocks, drawing);
}
