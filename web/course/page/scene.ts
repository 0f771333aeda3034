/**
 * A figure's scene: a problem with blanks such as `<gap/2>`, which are filled from the figure's own
 * settings. Those settings are its knobs, and controls move them as they do the element's keys.
 */
import { evaluate } from "./expression.ts";

const BLANK = /<([^<>]+)>/g;

export type Knobs = Record<string, string>;

/** The settings that the scene's blanks name. */
export function knobsOf(scene: unknown, settings: Record<string, string>): Knobs {
  const blanks = JSON.stringify(scene ?? "").match(BLANK) ?? [];
  const names = new Set(blanks.join().match(/[a-z]+/gi));
  return Object.fromEntries(Object.entries(settings).filter(([name]) => names.has(name)));
}

/** A blank that only names a knob may stand for a word, such as a material. */
function fillBlank(expression: string, knobs: Knobs): number | string {
  const word = knobs[expression];
  if (word !== undefined && Number.isNaN(Number(word))) return word;
  const numbers = Object.entries(knobs).map(([name, text]) => [name, Number(text)]);
  const value = evaluate(expression, Object.fromEntries(numbers));
  if (!Number.isFinite(value)) throw new Error(`the blank <${expression}> is not a number`);
  return Number(value.toPrecision(12));
}

interface Obstacle {
  at?: number[];
  /** Makes a lattice of the obstacle, with its first member at `at`. */
  copies?: { columns: number; rows: number; spacing: number };
}

function copiesOf({ copies, ...obstacle }: Obstacle): Obstacle[] {
  if (!copies) return [obstacle];
  const { columns, rows, spacing } = copies;
  const [x, y] = obstacle.at ?? [0, 0];
  return Array.from({ length: columns * rows }, (_, i) => ({
    ...obstacle,
    at: [x + spacing * Math.floor(i / rows), y + spacing * (i % rows)],
  }));
}

/** The problem, as the JSON that the element takes. */
export function fillScene(scene: unknown, knobs: Knobs): string {
  const filled = JSON.parse(JSON.stringify(scene), (key, value) => {
    if (key === "obstacles") return value.flatMap(copiesOf);
    if (typeof value !== "string") return value;
    const [, whole] = /^<([^<>]+)>$/.exec(value) ?? [];
    if (whole) return fillBlank(whole, knobs);
    return value.replace(BLANK, (_, expression) => String(fillBlank(expression, knobs)));
  });
  return JSON.stringify(filled);
}

/** Takes the knobs' share of `values` into `knobs`, and returns what the element must be given. */
export function turnKnobs<Value extends string | null>(
  scene: unknown,
  knobs: Knobs,
  values: Record<string, Value>,
): Record<string, Value | string> {
  const isKnob = ([name]: [string, Value]): boolean => Object.hasOwn(knobs, name);
  const turned = Object.entries(values).filter(isKnob);
  const others = Object.fromEntries(Object.entries(values).filter((entry) => !isKnob(entry)));
  for (const [name, value] of turned) knobs[name] = value ?? knobs[name];
  return turned.length > 0 ? { problem: fillScene(scene, knobs), ...others } : others;
}
