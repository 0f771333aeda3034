/** Reads a student's answer and marks it. */
import { evaluate } from "./expression.ts";

const LONGEST = 200;

/** Turns the signs of print, LaTeX and other keyboards into those of `evaluate`. */
function plainSigns(text: string): string {
  return text
    .replace(/[⁺⁻]?[⁰¹²³⁴-⁹]+/g, "^($&)")
    .replace(/(\d*)([¼-¾⅐-⅞])/g, "($1+$2)")
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[−–]/g, "-")
    .replace(/[÷⁄]/g, "/")
    .replaceAll("**", "^")
    .replace(/\\times|\\cdot|[×·⋅]|(?<!e)x/g, "*")
    .replace(/\\frac(\{(?:[^{}]|\{[^{}]*\})*\})(\{(?:[^{}]|\{[^{}]*\})*\})/g, "($1/$2)")
    .replace(/[\\$]/g, "")
    .replace(/[{[]/g, "(")
    .replace(/[}\]]/g, ")");
}

/**
 * Every way to read the text: "1,250" has a decimal comma to some and a separator to others.
 * It may begin as "k =" does, and end with the `unit`.
 */
export function readAnswer(text: string, unit = ""): number[] {
  let bare = text.replace(/^.*[=≈~]/, "").trim();
  if (bare.length > LONGEST) return [];
  if (unit && bare.toLowerCase().endsWith(unit.toLowerCase())) bare = bare.slice(0, -unit.length);
  const plain = plainSigns(bare).replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "");
  const readings = [
    plain.replaceAll(",", "."),
    plain.replace(/(?<=[1-9]\d*),(?=\d{3}(?!\d))/g, ""),
    plain.replace(/\.(?=[\d.]+,)/g, "").replace(",", "."),
  ];
  return [...new Set(readings.map((reading) => evaluate(reading)))].filter(Number.isFinite);
}

export type Mark = "right" | "close" | "wrong" | "unreadable";

export interface Marking {
  mark: Mark;
  /** The kindest reading of the text. */
  value?: number;
}

/** `tolerance` is relative, or absolute when the answer is 0. */
export function markAnswer(text: string, answer: number, tolerance: number, unit = ""): Marking {
  const distance = (value: number): number => Math.abs(value - answer);
  const [value] = readAnswer(text, unit).sort((a, b) => distance(a) - distance(b));
  if (value === undefined) return { mark: "unreadable" };
  // An expression may miss an exact answer by rounding.
  const allowed = (tolerance + 1e-12) * (Math.abs(answer) || 1);
  if (distance(value) <= allowed) return { mark: "right", value };
  return { mark: distance(value) <= 5 * allowed ? "close" : "wrong", value };
}
