import { show } from "../../validation/messages.ts";
import { fileError } from "../decode.ts";
import type { Drawing } from "../drawing/drawing.ts";
import { hasNumbers } from "./header.ts";
import { isNumber, missing } from "./numbers.ts";
import type { Row, Table } from "./table.ts";

/** Whether the few rows of a table are longer than a point would be, or start with x and y. */
function isLyingDown(rows: Row[], table: Table): boolean {
  if (rows.length < 2 || rows.length > 8) return false;
  const labels = rows.map(({ cells }) => cells[0]);
  if ([/^x\b/i, /^[yz]\b/i].every((name) => labels.some((label) => name.test(label)))) return true;
  const above = [...table.rows, ...table.comments].filter(({ number }) => number < rows[0].number);
  const hasHeader = above.some(({ text }) =>
    /\bx\b.{1,200}\by\b|Points.0/i.test(text.slice(0, 2000)),
  );
  const width = Math.min(...rows.map(({ cells }) => cells.filter(isNumber).length));
  if (hasHeader && width < 20) return false;
  const isLevel = rows.some(({ cells }) => cells.every((cell) => cell === cells[0]));
  return (
    width > 2 * rows.length + 1 ||
    (width > 3 && (rows.length === 2 || (isLevel && rows.length === 3)))
  );
}

/** A table that has one row for each coordinate, as MATLAB and NumPy often save, is turned upright. */
export function upright(table: Table, drawing: Drawing): Table {
  const rows = table.rows.length > 100 ? [] : table.rows.filter(hasNumbers);
  if (!isLyingDown(rows, table)) return table;
  const width = Math.max(
    ...rows.map(({ cells }) => cells.findLastIndex((cell) => cell !== "") + 1),
  );
  const first = Math.min(...rows.map(({ cells }) => cells.findIndex(isNumber)));
  const turned: Row[] = [];
  for (let column = 0; column < width; column++) {
    const cells = rows.map((row) => row.cells[column] ?? "");
    const broken = cells.findIndex((cell) => !isNumber(cell));
    if (column >= first && broken >= 0 && !cells.every((cell) => missing.test(cell))) {
      const found = cells[broken] ? `${show(cells[broken])}, which is not a number` : "missing";
      throw fileError(`Line ${rows[broken].number}: entry ${column + 1} is ${found}. Correct it.`);
    }
    turned.push({ number: column + 1, text: cells.join(" "), cells });
  }
  const lines = rows.map(({ number }) => number).join(", ");
  if (first === 0 || rows.length > 2) {
    drawing.guess(
      "columns",
      `The table was transposed: lines ${lines} count as its columns, and their entries as its lines.`,
    );
  }
  return { ...table, rows: turned, comments: [] };
}
