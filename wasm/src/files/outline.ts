import { limits } from "../limits.ts";
import { show } from "../validation/messages.ts";
import { isRecord } from "../validation/schema.ts";
import { type Columns, findColumns } from "./columns.ts";
import { decode, type FileContent, fileError } from "./decode.ts";
import { type Cell, isNumber, spelling, toNumbers } from "./numbers.ts";
import { type Row, readTable, semicolons, type Table, tooManyPoints } from "./table.ts";

type Point = [number, number];

const hasNumbers = ({ cells }: Row): boolean => cells.slice(0, 1000).filter(isNumber).length >= 2;

/** What programs and spreadsheets write for a number that they lack. */
const missing = /^(?:|[-+]?(?:nan|inf|infinity|∞)|n\/?a|null|none|#.*|\*+|-)$/i;

/** Whether a line above or below the points is a point with a fault, and not a title or a note. */
function isDamagedPoint(row: Row, neighbour: Row, { x, y, header }: Columns): boolean {
  const pair = [row.cells[x], row.cells[y]];
  const isPointLike = (cell?: string) => /\d[.,]\d/.test(cell ?? "");
  if (pair.every((cell) => cell && missing.test(cell)) && pair[0] !== "-") return true;
  if (row.cells.length === 1) return isPointLike(row.cells[0]) && /^[-+]?\d/.test(row.cells[0]);
  const whole = pair.findIndex(isNumber);
  if (whole < 0) return false;
  // Only a title, above any header, may be a word and a number, as in "NACA 0012".
  if (whole === 0 || header || row.number > neighbour.number) return true;
  const decimals = (cell: string) => /[.,](\d+)/.exec(cell)?.[1].length ?? 0;
  const own = decimals(pair[1]);
  const isAlike = own > 1 && own === decimals(neighbour.cells[y] ?? "");
  const broken = pair[0] ?? "";
  const holdsNumber = isPointLike(broken) || /(?:^|\s)-?\d/.test(broken);
  return isAlike || holdsNumber || missing.test(broken);
}

/** A line such as "200 2" above 200 rows gives the table's size. */
function isSizeLine({ cells }: Row, rowsBelow: number, next: Row): boolean {
  return rowsBelow > 4 && cells.join(" ") === `${rowsBelow} ${next.cells.length}`;
}

function coordinate(row: Row, column: number, axis: string): Cell {
  const text = spelling(row.cells[column]);
  if (text !== undefined) return { text, line: row.number };
  const found = row.cells[column] ? `${show(row.cells[column])}, which is not a number` : "missing";
  throw fileError(
    `Line ${row.number}: ${axis} (column ${column + 1}) is ${found}. Correct the line or remove it.`,
  );
}

function pairUp(cells: Cell[], { separator }: Table): Point[] {
  if (cells.length > 2 * limits.maxOutlinePoints) throw tooManyPoints();
  const values = toNumbers(cells, separator === semicolons ? "," : ".");
  return Array.from({ length: values.length / 2 }, (_, i) => [values[2 * i], values[2 * i + 1]]);
}

/** Two long rows hold all the x and all the y, each perhaps after its name. */
function fromTwoRows(rows: Row[], table: Table): Point[] {
  const [xs, ys] = /^y\b/i.test(rows[0].cells[0]) ? [rows[1], rows[0]] : rows;
  const first = isNumber(xs.cells[0]) ? 0 : 1;
  const end = Math.max(...rows.map(({ cells }) => cells.findLastIndex((cell) => cell !== "") + 1));
  const columns = Array.from({ length: end - first }, (_, i) => first + i);
  return pairUp(
    columns.flatMap((i) => [coordinate(xs, i, "x"), coordinate(ys, i, "y")]),
    table,
  );
}

/** pandas names unnamed columns 0 and 1. That row is no point if it lies far off the outline. */
function withoutNumberedHeader(points: Point[], first: Row): Point[] {
  if (points.length < 8 || !/^,?0,1(?:,2)?$/.test(first.cells.join(","))) return points;
  if (first.cells[0] === "") return points.slice(1);
  const step = (i: number, j: number) =>
    Math.hypot(points[i][0] - points[j][0], points[i][1] - points[j][1]);
  const last = points.length - 1;
  const longest = points.reduce((most, _, i) => (i > 1 ? Math.max(most, step(i - 1, i)) : 0), 0);
  return step(0, 1) + step(0, last) > step(1, last) + 2 * longest ? points.slice(1) : points;
}

function fromTable(table: Table): Point[] {
  const { rows } = table;
  const numeric = rows.filter(hasNumbers);
  if (numeric.length === 0) {
    const last = rows.at(-1);
    const example = last ? ` Line ${last.number} is ${show(last.text)}.` : "";
    throw fileError(`No line holds two numbers.${example} Give one point a line, as x,y.`);
  }
  if (numeric.length === 2 && numeric[0].cells.length > 3) return fromTwoRows(numeric, table);

  // Titles and export details may hold numbers too, but they also hold words where points do not.
  const typical = numeric[Math.floor(numeric.length / 2)];
  const lead = typical.cells.findIndex(isNumber);
  const isLikeData = (row: Row) => hasNumbers(row) && isNumber(row.cells[lead]);
  const columns = findColumns(table, numeric.filter(isLikeData));
  const isPoint = (row: Row) => isNumber(row.cells[columns.x]) && isNumber(row.cells[columns.y]);
  const body = rows.filter(({ number }) => number > (columns.header?.number ?? 0));

  let first = Math.max(body.findIndex(isPoint), 0);
  let last = Math.max(body.findLastIndex(isPoint), first);
  const count = `${last - first + 1}`;
  const isCount = ({ cells }: Row) => cells[columns.x] === count || cells[columns.y] === count;
  const belongs = (i: number, neighbour: number) =>
    i in body && !isCount(body[i]) && isDamagedPoint(body[i], body[neighbour], columns);
  if (first < last && isSizeLine(body[first], last - first, body[first + 1])) first++;
  else if (belongs(first - 1, first)) first--;
  if (belongs(last + 1, last)) last++;

  const cells = body
    .slice(first, last + 1)
    .flatMap((row) => [coordinate(row, columns.x, "x"), coordinate(row, columns.y, "y")]);
  return withoutNumberedHeader(pairUp(cells, table), body[first]);
}

/** A list of pairs, or a `points` shape, or a problem that has one. */
async function fromJson(text: string): Promise<Point[]> {
  const { parseJson } = await import("./json.ts");
  let data = parseJson(text);
  for (const key of ["problem", "shape", "points"]) if (isRecord(data)) data = data[key] ?? data;
  if (!Array.isArray(data)) {
    throw fileError(
      'The JSON holds no outline. Give a list of pairs [x, y], alone or as "points".',
    );
  }
  if (data.length > limits.maxOutlinePoints) throw tooManyPoints();
  return data.map((item: unknown, i) => {
    const point = isRecord(item) ? [item.x, item.y] : item;
    if (Array.isArray(point) && point.length === 2 && point.every(Number.isFinite)) {
      return point as Point;
    }
    throw fileError(`Point ${i + 1} is ${show(item)}; it must be a pair of numbers [x, y].`);
  });
}

export async function parseOutline(content: FileContent): Promise<Point[]> {
  const text = await decode(content);
  const isJson = /^(?:\{\s*"|\[\s*[[{])/.test(text.trimStart());
  return isJson ? fromJson(text) : fromTable(readTable(text));
}
