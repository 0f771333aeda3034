import type { PenumbraError } from "../../errors.ts";
import { limits } from "../../limits.ts";
import { tooLarge } from "../decode.ts";
import { isNumber } from "./numbers.ts";

export interface Line {
  /** Counted from 1. */
  number: number;
  text: string;
  /** Whether an empty row or a comment stands before it. */
  followsGap?: boolean;
}

export interface Row extends Line {
  cells: string[];
}

export interface Table {
  separator: Separator;
  rows: Row[];
  /** Those before the first line that starts with a number, without their comment marks. */
  comments: Line[];
}

export interface Separator {
  between: RegExp;
  /** A cell that may be quoted, and the separator after it. */
  cell: RegExp;
}

function separator(pattern: string): Separator {
  const cell = new RegExp(`(?: *"([^"]*(?:""[^"]*)*)" *?|(.*?))(${pattern}|$)`, "y");
  return { between: new RegExp(pattern), cell };
}

export const semicolons = separator(";");
export const commas = separator(",");
/** Fortran's fixed widths may leave no space before a minus sign. */
export const spaces = separator(String.raw`[ \t]+|(?<=\d)(?=-\d*\.\d)`);

/** Commas come last, because in any other table they may be decimal marks. */
const separators = [semicolons, separator("\t"), separator("\\|"), spaces, separator(", "), commas];

/** Room for titles, notes and rows between outlines, beyond the limit on points. */
const mostLines = limits.maxOutlinePoints + 2 * limits.maxObstacles;

const commentMark = /^ *(?:[#%!]+|\/\/)/;
const spreadsheetError = /^ *#(?:N\/A|[A-Z/0]+[!?]|#*[,;\t])/;

export function tooManyPoints(): PenumbraError {
  const message = `The file has more than the limit of ${limits.maxOutlinePoints} points. Keep every second or tenth one.`;
  return tooLarge(message, { limit: limits.maxOutlinePoints });
}

export function split(text: string, { between, cell }: Separator): string[] {
  const most = limits.maxOutlinePoints + 2;
  if (!text.includes('"') || text.length > 10_000) {
    return text.split(between, most).map((part) => part.trim());
  }
  const cells: string[] = [];
  for (cell.lastIndex = 0; cells.length < most; ) {
    const [whole, quoted, bare] = cell.exec(text) as RegExpExecArray;
    cells.push((quoted ?? bare).trim());
    if (whole === "" || cell.lastIndex === text.length) break;
  }
  return cells;
}

function cellsOf({ text }: Line, by: Separator): string[] {
  // MATLAB ends a row with a semicolon, and Python and JSON put brackets round one.
  const row = by === spaces ? text.trim().replace(/;$/, "") : text;
  return split(/^\s*[[(]([^()[\]]*)[\])][,;]?\s*$/.exec(row)?.[1].trim() ?? row, by);
}

/** The separator that gives most rows of numbers and, among those, fewest numbers cut in two. */
function chooseSeparator(lines: Line[]): Separator {
  const step = Math.ceil(lines.length / 200);
  const sample = lines.filter((_, i) => i % step === 0);
  const scores = separators.map((by) => {
    let score = 0;
    for (const line of sample) {
      const cells = cellsOf({ ...line, text: line.text.slice(0, 1000) }, by);
      if (cells.filter(isNumber).length < 2) continue;
      const isCut = (cell: string) => !isNumber(cell) && /^[-+\d.,;|\se]+$/i.test(cell);
      score += cells.some(isCut) ? 1 : 2;
    }
    return score;
  });
  return separators[scores.indexOf(Math.max(...scores))];
}

/** A quoted cell may hold line breaks. They become spaces, and move to the end of its row. */
function joinQuotedLines(text: string): string {
  const brokenCell =
    /((?:^|[,;\t])"[^"\n,;\t]{0,200}(?:\n[^"\n]{0,200}){1,8}")(?=[,;\t\n]|$)(.*)/gm;
  return text.replace(brokenCell, (_, cell: string, rest: string) => {
    return cell.replaceAll("\n", " ") + rest + cell.replace(/[^\n]/g, "");
  });
}

/** A comment may follow a point on its line. */
function withoutRemark(line: string): string {
  const start = line.includes('"') ? -1 : line.search(/[ \t](?:#(?![A-Z/0]+[!?]|N\/A)|[%!]|\/\/)/);
  if (start < 0) return line;
  const before = line.slice(0, start);
  return /\d\.?[\s,;|]+[-+]?\.?\d/.test(before) ? before : line;
}

function findLines(text: string): { lines: Line[]; comments: Line[] } {
  const lines: Line[] = [];
  const comments: Line[] = [];
  let seenNumbers = false;
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    const line = text.slice(start, end);
    start = end + 1;
    if (!/[^\s,;|"]/.test(line)) continue;
    if (commentMark.test(line) && !spreadsheetError.test(line)) {
      if (!seenNumbers) comments.push({ number, text: line.replace(commentMark, "").trim() });
      if (comments.length > 8) comments.shift();
      continue;
    }
    seenNumbers ||= /^\s*[-+]?[.,]?\d/.test(line);
    const followsGap = number > (lines.at(-1)?.number ?? number) + 1;
    lines.push({ number, text: withoutRemark(line), followsGap });
    if (lines.length > mostLines) throw tooManyPoints();
  }
  return { lines, comments };
}

/** Splits text into rows of cells, leaving out comments and empty rows. */
export function readTable(text: string): Table {
  // NFKC turns full-width digits and no-break spaces into the usual ones.
  const usual = text
    .normalize("NFKC")
    .replace(/[−–‒‑‐]/g, "-")
    .replace(/\uFEFF|\u200B|\u200E|\u200F/g, "")
    .replaceAll("\u2029", " ");
  const { lines, comments } = findLines(usual.includes('"') ? joinQuotedLines(usual) : usual);
  const by = chooseSeparator(lines);
  const rows = lines.map((line) => ({ ...line, cells: cellsOf(line, by) }));
  return { separator: by, rows, comments };
}
