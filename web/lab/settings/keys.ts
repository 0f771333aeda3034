import { methods, paperMethods } from "../../../wasm/src/index.ts";
import { quoted } from "../format.ts";
import {
  type Codec,
  count,
  either,
  flag,
  listOf,
  number,
  oneOf,
  positive,
  rangeWithin,
  setOf,
  textOf,
  whole,
} from "./codecs.ts";

export const panelNames = [
  "field",
  "obstacle",
  "current",
  "error",
  "basis",
  "map",
  "far-field",
  "monostatic",
  "supports",
  "study",
] as const;
export type PanelName = (typeof panelNames)[number];

export const solverControls = ["method", "degree", "tolerance", "parameters", "tune"] as const;
const controlNames = [
  "shape",
  "k",
  "incidence",
  ...solverControls,
  "panels",
  "views",
  "export",
  "share",
  "status",
] as const;
export type ControlName = (typeof controlNames)[number];

interface Definition<T> {
  codec: Codec<T>;
  initial: T;
}

const key = <T>(codec: Codec<T>, initial: NoInfer<T>): Definition<T> => ({ codec, initial });
const optional = <T>(codec: Codec<T>): Definition<T | undefined> => ({ codec, initial: undefined });
/** The first name is the default. */
const choice = <const T extends string>(...names: T[]): Definition<T> =>
  key(oneOf(names), names[0]);

const numbers = listOf(number, "a list of numbers");
const few = (items: unknown[]): boolean => items.length <= 12;
const zoom = (bound: number) => key(either(oneOf(["all"]), rangeWithin(bound)), "all");

// Links store only what differs from these defaults, so a default can never change.
const shapeDefinitions = {
  shape: choice("circle", "ellipse", "kite", "fourier", "points"),
  radius: key(positive, 1),
  a: key(positive, 2),
  b: key(positive, 1),
  xCos: key(numbers, [0, 1]),
  xSin: key(numbers, [0]),
  yCos: key(numbers, [0]),
  ySin: key(numbers, [0, 1]),
  points: optional(listOf(number, "a list of x, y pairs", (items) => items.length % 2 === 0)),
};

const parameterDefinitions = {
  xi: optional(numbers),
  xiPrime: optional(numbers),
  zeta: optional(numbers),
  zetaPrime: optional(numbers),
  epsilon: optional(numbers),
  overlap: optional(numbers),
  hatShape: optional(numbers),
};

const solverDefinitions = {
  method: choice(...methods),
  tolerance: key(positive, 1e-6),
  degree: optional(listOf(whole, "a whole number, or one for each interval")),
  intervals: optional(count),
  levels: optional(count),
  equation: choice("cfie", "star"),
  quadrature: optional(oneOf(["levin", "trapezoidal"])),
  ...parameterDefinitions,
};

const problemDefinitions = {
  ...shapeDefinitions,
  k: key(positive, 40),
  incidenceDeg: key(number, 0),
  ...solverDefinitions,
};

const viewDefinitions = {
  panels: key(setOf(panelNames), ["field", "current", "error"]),
  controls: key(either(oneOf(["all"]), setOf(controlNames)), "all"),
  theme: choice("auto", "light", "dark"),
  field: choice("total", "scattered"),
  fieldPart: choice("real", "modulus", "db"),
  animate: key(flag, true),
  window: key(
    either(
      oneOf(["all", "t1", "t2"]),
      listOf(number, "x, y and a positive width", (items) => items.length === 3 && items[2] > 0),
    ),
    "all",
  ),
  current: choice("modulus", "real", "slow", "log"),
  compare: key(setOf(["reference", "physical-optics"]), []),
  range: key(either(oneOf(["all", "t1", "t2", "shadow"]), rangeWithin(20)), "all"),
  interval: key(count, 1),
  basisRange: zoom(20),
  mapRange: zoom(1),
  farField: choice("polar", "db"),
  farFieldRange: zoom(720),
  monostaticRange: zoom(720),
  study: choice("none", "circle", "ellipse", "kite", "custom"),
  studyK: key(listOf(positive, "up to 12 positive numbers", few), [50, 100, 200, 400, 800]),
  studyDegrees: key(listOf(whole, "up to 12 whole numbers", few), [4, 8, 12, 16, 20]),
  studyMethods: key(setOf([...paperMethods, "creeping"]), ["algebraic-cov"]),
  studyTune: optional(flag),
  studyAxis: choice("degree", "unknowns"),
  supportsRange: zoom(20),
  studyRange: zoom(10_000),
  /** The query of the problem that the plots are compared with. */
  pinned: optional<string>({ expects: "a query", parse: (text) => text || undefined }),
};

const definitions = { ...problemDefinitions, ...viewDefinitions };

export type Key = keyof typeof definitions;
/** Everything that a link or the attributes can say. */
export type Settings = { readonly [K in Key]: (typeof definitions)[K]["initial"] };
export type Patch = Partial<Settings>;

const keysOf = <T extends object>(table: T) => Object.keys(table) as (keyof T)[];
export const keys = keysOf(definitions);
export const problemKeys = keysOf(problemDefinitions);
export const shapeKeys = keysOf(shapeDefinitions);
export const solverKeys = keysOf(solverDefinitions);
export const parameterKeys = keysOf(parameterDefinitions);

export function defaultsOf(names: readonly Key[]): Patch {
  return Object.fromEntries(names.map((name) => [name, definitions[name].initial]));
}

export const defaults = defaultsOf(keys) as Settings;

export function isDefault(settings: Settings, name: Key): boolean {
  const [value, initial] = [settings[name], defaults[name]];
  return value === initial || (initial !== undefined && textOf(value) === textOf(initial));
}

/** Finds a key whatever its case, with or without hyphens. */
export function keyNamed(name: string): Key | undefined {
  const plain = name.replaceAll("-", "").toLowerCase();
  return keys.find((candidate) => candidate.toLowerCase() === plain);
}

/** A value that could not be used, with the text as it was given. */
export interface Fault {
  key: string;
  text: string;
  message: string;
}

export function parseValue(name: Key, text: string): { patch: Patch } | { fault: Fault } {
  const { codec, initial } = definitions[name];
  const value = codec.parse(text.trim());
  if (value !== undefined) return { patch: { [name]: value } };
  if (text.trim() === "" && initial === undefined) return { patch: { [name]: undefined } };
  const message = `${name} must be ${codec.expects}, not ${quoted(text)}.`;
  return { fault: { key: name, text, message } };
}
