const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const subscripts = "₀₁₂₃₄₅₆₇₈₉";

function respell(integer: number, digits: string): string {
  return String(integer).replace(/\d/g, (digit) => digits[Number(digit)]);
}

export const subscript = (integer: number): string => respell(integer, subscripts);

export function powerOfTen(exponent: number): string {
  return exponent === 0 ? "1" : `10${respell(exponent, superscripts).replace("-", "⁻")}`;
}

export function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** Rounds to the power of ten at or below `resolution`, so that links stay short. */
export function roundedTo(value: number, resolution: number): number {
  const decimals = Math.min(100, Math.max(0, -Math.floor(Math.log10(resolution))));
  return Number(value.toFixed(decimals));
}

/** As in 3.2e-7. */
export const scientific = (value: number): string => value.toExponential(1).replace("e+", "e");

export function short(value: number, digits = 3): string {
  const size = Math.abs(value);
  const plain = size === 0 || (size >= 1e-3 && size < 1e7);
  return plain ? String(rounded(value, digits)) : rounded(value, digits).toExponential();
}

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${Math.max(1, Math.round(milliseconds))} ms`;
}

/** Text from a link or a file, cut to a length that a message can hold. */
export const quoted = (text: string): string =>
  `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;

/** With true minus signs, except in exponents. */
export const withMinus = (text: string): string => text.replace(/(?<!e)-/g, "−");
