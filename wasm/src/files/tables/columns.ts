import { show } from "../../validation/messages.ts";
import { ambiguous, type Drawing } from "../drawing/drawing.ts";
import { planeName, planeOf } from "../drawing/space.ts";
import {
  type Column,
  chooseColumns,
  columnNames,
  findChosen,
  findNamed,
  type Header,
  headersOf,
  isRising,
  type Named,
  refuseCutNumbers,
  type Sheet,
  severalColumns,
  valuesIn,
} from "./header.ts";
import { isNumber, roughValue } from "./numbers.ts";

export interface Reading {
  /** x and y; or x, upper and lower; or x and y of one surface, and then of the other. */
  columns: number[];
  header?: Header;
}

const largest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);
const spanOf = (values: number[]): number =>
  largest(values) + largest(values.map((value) => -value));

export const isConstant = (values: number[]): boolean => values.every((v) => v === values[0]);

function rowsOf({ data }: Sheet, columns: number[]): number[][] {
  const rows = data.map(({ cells }) => columns.map((column) => roughValue(cells[column])));
  return rows.filter((row) => row.every(Number.isFinite));
}

/** Whether x runs one way, with one surface above the other, and both meeting at an end. */
function areSurfaces(sheet: Sheet, columns: number[]): boolean {
  if (columns.length < 3 || columns.length > 4) return false;
  const rows = rowsOf(sheet, columns.length === 3 ? columns.toSpliced(2, 0, columns[0]) : columns);
  if (rows.length < 4 || rows.every((row, i) => row[0] === rows[0][0] + i && row[0] % 1 === 0))
    return false;
  const chord = spanOf(rows.map((row) => row[0]));
  const travel = rows.slice(1).reduce((sum, row, i) => sum + Math.abs(row[0] - rows[i][0]), 0);
  const gaps = rows.map((row) => row[1] - row[3]);
  const thickness = spanOf([0, ...gaps]);
  const ends = [gaps[0], gaps[gaps.length - 1]].map((gap) => Math.abs(gap) / thickness);
  return (
    travel < 1.05 * chord &&
    rows.every((row) => Math.abs(row[0] - row[2]) < chord / 5) &&
    [1, -1].some((sign) => gaps.every((gap) => sign * gap >= -1e-3 * thickness)) &&
    Math.min(...ends) < 0.05 &&
    Math.max(...ends) < 0.6
  );
}

/** As in "x/c, yu/c, yl/c" and "x_upper, y_upper, x_lower, y_lower". */
function namedSurfaces(sheet: Sheet): Reading | undefined {
  for (const header of headersOf(sheet)) {
    const { names } = header;
    if (names.length !== sheet.width || names.some((name) => /^y(?:\/c)?$/i.test(name))) continue;
    const named = (pattern: RegExp): number[] =>
      sheet.numeric.filter((c) => pattern.test(names[c]));
    const uppers = named(/upper|top|suction|extrados|^[xyz]_?up?\b/i);
    const lowers = named(/lower|bottom|pressure.side|intrados|^[xyz]_?l(?:ow?)?\b/i);
    const [x] = named(/^x|station/i).filter((c) => !uppers.includes(c) && !lowers.includes(c));
    if (uppers.length !== lowers.length) continue;
    if (uppers.length === 1 && x !== undefined)
      return { columns: [x, ...uppers, ...lowers], header };
    const xFirst = (pair: number[]): number[] =>
      /^x/i.test(names[pair[1]]) ? pair.reverse() : pair;
    if (uppers.length === 2) return { columns: [...xFirst(uppers), ...xFirst(lowers)], header };
  }
  return undefined;
}

function fromNames(sheet: Sheet, named: Named, drawing: Drawing): Reading {
  const { header, axes } = named;
  const present = [0, 1, 2].filter((axis) => axes[axis].length > 0);
  if (present.slice(0, 2).some((axis) => axes[axis].length > 1)) {
    const columns = present
      .slice(0, 2)
      .flatMap((axis) => axes[axis])
      .sort((a, b) => a - b);
    if (!areSurfaces(sheet, columns)) throw severalColumns(named);
    return noted({ columns, header }, sheet, drawing);
  }
  const all = present.map((axis) => axes[axis][0]);
  const plane = all.length === 3 ? planeOf(rowsOf(sheet, all)) : present;
  const columns = (plane ?? [0, 1]).map((axis) => axes[axis][0]);
  if (!plane) {
    drawing.guess(
      "columns",
      `x, y and z all vary. The outline is seen along z, in ${columnNames(columns, header)}; for another view, ${chooseColumns}.`,
    );
  } else if (plane[1] === 2) {
    drawing.guess(
      "columns",
      `The points lie in the ${planeName(plane)} plane, so ${columnNames(columns, header)} were read as x and y.`,
    );
  }
  return { columns, header };
}

