import { show } from "../validation/messages.ts";
import { fileError } from "./decode.ts";
import { isNumber, spelling } from "./numbers.ts";
import { commas, type Line, type Row, spaces, split, type Table } from "./table.ts";

export interface Columns {
  x: number;
  y: number;
  /** The line that names them, if one does. */
  header?: Line;
}

/** The columns that hold numbers in most rows. */
function numberColumns(data: Row[]): number[] {
  const step = Math.ceil(data.length / 200);
  const sample = data.filter((_, i) => i % step === 0);
  const width = Math.min(1000, Math.max(...sample.map(({ cells }) => cells.length)));
  const isFull = (column: number) =>
    2 * sample.filter(({ cells }) => isNumber(cells[column])).length > sample.length;
  return Array.from({ length: width }, (_, column) => column).filter(isFull);
}

/** "x" itself if there is one, otherwise such names as "X (mm)", "x/c", "pos_x" and "xCoord". */
function namedColumns(names: string[], axis: "x" | "y"): number[] {
  const patterns = [
    `^'?${axis}'?\\s*(?:[[(].*)?$`,
    `(?:^|[^a-z]|coord|pos)${axis}(?:$|[^a-z]|coord|koord|pos|val|data|axis|s$)`,
  ];
  const matches = patterns.map((pattern) =>
    names.flatMap((name, column) => (new RegExp(pattern, "i").test(name) ? [column] : [])),
  );
  return matches.find((columns) => columns.length > 0) ?? [];
}

/** A header in a comment often has another separator than the numbers below it. */
function namesIn({ text }: Line, table: Table): string[] {
  const bare = text.slice(0, 10_000).replace(/^\s*(?:variables|columns|fields)\s*[=:]/i, "");
  const own = table.separator === spaces ? [] : split(bare, table.separator);
  if (own.length > 1) return own;
  const withoutUnits = bare.replace(/\([^()]*\)|\[[^[\]]*\]/g, "").trim();
  return split(withoutUnits, /[,]/.test(withoutUnits) ? commas : spaces);
}

function fromHeader(line: Line, table: Table, data: Row[], numeric: number[]): Columns | undefined {
  const names = namesIn(line, table);
  const [xs, ys] = [namedColumns(names, "x"), namedColumns(names, "y")];
  if (xs.length === 0 || ys.length === 0 || xs[0] === ys[0]) return undefined;
  const quoted = `Line ${line.number}: ${show(line.text)}`;

  // R leaves its column of row names without a heading.
  const width = data[Math.floor(data.length / 2)].cells.length;
  const shift = names.length === width - 1 && numeric[0] === 0 && isCounter(data, 0) ? 1 : 0;
  const fits = table.separator !== spaces || names.length + shift === width || ys[0] + xs[0] === 1;
  const [x, y] = [xs[0] + shift, ys[0] + shift];
  if (fits && numeric.includes(x) && numeric.includes(y)) {
    if (xs.length + ys.length === 2) return { x, y, header: line };
    throw fileError(`${quoted} has several columns for x or y. Name just two of them x and y.`);
  }
  // It is a title then, unless it may mean that y comes first or names a column that is empty.
  const isSentence = names.some((name) => /^(?:vs\.?|versus|against)$/i.test(name));
  if (isSentence || (x < y && (table.separator === spaces || names.length !== width))) return;
  throw fileError(
    `${quoted} names x and y, but does not line up with columns of numbers. Give each column one name, and numbers in both x and y.`,
  );
}

function valuesIn(data: Row[], column: number): number[] {
  return data.map(({ cells }) => Number(spelling(cells[column])?.replace(",", ".")));
}

/** A row number or a parameter rises throughout, except perhaps in a row that closes the outline. */
function isCounter(data: Row[], column: number): boolean {
  const values = valuesIn(data, column);
  const rising = data.length > 8 && values[0] === values.at(-1) ? values.slice(0, -1) : values;
  return rising.every((value, i) => i === 0 || value > rising[i - 1]);
}

function isConstant(data: Row[], column: number): boolean {
  return data.every(({ cells }) => cells[column] === data[0].cells[column]);
}

/** No coordinate of a closed outline stays constant or only rises, so such columns are passed by. */
function withoutHeader(data: Row[], numeric: number[]): Columns {
  let candidates = numeric.slice(0, 16);
  for (const isNoCoordinate of [isConstant, isCounter]) {
    for (const column of candidates) {
      if (candidates.length > 2 && isNoCoordinate(data, column)) {
        candidates = candidates.filter((other) => other !== column);
      }
    }
  }
  // Where a column has too many gaps to count, its first gap is what the user must hear of.
  if (candidates.length < 2) candidates = data[0].cells.flatMap((c, i) => (isNumber(c) ? [i] : []));
  return { x: candidates[0], y: candidates[1] };
}

/** In "1,5,2,25", commas separate both the columns and the decimals. */
function refuseCutNumbers(data: Row[], { x, y, header }: Columns, table: Table): void {
  const width = header ? namesIn(header, table).length : 3;
  const isCut = ({ cells }: Row) =>
    cells.filter((cell) => cell !== "").length > width &&
    cells.length === 4 &&
    /^-?\d+,\d+,-?\d+,\d+$/.test(cells.join(","));
  const cut = data.filter(isCut);
  if (Math.max(x, y) > 3 || 2 * cut.length <= data.length || isCounter(data, 0)) return;
  throw fileError(
    `Line ${cut[0].number}: ${show(cut[0].text)} is ambiguous, because its commas may be decimal marks. Separate the columns with semicolons or tabs, or name every column.`,
  );
}

/** Finds x and y by their names in the lines above the data, or else by their values. */
export function findColumns(table: Table, data: Row[]): Columns {
  const numeric = numberColumns(data);
  // A few lines of export details above the header may be all numbers.
  const start = data[Math.min(3, Math.floor(data.length / 8))];
  const above = [...table.rows, ...table.comments]
    .filter(({ number }) => number < start.number)
    .sort((a, b) => b.number - a.number)
    .slice(0, 12);
  let named: Columns | undefined;
  for (const line of above) named ??= fromHeader(line, table, data, numeric);
  const columns = named ?? withoutHeader(data, numeric);
  if (table.separator === commas) refuseCutNumbers(data, columns, table);
  return columns;
}
