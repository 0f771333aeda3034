import { show } from "../../validation/messages.ts";
import { fileError } from "../decode.ts";
import { ambiguous } from "../drawing/drawing.ts";
import { isNumber, roughValue } from "./numbers.ts";
import { commas, type Line, type Row, spaces, split, type Table } from "./table.ts";

/** A column by its name in the header, or by its number from 1. */
export type Column = string | number;

/** The rows of a table that hold data, and what is known of their columns. */
export interface Sheet {
  table: Table;
  data: Row[];
  /** The columns that hold numbers in most rows, counted from 0. */
  numeric: number[];
  width: number;
}

/** A line above the data, with a name for each column. */
export interface Header {
  line: Line;
  names: string[];
}

export const chooseColumns = "choose with `columns` (--columns)";

export const hasNumbers = ({ cells }: Row): boolean =>
  cells.slice(0, 1000).filter(isNumber).length >= 2;

export function sheetOf(table: Table): Sheet {
  const rows = table.rows.filter(hasNumbers);
  if (rows.length === 0) {
    const last = table.rows.at(-1);
    const example = last ? ` Line ${last.number} is ${show(last.text)}.` : "";
    throw fileError(`No line holds two numbers.${example} Give one point a line, as x,y.`);
  }
  // Titles and export details may hold numbers too, but they also hold words where points do not.
  const lead = rows[Math.floor(rows.length / 2)].cells.findIndex(isNumber);
  const data = rows.filter(({ cells }) => isNumber(cells[lead]));
  const step = Math.ceil(data.length / 200);
  const sample = data.filter((_, i) => i % step === 0);
  const widest = Math.min(1000, Math.max(...sample.map(({ cells }) => cells.length)));
  const isFull = (column: number): boolean =>
    2 * sample.filter(({ cells }) => isNumber(cells[column])).length > sample.length;
  const numeric = Array.from({ length: widest }, (_, column) => column).filter(isFull);
  return { table, data, numeric, width: data[Math.floor(data.length / 2)].cells.length };
}

export function valuesIn({ data }: Sheet, column: number): number[] {
  return data.map(({ cells }) => roughValue(cells[column])).filter(Number.isFinite);
}

/** A row number or a parameter rises throughout, except perhaps in a row that closes the outline. */
export function isRising(values: number[]): boolean {
  const rising = values.length > 8 && values[0] === values.at(-1) ? values.slice(0, -1) : values;
  return rising.every((value, i) => i === 0 || value > rising[i - 1]);
}

/** A header in a comment often has another separator than the numbers below it. */
function namesIn({ text }: Line, table: Table): string[] {
  const bare = text.slice(0, 10_000).replace(/^\s*(?:variables|columns|fields)\s*[=:]/i, "");
  const own = table.separator === spaces ? [] : split(bare, table.separator);
  if (own.length > 1) return own;
  const withoutUnits = bare.replace(/\([^()]*\)|\[[^[\]]*\]/g, "").trim();
  return split(withoutUnits, /[,]/.test(withoutUnits) ? commas : spaces);
}

/** The lines above the data, nearest first. */
export function headersOf(sheet: Sheet): Header[] {
  const { table, data, numeric, width } = sheet;
  // A few lines of export details above the header may be all numbers.
  const start = data[Math.min(3, Math.floor(data.length / 8))];
  const above = [...table.rows, ...table.comments].filter(({ number }) => number < start.number);
  const nearest = above.sort((a, b) => b.number - a.number).slice(0, 12);
  return nearest.map((line) => {
    const names = namesIn(line, table).map((name) => name.slice(0, 200));
    // R leaves its column of row names without a heading.
    const mayBeShifted = names.length === width - 1 && width > 2 && numeric[0] === 0;
    return {
      line,
      names:
        mayBeShifted && isRising(valuesIn(sheet, 0)) && valuesIn(sheet, 0).every(Number.isInteger)
          ? ["", ...names]
          : names,
    };
  });
}

const position = "(?:points?|coord(?:inate)?s?|pos(?:ition)?|location|node|vertex|cent(?:er|re)s?)";
const mapNames = ["lon|lng|long|longitude|east|easting", "lat|latitude|north|northing", "(?!)"];
/** Components of vectors that are no positions. */
const otherVector = /normals?[^i]|tang|velo|grad|force|displ|shear|err|^[nuvtd][_ :.]?[xyz]$/i;

/** "x" itself if there is one; otherwise such names as "Points:0", "pos_x", "lon" and "x/c". */
function namedColumns(names: string[], axis: number): number[] {
  const letter = "xyz"[axis];
  const unit = String.raw`\s*(?:[[(].*)?$`;
  const patterns = [
    `^'?${letter}'?${unit}`,
    String.raw`^${position}[_ :.[]*[${letter}${axis}]\]?${unit}|^${letter}[-_ ]?${position}${unit}`,
    `^(?:${mapNames[axis]})${unit}`,
    `(?:^|[^a-z]|coord|pos)${letter}(?:$|[^a-z]|coord|koord|pos|val|data|axis|s$)`,
  ].map((pattern) => new RegExp(pattern, "i"));
  const matches = patterns.map((pattern) =>
    names.flatMap((name, column) =>
      pattern.test(name) && !otherVector.test(name) ? [column] : [],
    ),
  );
  // Numbered names count from 1 where none has the number 0.
  const isNumbered = (number: number): boolean =>
    names.some((name) => new RegExp(`^${position}[_ :.[]*${number}`, "i").test(name));
  return isNumbered(1) && !isNumbered(0)
    ? matches[0]
    : (matches.find((columns) => columns.length > 0) ?? []);
}

