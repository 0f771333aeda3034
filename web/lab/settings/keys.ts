import { messageOf } from "../../../wasm/src/errors.ts";
import { methods, paperMethods } from "../../../wasm/src/index.ts";
import { quoted } from "../format.ts";
import {
  anyText,
  ascendingPair,
  type Codec,
  complexWhere,
  count,
  either,
  flag,
  listOf,
  number,
  numberWhere,
  oneOf,
  positive,
  rangeWithin,
  setOf,
  textOf,
  whole,
} from "./codecs.ts";
import { defaultWavenumber, obstaclesJson, problemJson, sourcesJson } from "./json-codecs.ts";

export const panelNames = [
  "field",
  "obstacle",
  "editor",
  "receivers",
  "spectrum",
  "pulse",
  "traces",
  "current",
  "error",
  "patches",
  "basis",
  "map",
  "far-field",
  "monostatic",
  "supports",
  "study",
] as const;
export type PanelName = (typeof panelNames)[number];

/** Whether a panel shows the scene in the plane. */
export const isPicture = (name: string): boolean => ["field", "obstacle", "pulse"].includes(name);

export const solverControls = ["method", "degree", "tolerance", "parameters", "tune"] as const;
const controlNames = [
  "shape",
  "material",
  "k",
  "units",
  "incidence",
  "sources",
  "statement",
  "help",
  "gallery",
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
export const mostReceivers = 12;
const pairs = (items: unknown[]): boolean => items.length % 2 === 0;
const few = (items: unknown[]): boolean => items.length <= 12;
const zoom = (bound: number) => key(either(oneOf(["all"]), rangeWithin(bound)), "all");
/** For an axis in the user's own unit, which may be of any size. */
const anyZoom = key(either(oneOf(["all"]), ascendingPair), "all");

// Links store only what differs from these defaults, so a default can never change.
const shapeDefinitions = {
  shape: choice("circle", "ellipse", "kite", "fourier", "points", "polygon", "polyline", "path"),
  radius: key(positive, 1),
  a: key(positive, 2),
  b: key(positive, 1),
  xCos: key(numbers, [0, 1]),
  xSin: key(numbers, [0]),
  yCos: key(numbers, [0]),
  ySin: key(numbers, [0, 1]),
  points: optional(listOf(number, "a list of x, y pairs", pairs)),
  corners: optional(oneOf(["round", "keep"])),
  d: optional(anyText("SVG path data")),
};

const materialDefinitions = {
  material: optional(oneOf(["soft", "hard", "impedance", "penetrable"])),
  impedance: optional(
    complexWhere("a number such as 4 or 4+3i, whose real part is not negative", (re) => re >= 0),
  ),
  index: optional(
    complexWhere(
      "a number such as 1.5 or 1.5+0.1i, whose imaginary part is not negative",
      (_, im) => im >= 0,
    ),
  ),
  density: optional(complexWhere("a number such as 2 or 2+0.1i", () => true)),
};

const sceneDefinitions = {
  /** Never held: `patched` spreads it over the other keys. */
  problem: optional(problemJson),
  obstacles: optional(obstaclesJson),
  sources: optional(sourcesJson),
  ...shapeDefinitions,
  ...materialDefinitions,
  k: key(positive, defaultWavenumber),
  frequency: optional(positive),
  speed: key(positive, 343),
  incidenceDeg: key(number, 0),
  source: optional(listOf(number, "x and y", (items) => items.length === 2)),
  ground: choice("none", "hard", "soft"),
  groundY: optional(number),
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

const problemDefinitions = { ...sceneDefinitions, ...solverDefinitions };

const viewDefinitions = {
  receivers: optional(
    listOf(
      number,
      `up to ${mostReceivers} pairs of x and y`,
      (items) => pairs(items) && items.length <= 2 * mostReceivers,
    ),
  ),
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
  spectrum: choice("insertion-loss", "level", "phase", "backscatter"),
  spectrumTo: optional(positive),
  spectrumCount: key(
    numberWhere("a whole number from 2 to 2000", (n) => Number.isInteger(n) && n >= 2 && n <= 2000),
    200,
  ),
  spectrumRange: anyZoom,
  cycles: key(
    numberWhere("a number from 1 to 30", (n) => n >= 1 && n <= 30),
    3,
  ),
  pulseAt: optional(positive),
  pulseTime: optional(number),
  pulseRange: anyZoom,
  traces: choice("linear", "db"),
  obstacle: key(count, 1),
  trace: choice("auto", "current", "field"),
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
  pinned: optional(anyText("a query")),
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
export const sceneKeys = keysOf(sceneDefinitions);
export const materialKeys = keysOf(materialDefinitions);
export const solverKeys = keysOf(solverDefinitions);
export const parameterKeys = keysOf(parameterDefinitions);

export const codecOf = <K extends Key>(name: K) =>
  definitions[name].codec as Codec<NonNullable<Settings[K]>>;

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
  try {
    const value = codec.parse(text.trim());
    if (value !== undefined) return { patch: { [name]: value } };
  } catch (error) {
    return { fault: { key: name, text, message: `${name} was refused. ${messageOf(error)}` } };
  }
  if (text.trim() === "" && initial === undefined) return { patch: { [name]: undefined } };
  const message = `${name} must be ${codec.expects}, not ${quoted(text)}.`;
  return { fault: { key: name, text, message } };
}
