import { hcl } from "d3-color";
import type { Table } from "../../../wasm/src/csv.ts";
import type { Numbers } from "../../../wasm/src/index.ts";
import type { Range } from "../numbers.ts";

export type { Table };

export interface Axis {
  label: string;
  domain: Range;
  scale?: "log" | "radians" | "degrees" | "integer";
  /** Replaces the automatic ticks. */
  ticks?: { at: number; label: string }[];
}

/** A class of the style sheet, which knows the theme; or a CSS colour. */
export type Ink = "first" | "second" | "third" | "fourth" | "neutral" | { colour: string };

/** Colours for a sequence, from blue through green to red, of a lightness that suits both themes. */
export function orderedInk(place: number, count: number): Ink {
  const along = place / Math.max(1, count - 1);
  return { colour: hcl(285 - 265 * along, 62, 54 + 10 * Math.sin(Math.PI * along)).formatHex() };
}

const namedInks = ["first", "second", "third", "fourth"] as const;

/** Colours for things that have no order, such as receivers. */
export const listedInk = (place: number): Ink => namedInks[place] ?? orderedInk((3 * place) % 8, 8);

/** A curve with gaps where y is NaN. */
export interface Series {
  /** Its entry in the legend, if it has one. */
  label?: string;
  x: Numbers;
  y: Numbers;
  ink: Ink;
  /** `band` fills from −y to y. */
  style?: "line" | "dashed" | "dotted" | "band" | "dots" | "joined-dots" | "bar";
}

/** All that a plot shows, as plain data. */
export interface Chart {
  /** `symbol` names x beside the cursor. */
  x: Axis & { symbol: string };
  y: Axis;
  series: Series[];
  /** Draws x as an angle in degrees and y as the radius. */
  polar?: boolean;
  /** Shaded ranges of x. `detail` is written after the label where there is room. */
  regions?: { range: Range; label: string; detail?: string }[];
  /** Vertical lines; `faint` ones mark the ends of intervals. */
  rules?: { at: number; label?: string; faint?: boolean }[];
  /** Names written along the bottom, each within its range of x. */
  spans?: { range: Range; label: string }[];
  /** Says where the plot shows something other than the plain values. */
  note?: string;
  /** The text alternative. */
  description: string;
  table: Table;
}

/** The least and greatest finite y, of the positive ones only if so asked. */
export function extentOf(series: readonly Series[], positiveOnly = false): Range {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const { y, style } of series) {
    for (let i = 0; i < y.length; i++) {
      if (!Number.isFinite(y[i]) || (positiveOnly && y[i] <= 0)) continue;
      low = Math.min(low, style === "band" ? -y[i] : y[i]);
      high = Math.max(high, y[i]);
    }
  }
  return low <= high ? [low, high] : [1, 1];
}

/** A linear axis that holds every series and zero, with a margin. */
export function linearAxis(label: string, series: readonly Series[]): Axis {
  const [low, high] = extentOf(series);
  const domain: Range = [1.08 * Math.min(low, 0), 1.08 * Math.max(high, 0)];
  return { label, domain: domain[0] < domain[1] ? domain : [0, 1] };
}

/** A logarithmic axis of whole decades that holds every series, down to `floor`. */
export function logAxis(label: string, series: readonly Series[], floor: number): Axis {
  const [low, high] = extentOf(series, true).map((end) => Math.log10(Math.max(end, floor)));
  const bottom = Math.floor(low + 1e-9);
  const top = Math.max(Math.ceil(high), bottom + 1);
  return { label, scale: "log", domain: [Number(`1e${bottom}`), Number(`1e${top}`)] };
}
