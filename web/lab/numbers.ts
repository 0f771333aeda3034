export const twoPi = 2 * Math.PI;

export type Range = readonly [from: number, to: number];

export type Point = readonly [x: number, y: number];

export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));

/** The remainder in [0, period). */
export const wrap = (value: number, period: number): number => ((value % period) + period) % period;

export const radians = (degrees: number): number => ((degrees % 360) * Math.PI) / 180;
export const degrees = (radians: number): number => (radians * 180) / Math.PI;

/** The same direction, above −180 and up to 180. */
export const signedDegrees = (angle: number): number => 180 - wrap(180 - angle, 360);

/** The greatest of 1, 2 and 5 times a power of ten that is at most `value`. */
export function roundBelow(value: number): number {
  const exponent = Math.floor(Math.log10(value) + 1e-9);
  const factor = [5, 2].find((each) => each * 10 ** exponent <= value * (1 + 1e-9)) ?? 1;
  return Number(`${factor}e${exponent}`);
}

/** The indices below `count` in an order that covers them coarsely first. */
export function coarseFirst(count: number): number[] {
  const coarseness = (i: number): number => (i === 0 ? count : i & -i);
  return Array.from({ length: count }, (_, i) => i).sort((a, b) => coarseness(b) - coarseness(a));
}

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
