// Parsers for the flags that describe a scene. Each also takes the JSON of its key. What they make
// is checked with the rest of the problem.
import { InvalidArgumentError } from "commander";
import type { ComplexValue } from "../types/problem.ts";
import { number } from "./values.ts";

/** 2, 4+3i, -0.5j. */
function complex(text: string): ComplexValue {
  const parts = /^(.*?[\d.])??([-+]|^)((?:[\d.]+(?:e[-+]?\d+)?)?)[ij]$/i.exec(
    text.replaceAll(" ", ""),
  );
  if (!parts) return number(text);
  return { re: number(parts[1] ?? "0"), im: number(parts[2] + (parts[3] || "1")) };
}

/** "a, b=1" has the word a and the setting b. */
function wordsAndSettings(text: string): [string[], Record<string, ComplexValue>] {
  const parts = text.split(",").map((part) => part.split(/[=:]/).map((word) => word.trim()));
  if (parts.some((part) => part.length > 2)) throw new InvalidArgumentError("");
  const settings = parts.filter((part) => part.length === 2);
  return [
    parts.filter((part) => part.length === 1).flat(),
    Object.fromEntries(settings.map(([key, value]) => [key, complex(value)])),
  ];
}

/** `parse` returns nothing, or throws, for what it cannot read. */
function orJson(advice: string, parse: (text: string) => unknown): (text: string) => unknown {
  return (text) => {
    try {
      const value = /^\s*[[{"]/.test(text) ? JSON.parse(text) : parse(text);
      if (value !== undefined) return value;
    } catch {
      // The advice says more than the parser's own complaint.
    }
    throw new InvalidArgumentError(`Write ${advice}, or JSON.`);
  };
}

export const material = orJson("soft, hard, impedance=4+3i or index=1.5,density=2", (text) => {
  const [words, settings] = wordsAndSettings(text);
  if (words.length === 0) return settings;
  return text.includes(",") ? undefined : words[0];
});

export const ground = orJson("soft, hard, hard,y=-1 or none", (text) => {
  const [[material, ...others], settings] = wordsAndSettings(text);
  if (others.length > 0) return undefined;
  return text === "none" ? text : { material, ...settings };
});

const source = orJson(
  "X,Y for a point source, X,Y,dipole=DEGREES or plane=DEGREES, with ,amplitude=2i if wanted",
  (text) => {
    const [words, { plane, dipole, ...settings }] = wordsAndSettings(
      text.replace(/^\s*point[=:]/, ""),
    );
    if (plane === undefined) {
      const kind =
        dipole === undefined ? { type: "point" } : { type: "dipole", directionDeg: dipole };
      return words.length === 2 ? { ...kind, at: words.map(number), ...settings } : undefined;
    }
    return words.length === 0 && dipole === undefined
      ? { type: "plane", incidenceDeg: plane, ...settings }
      : undefined;
  },
);

/** A flag that is given again adds to its list. */
export function sources(text: string, earlier: unknown[] = []): unknown[] {
  return earlier.concat(source(text));
}