function noted(reading: Reading, { numeric }: Sheet, drawing: Drawing): Reading {
  const { columns, header } = reading;
  const meaning = ["x and y", "x and the two surfaces", "x and y of two surfaces"][
    columns.length - 2
  ];
  const others = numeric.filter((column) => !columns.includes(column));
  const rest = others.length > 0 ? `, and left out ${columnNames(others, header)}` : "";
  drawing.guess(
    "columns",
    `Read ${columnNames(columns, header)} as ${meaning}${rest}. If that is wrong, ${chooseColumns}.`,
  );
  return reading;
}

export function twoReadings(first: number[], second: number[]): Error {
  return ambiguous(
    "columns",
    `x and y may be in ${columnNames(first)}, or in ${columnNames(second)}. Name them x and y in a header, or ${chooseColumns}.`,
  );
}

/** Passes by columns that are constant, number the rows or hold normals, and tries the rest. */
function fromValues(
  sheet: Sheet,
  isOutline: (columns: number[]) => boolean,
  drawing: Drawing,
): number[] {
  let candidates = sheet.numeric.slice(0, 16);
  const values = new Map(candidates.map((column) => [column, valuesIn(sheet, column)]));
  const isWhole = (list: number[]): boolean => list.every(Number.isInteger);
  const hasDecimals = [...values.values()].filter((list) => !isWhole(list)).length > 1;
  // Beside decimals, whole numbers count nodes, in any order, or are labels.
  const isLabel = (list: number[]): boolean => hasDecimals && list.length > 8 && isWhole(list);
  for (const isNoCoordinate of [isConstant, isRising, isLabel]) {
    if (areSurfaces(sheet, candidates)) return candidates;
    for (const column of candidates) {
      if (candidates.length > 2 && isNoCoordinate(values.get(column) as number[])) {
        candidates = candidates.filter((other) => other !== column);
        if (areSurfaces(sheet, candidates)) return candidates;
      }
    }
  }
  if (candidates.length === 2) return candidates;

  const isNormal = (pair: number[]): boolean =>
    rowsOf(sheet, pair).every((row) => Math.abs(Math.hypot(...row) - 1) < 2e-3);
  const pairsOf = (columns: number[]): number[][] =>
    columns.slice(1, 8).map((y, i) => [columns[i], y]);
  const normals = candidates.length > 3 ? (pairsOf(candidates).findLast(isNormal) ?? []) : [];
  candidates = candidates.filter((column) => !normals.includes(column));
  const [first = candidates.slice(0, 2), ...others] = pairsOf(candidates).filter(isOutline);
  const rival = others.find(([x]) => !first.includes(x));
  if (rival) throw twoReadings(first, rival);
  // By custom the coordinates come first, and a value along the outline after them.
  for (const pair of others) drawing.note("These would also make an outline", columnNames(pair));
  return first;
}

function refusePolar(sheet: Sheet): void {
  for (const { line, names } of headersOf(sheet)) {
    const has = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
    if (names.length !== sheet.width || !has(/^(?:r|rho|radius)(?![a-z])/i)) continue;
    if (!has(/^(?:theta|phi|angle|deg|θ|φ)/i)) continue;
    throw ambiguous(
      "columns",
      `Line ${line.number}: ${show(line.text)} names polar coordinates. Convert them to x and y, or ${chooseColumns}.`,
    );
  }
}

/** For a table whose header, if any, does not name its coordinates. */
export function findUnnamed(sheet: Sheet, guess: () => number[], drawing: Drawing): Reading {
  refusePolar(sheet);
  const { numeric, data } = sheet;
  refuseCutNumbers(sheet, numeric.slice(0, 2));
  if (numeric.length > 2) return noted({ columns: guess() }, sheet, drawing);
  // Where a column has too many gaps to count, its first gap is what the user must hear of.
  const inFirstRow = data[0].cells.flatMap((cell, i) => (isNumber(cell) ? [i] : []));
  return { columns: numeric.length === 2 ? numeric : inFirstRow.slice(0, 2) };
}

/** Finds an outline's columns by the user's choice, by their names, or else by their values. */
export function findColumns(
  sheet: Sheet,
  chosen: Column[] | undefined,
  isOutline: (columns: number[]) => boolean,
  drawing: Drawing,
): Reading {
  if (chosen) return findChosen(sheet, chosen);
  const surfaces = namedSurfaces(sheet);
  if (surfaces) return surfaces;
  const named = findNamed(sheet);
  if (!named) return findUnnamed(sheet, () => fromValues(sheet, isOutline, drawing), drawing);
  const reading = fromNames(sheet, named, drawing);
  refuseCutNumbers(sheet, reading.columns, reading.header);
  return reading;
}