export interface Named {
  header: Header;
  /** The columns named like x, like y and like z. At least two of the lists are filled. */
  axes: number[][];
}

/** The header that names the coordinates, if one does. */
export function findNamed(sheet: Sheet): Named | undefined {
  const { table, numeric, width } = sheet;
  for (const header of headersOf(sheet)) {
    const { line, names } = header;
    const axes = [0, 1, 2].map((axis) => namedColumns(names, axis));
    const [x, y] = axes.filter((columns) => columns.length > 0).map(([first]) => first);
    if (y === undefined || x === y) continue;
    const isSpaced = table.separator === spaces;
    const fits = !isSpaced || names.length === width || x + y === 1;
    if (fits && numeric.includes(x) && numeric.includes(y)) {
      return { header, axes: axes.map((columns) => columns.filter((c) => numeric.includes(c))) };
    }
    // It is a title then, unless it may mean that y comes first or names a column that is empty.
    const isSentence = names.some((name) => /^(?:vs\.?|versus|against)$/i.test(name));
    if (isSentence || (x < y && (isSpaced || names.length !== width))) continue;
    throw fileError(
      `Line ${line.number}: ${show(line.text)} names x and y, but does not line up with columns of numbers. Give each column one name, and numbers in both x and y, or ${chooseColumns}.`,
      { related: ["columns"] },
    );
  }
  return undefined;
}

export function severalColumns({ header, axes }: Named): Error {
  const [xs, ys] = axes.filter((columns) => columns.length > 0);
  const pair = (i: number): string => columnNames([xs[i] ?? xs[0], ys[i] ?? ys[0]], header);
  return ambiguous(
    "columns",
    `Line ${header.line.number}: ${show(header.line.text)} has several columns for x or y: ${pair(0)}, or ${pair(1)}. Name just two of them x and y, or ${chooseColumns}.`,
  );
}

/** 'columns 4 ("Points:0") and 5 ("Points:1")'. */
export function columnNames(columns: number[], header?: Header): string {
  const all = columns.slice(0, 12).map((column) => {
    const name = header?.names[column];
    return name ? `${column + 1} (${show(name)})` : `${column + 1}`;
  });
  const last = columns.length > 12 ? "more" : (all.pop() ?? "none");
  return all.length > 0 ? `columns ${all.join(", ")} and ${last}` : `column ${last}`;
}

/** The columns that the user asked for, and the header that names them. */
export function findChosen(sheet: Sheet, chosen: Column[]): { columns: number[]; header?: Header } {
  const find = (column: Column, header?: Header): number => {
    if (/^\d+$/.test(`${column}`)) return Number(column) - 1;
    const names = header?.names ?? [];
    const wanted = `${column}`.trim();
    const bare = (name: string): string => name.replace(/\s?[[(].*/, "").toLowerCase();
    return names.includes(wanted) ? names.indexOf(wanted) : names.map(bare).indexOf(bare(wanted));
  };
  const headers = headersOf(sheet).filter(({ names }) => !names.some(isNumber));
  const named = headers.filter(({ names }) => names.length >= sheet.width);
  for (const header of [...named, undefined, ...headers]) {
    const columns = chosen.map((column) => find(column, header));
    const isValid = columns.every((column) => sheet.numeric.includes(column));
    if (isValid && columns[0] !== columns[1]) return { columns, header };
  }
  throw ambiguous(
    "columns",
    `columns is ${chosen.map(show).join(", ")}; it must name different columns of numbers, or count them from 1. The file has numbers in ${columnNames(sheet.numeric, named[0])}.`,
  );
}

/** As in "x (mm)", "X [m]" and "x_mm". */
export function unitIn({ line }: Header): string | undefined {
  const pattern = /(?:\b[xX]|:0)"?(?: ?[[(]|_| in )([kcmnuμ]?m|in|ft)(?:[\])]|\b)/;
  return pattern.exec(line.text.slice(0, 10_000))?.[1].replace(/[uμ]/, "µ");
}

/** In "1,5,2,25", commas separate both the columns and the decimals. */
export function refuseCutNumbers(sheet: Sheet, columns: number[], header?: Header): void {
  const width = header?.names.length ?? 3;
  const isCut = ({ cells }: Row): boolean =>
    cells.filter((cell) => cell !== "").length > width &&
    cells.length === 4 &&
    /^-?\d+,\d+,-?\d+,\d+$/.test(cells.join(","));
  if (sheet.table.separator !== commas || Math.max(...columns) > 3) return;
  const cut = sheet.data.filter(isCut);
  if (2 * cut.length <= sheet.data.length || isRising(valuesIn(sheet, 0))) return;
  throw fileError(
    `Line ${cut[0].number}: ${show(cut[0].text)} is ambiguous, because its commas may be decimal marks. Separate the columns with semicolons or tabs, name every column, or ${chooseColumns}.`,
    { related: ["columns"] },
  );
}
