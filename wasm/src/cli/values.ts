// Parsers for the values of flags. Commander puts the flag and its value before each message.
import { InvalidArgumentError } from "commander";
import { limits } from "../limits.ts";

export function number(text: string): number {
  if (/^\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?\s*$/i.test(text) && Number.isFinite(+text)) {
    return Number(text);
  }
  throw new InvalidArgumentError("Give a finite number, written like 18.4 or 1e-6.");
}

/** A flag that is given again adds to its list. */
export function words(text: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...text
      .replace(/,$/, "")
      .split(",")
      .map((word) => word.trim()),
  ];
}

export function numbers(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...words(text).map(number)];
}

export function json(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InvalidArgumentError(`Give JSON, such as '{"xi": 1, "zeta": 3}'.`);
  }
}

function count(value: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= limits.maxEvaluationPoints) return value;
  throw new InvalidArgumentError(
    `That is ${value} points. Give a whole number from 1 to the limit of ${limits.maxEvaluationPoints}.`,
  );
}

/** FROM:TO:COUNT with both ends, or one number. */
function range(text: string): Float64Array {
  const parts = text.split(":").map(number);
  if (parts.length === 1) return Float64Array.from(parts);
  if (parts.length !== 3) throw new InvalidArgumentError("Write a range as FROM:TO:COUNT.");
  const [from, to, steps] = [parts[0], parts[1], Math.max(count(parts[2]) - 1, 1)];
  return new Float64Array(parts[2]).map((_, i) => (from * (steps - i) + to * i) / steps);
}

/** A list, a range, or FROM:TO:COUNT:log for equal ratios. */
export function series(text: string): Float64Array {
  if (!text.includes(":")) return Float64Array.from(numbers(text));
  if (!text.endsWith(":log")) return range(text);
  const values = range(text.slice(0, -":log".length));
  const [from, to, steps] = [values[0], values[values.length - 1], Math.max(values.length - 1, 1)];
  if (!(from > 0 && to > 0)) throw new InvalidArgumentError("A log range needs ends above 0.");
  return values.map((_, i) => Number((from * (to / from) ** (i / steps)).toPrecision(14)));
}

/** A count of equal steps round a whole period, a range, or a list. */
export function samples(period: number): (text: string) => Float64Array {
  return (text) => {
    if (text.includes(":")) return range(text);
    if (text.includes(",")) return Float64Array.from(numbers(text));
    if (!Number.isInteger(number(text)) || number(text) < 1) {
      throw new InvalidArgumentError(`One number is a count. For that value alone, write ${text},`);
    }
    const steps = count(number(text));
    return new Float64Array(steps).map((_, i) => (period * i) / steps);
  };
}

export interface Grid {
  x: Float64Array;
  y: Float64Array;
}

/**
 * X,Y with a number or a range for each, x changing fastest, or several such between semicolons.
 * Anything else is a file's name.
 */
export function gridOrFile(text: string): Grid | string {
  const parts = text.split(";");
  if (!parts.every((part) => /^[-+\d.e:\s]+,[-+\d.e:\s]+$/i.test(part))) return text;
  const grids = parts.map((part) => part.split(",").map(range));
  const size = count(grids.reduce((sum, [xs, ys]) => sum + xs.length * ys.length, 0));
  const points = { x: new Float64Array(size), y: new Float64Array(size) };
  let filled = 0;
  for (const [xs, ys] of grids) {
    for (const y of ys) {
      points.x.set(xs, filled);
      points.y.fill(y, filled, filled + xs.length);
      filled += xs.length;
    }
  }
  return points;
}
