// Keys that stand in place of each other. The JSON Schema is made from the same lists.
import { faultAt, pathOf } from "../errors.ts";
import { placeOf, refuse } from "./messages.ts";
import { isRecord } from "./schema.ts";

export interface Choice {
  either: string;
  or: string;
  /** Whether both may be left out. */
  optional?: boolean;
  /** What `either` must be, when both are missing. */
  wanted?: string;
  /** What to do when both are given. */
  remedy: string;
  /** A key that goes only with `or`, which needs it if it says what is wanted. */
  companion?: { key: string; wanted?: string };
}

export const problemChoices: readonly Choice[] = [
  {
    either: "shape",
    or: "obstacles",
    wanted: 'an object such as { type: "circle", radius: 1 }, unless obstacles lists several',
    remedy: "Move the shape into the list, or remove one of them.",
  },
  {
    either: "k",
    or: "frequency",
    wanted: "a positive number, 2π over the wavelength, unless frequency and speed are given",
    remedy: "Keep one: k = 2π · frequency / speed.",
    companion: {
      key: "speed",
      wanted: "given with frequency, such as 343 for sound in air in metres a second",
    },
  },
  {
    either: "incidenceDeg",
    or: "sources",
    optional: true,
    remedy: 'Put the wave in the list as { type: "plane", incidenceDeg }, or remove one of them.',
  },
];

export const materialChoices: readonly Choice[] = [
  {
    either: "impedance",
    or: "index",
    wanted: "a number or { re, im }, unless index is given for a penetrable body",
    remedy: "Keep impedance for an opaque wall, or index for a penetrable body.",
    companion: { key: "density" },
  },
];

export function checkChoice(value: Record<string, unknown>, root: string, choice: Choice): void {
  const { either, or, optional, wanted = "given", remedy, companion } = choice;
  const has = (key: string): boolean => value[key] !== undefined;
  const at = (key: string): string => placeOf(root, [key]);
  if (has(either) && has(or)) {
    const message = `${at(either)} and ${at(or)} are both given. ${remedy}`;
    throw faultAt(at(or), message, "invalid-input", { related: pathOf(at(either)) });
  }
  if (companion && has(companion.key) && !has(or)) {
    const place = at(companion.key);
    const advice = has(either) ? `Remove it, or give ${or} in place of ${either}` : `Give ${or}`;
    throw faultAt(has(either) ? place : at(or), `${place} is given without ${or}. ${advice}.`);
  }
  if (companion?.wanted && has(or) && !has(companion.key)) {
    throw refuse(at(companion.key), undefined, companion.wanted);
  }
  if (!optional && !has(either) && !has(or)) throw refuse(at(either), undefined, wanted);
}

/** For a problem whose keys are each well formed. */
export function checkChoices(
  problem: { material?: unknown; obstacles?: { material?: unknown }[] },
  root: string,
): void {
  for (const choice of problemChoices) checkChoice(problem, root, choice);
  const checkMaterial = (material: unknown, ...path: unknown[]): void => {
    if (!isRecord(material)) return;
    for (const choice of materialChoices) checkChoice(material, placeOf(root, path), choice);
  };
  checkMaterial(problem.material, "material");
  for (const [index, { material }] of (problem.obstacles ?? []).entries()) {
    checkMaterial(material, "obstacles", index, "material");
  }
}
