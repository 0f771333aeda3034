import { show } from "../../validation/messages.ts";
import { fileError } from "../decode.ts";

/** One coordinate as the file spells it. */
export interface Cell {
  text: string;
  line: number;
}

type Mark = "." | ",";

const plain = /^[-+]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:e[-+]?\d+)?$/i;
const grouped: Record<Mark, RegExp> = {
  ",": /^[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/,
  ".": /^[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/,
};
const other = { ".": ",", ",": "." } as const;

/**
 * A number with its sign in front and "e" for its exponent, but with its points and commas as they
 * were. Undefined for what is no number.
 */
export function spelling(text: string | undefined): string | undefined {
  if (text === undefined || plain.test(text)) return text;
  if (text.length > 400) return undefined;
  const usual = text
    .replace(/^\((.*)\)$|^(.*\d)-$/, "-$1$2")
    .replace(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, "")
    .replace(/(?<=[\d.])[dq](?=[-+]?\d)/i, "e")
    // Fortran drops the letter to make room for a third digit.
    .replace(/(?<=\.\d+)(?=[-+]\d{3}$)/, "e");
  return plain.test(usual) || grouped[","].test(usual) || grouped["."].test(usual)
    ? usual
    : undefined;
}

export function isNumber(text: string | undefined): boolean {
  return spelling(text) !== undefined;
}

/** Whether a spelling makes sense only with this decimal mark. */
function needs(mark: Mark, text: string): boolean {
  if (text.includes(mark)) return !grouped[mark].test(text);
  return grouped[other[mark]].test(text) && !plain.test(text);
}

function ambiguous(cell: Cell, reason: string): never {
  throw fileError(
    `Line ${cell.line}: ${show(cell.text)} is ambiguous, because ${reason}. Save the numbers with one decimal mark, no thousands separators, and more or fewer than three decimals.`,
  );
}

function decimalMark(cells: Cell[], usual: Mark): Mark {
  const point = cells.find(({ text }) => needs(".", text));
  const comma = cells.find(({ text }) => needs(",", text));
  if (point && comma) ambiguous(comma, `line ${point.line} has ${show(point.text)}`);
  const marked = cells.filter(({ text }) => /[.,]/.test(text));
  if (marked.length === 0) return ".";

  // Numbers such as 1,250 can be read either way. They are thousands only if the file says so.
  const mark = point ? "." : comma || marked[0].text.includes(",") ? "," : ".";
  const stranger = marked.find(({ text }) => !text.includes(mark));
  if (stranger && !marked.some(({ text }) => text.includes(".") && text.includes(","))) {
    const hasHundreds = cells.some(({ text }) => /^[-+]?[1-9]\d\d(?:[.,]|$)/.test(text));
    if (!hasHundreds) ambiguous(stranger, `other numbers have "${mark}" as their decimal mark`);
  }
  if (point || comma) return mark;

  const size = ({ text }: Cell) => Math.abs(Number(text.replace(",", ".")));
  const largest = marked.reduce((most, cell) => Math.max(most, size(cell)), 0);
  const whole = cells.find((cell) => size(cell) > 10 * largest);
  if (stranger) ambiguous(stranger, `line ${marked[0].line} has ${show(marked[0].text)}`);
  if (whole) ambiguous(marked[0], `beside ${whole.text} on line ${whole.line} it may be thousands`);
  if (mark !== usual) ambiguous(marked[0], "no number shows whether it is decimal or thousands");
  return mark;
}

/**
 * The values of cells that hold spellings. All of a file's numbers share one decimal mark; `usual`
 * is the one that goes with its separator.
 */
export function toNumbers(cells: Cell[], usual: Mark): number[] {
  const mark = decimalMark(cells, usual);
  return cells.map(({ text, line }) => {
    const value = Number(text.replaceAll(other[mark], "").replace(mark, "."));
    if (Number.isFinite(value)) return value;
    throw fileError(`Line ${line}: ${show(text)} is too large. Give finite coordinates.`);
  });
}

/** A cell's value for judging a layout, before the file's decimal mark is known. NaN for no number. */
export function roughValue(text: string | undefined): number {
  const spelt = spelling(text) ?? "";
  const bare = /\..*[.,]/.test(spelt) ? spelt.replaceAll(".", "") : spelt;
  return Number.parseFloat(
    /,.*[.,]/.test(bare) ? bare.replaceAll(",", "") : bare.replace(",", "."),
  );
}

/** What programs and spreadsheets write for a number that they lack. */
export const missing = /^(?:|[-+]?(?:nan|inf|infinity|∞)|n\/?a|null|none|#.*|\*+|-)$/i;
