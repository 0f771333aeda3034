import { show } from "../../validation/messages.ts";
import type { Drawing } from "../drawing/drawing.ts";
import type { Point } from "../drawing/plane.ts";
import { bodyOf, isTotal, pointsIn } from "./blocks.ts";
import { findUnnamed, isConstant, type Reading, twoReadings } from "./columns.ts";
import {
  type Column,
  columnNames,
  findChosen,
  findNamed,
  refuseCutNumbers,
  type Sheet,
  severalColumns,
  sheetOf,
  valuesIn,
} from "./header.ts";
import { isNumber, missing } from "./numbers.ts";
import { readTable } from "./table.ts";
import { upright } from "./transpose.ts";

/** Receivers often lie on a line, so a constant or rising column may well be a coordinate. */
function fromValues(sheet: Sheet): number[] {
  const [first, second, third] = sheet.numeric;
  const [a, b, c] = [first, second, third].map((column) => valuesIn(sheet, column));
  const counts =
    a.length > 1 && a.every((value, i) => value === a[0] + i && Number.isInteger(value));
  const countsFromStart = counts && (a[0] === 0 || a[0] === 1);
  if (sheet.numeric.length === 3 && c.every((value) => value === 0)) return [first, second];
  if (countsFromStart && (!isConstant(c) || sheet.numeric.length > 3)) return [second, third];
  if (countsFromStart || ((counts || isConstant(a)) && !isConstant(c)))
    throw twoReadings([first, second], [second, third]);
  if (isConstant(b) && !isConstant(c)) throw twoReadings([first, second], [first, third]);
  return [first, second];
}

function findColumns(sheet: Sheet, drawing: Drawing): Reading {
  const named = findNamed(sheet);
  if (!named) return findUnnamed(sheet, () => fromValues(sheet), drawing);
  const { header, axes } = named;
  const [xs, ys, zs] = axes.filter((columns) => columns.length > 0);
  if (xs.length + ys.length > 2) throw severalColumns(named);
  const columns = [xs[0], ys[0]];
  if (zs && !isConstant(valuesIn(sheet, zs[0]))) {
    const level = columns.findLastIndex((column) => isConstant(valuesIn(sheet, column)));
    if (level >= 0) throw twoReadings(columns, [columns[1 - level], zs[0]]);
    drawing.note(`z varies, in ${columnNames([zs[0]], header)}, and was left out.`);
  } else if (axes[2].includes(ys[0])) {
    drawing.note(`Read ${columnNames(columns, header)} as x and y.`);
  }
  refuseCutNumbers(sheet, columns, header);
  return { columns, header };
}

/** One point for every row of numbers, in the file's order. */
export function readReceiverTable(
  text: string,
  chosen: Column[] | undefined,
  drawing: Drawing,
): Point[] {
  const sheet = sheetOf(upright(readTable(text), drawing));
  const reading = chosen ? findChosen(sheet, chosen) : findColumns(sheet, drawing);
  const { columns, header } = reading;
  const body = new Set(bodyOf(sheet, reading));
  const rows = sheet.table.rows.filter((row) => {
    const pair = columns.map((column) => row.cells[column] ?? "");
    const isLost = pair.every((cell) => cell !== "" && cell !== "-" && missing.test(cell));
    if (body.has(row) || (isLost && row.number > (header?.line.number ?? 0))) return true;
    if (pair.some(isNumber))
      drawing.note("Not taken for receivers", `line ${row.number} (${show(row.text)})`);
    return false;
  });
  for (const { number, text } of rows.slice(-4).filter(isTotal)) {
    drawing.note(
      "Taken for receivers, though they look like totals",
      `line ${number} (${show(text)})`,
    );
  }
  return pointsIn(rows, columns, sheet.table);
}
