import type { Range } from "../numbers.ts";

/** How one value is written in a link or an attribute. */
export interface Codec<T> {
  /** Completes the sentence "k must be …". */
  expects: string;
  /** Undefined if the text is not such a value. It may throw, to say exactly what is wrong. */
  parse(text: string): T | undefined;
}

const decimal = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A query turns the plus of 1e+6 into a space. */
const mendExponents = (text: string): string => text.replace(/(\de) (?=\d)/gi, "$1");

export function numberWhere(expects: string, holds: (value: number) => boolean): Codec<number> {
  return {
    expects,
    parse(text) {
      const mended = mendExponents(text).replace("−", "-");
      const value = Number(mended);
      return decimal.test(mended) && Number.isFinite(value) && holds(value) ? value + 0 : undefined;
    },
  };
}

export const number = numberWhere("a number", () => true);
export const positive = numberWhere("a positive number", (value) => value > 0);
export const count = numberWhere("a whole number from 1", (n) => Number.isInteger(n) && n >= 1);
export const whole = numberWhere("a whole number", (n) => Number.isInteger(n) && n >= 0);

export function oneOf<const T extends string>(names: readonly T[]): Codec<T> {
  return {
    expects: `one of ${names.join(", ")}`,
    parse: (text) => names.find((name) => name === text.toLowerCase()),
  };
}

/** An attribute that is present but empty is true. */
export const flag: Codec<boolean> = {
  expects: "true or false",
  parse: (text) => (/^(true|)$/i.test(text) ? true : /^false$/i.test(text) ? false : undefined),
};

export function listOf<T>(
  item: Codec<T>,
  expects = `a list, each item ${item.expects}`,
  holds: (items: T[]) => boolean = () => true,
): Codec<readonly T[]> {
  return {
    expects,
    parse(text) {
      const items = mendExponents(text)
        .split(/\s*,\s*|\s+/)
        .map((word) => item.parse(word));
      return items.every((value) => value !== undefined) && holds(items) ? items : undefined;
    },
  };
}

/** A list without repeats, or `none`. */
export function setOf<const T extends string>(names: readonly T[]): Codec<readonly T[]> {
  const list = listOf(oneOf(names));
  return {
    expects: `none or a list from ${names.join(", ")}`,
    parse(text) {
      const items = /^(none|)$/i.test(text) ? [] : list.parse(text);
      return items && [...new Set(items)];
    },
  };
}

export function either<A, B>(first: Codec<A>, second: Codec<B>): Codec<A | B> {
  return {
    expects: `${first.expects}, or ${second.expects}`,
    parse: (text) => first.parse(text) ?? second.parse(text),
  };
}

/** Two ascending numbers within ±`bound`, far enough apart to draw an axis between. */
export function rangeWithin(bound: number): Codec<Range> {
  const list = listOf(
    numberWhere("", (value) => Math.abs(value) <= bound),
    `two ascending numbers between −${bound} and ${bound}`,
    (ends) => ends.length === 2 && ends[1] - ends[0] >= 1e-13 * bound,
  );
  return list as unknown as Codec<Range>;
}

export const ascendingPair = listOf(
  numberWhere("", (value) => Math.abs(value) <= 1e100),
  "two ascending numbers",
  (ends) => ends.length === 2 && ends[1] - ends[0] > 1e-12 * Math.abs(ends[1]) + 1e-100,
) as unknown as Codec<Range>;

/** Any text that is not empty. */
export const anyText = (expects: string): Codec<string> => ({
  expects,
  parse: (text) => text || undefined,
});

/** The real part and perhaps the imaginary part, as in 4,3 or 4 + 3i. */
export function complexWhere(
  expects: string,
  holds: (re: number, im: number) => boolean,
): Codec<readonly number[]> {
  const list = listOf(number, expects, (all) => all.length <= 2 && holds(all[0], all[1] ?? 0));
  const asList = (text: string): string =>
    text.replace(
      /^(\S*?[\d.])\s*([-+− ])\s*([\d.]\S*?)\s*[ij]$/,
      (_, re, sign, im) => `${re},${sign.trim()}${im}`,
    );
  return { expects, parse: (text) => list.parse(asList(text)) };
}

function numberText(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return String(value);
  const [plain, exponential] = [String(value), value.toExponential()];
  return (exponential.length < plain.length ? exponential : plain).replace("e+", "e");
}

/** An outline's text is long, and is asked for at every change. */
const listTexts = new WeakMap<object, string>();

/** The text that parses back to `value`. */
export function textOf(value: unknown): string {
  if (!Array.isArray(value))
    return typeof value === "number" ? numberText(value) : String(value ?? "");
  const text =
    listTexts.get(value) ??
    (typeof value[0] === "object" ? JSON.stringify(value) : value.map(textOf).join(",") || "none");
  listTexts.set(value, text);
  return text;
}
