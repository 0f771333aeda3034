export const twoPi = 2 * Math.PI;

export type Range = readonly [from: number, to: number];

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));

/** The remainder in [0, period). */
export const wrap = (value: number, period: number): number => ((value % period) + period) % period;

export const radians = (degrees: number): number => ((degrees % 360) * Math.PI) / 180;
export const degrees = (radians: number): number => (radians * 180) / Math.PI;

/** `count` equally spaced values, both ends included. */
export function spaced([from, to]: Range, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
}

/** The translates of `value` by whole periods that lie in `range`. */
export function translates(value: number, period: number, [from, to]: Range): number[] {
  const found = [];
  const near = value % period;
  for (let turn = Math.ceil((from - near) / period); near + turn * period <= to; turn++) {
    found.push(near + turn * period);
  }
  return found;
}

/** The parts of a periodic interval's translates that lie in `range`. */
export function periodicParts([start, end]: Range, period: number, [from, to]: Range): Range[] {
  return translates(start, period, [from - (end - start), to])
    .map((at): Range => [Math.max(at, from), Math.min(at + end - start, to)])
    .filter(([low, high]) => high > low);
}
