/** How the plain keys stand to each other, and to the key `problem`. */
import { textOf } from "./codecs.ts";
import { defaultsOf, type Key, type Patch, problemKeys, type Settings, shapeKeys } from "./keys.ts";
import { kindOf, materialOf } from "./material.ts";
import { keysOfShape, problemOf, problemPatch } from "./problem.ts";

/** Turns the first plane wave. Where there is none, one takes the sources' place. */
function turned({ sources = [] }: Settings, incidenceDeg: number | undefined): Patch {
  const first = sources.findIndex(({ type }) => type === "plane");
  if (first < 0) return { sources: undefined, source: undefined };
  return { sources: sources.map((each, i) => (i === first ? { ...each, incidenceDeg } : each)) };
}

/** The settings with a patch, in which each plain key displaces what says the same another way. */
export function patched(settings: Settings, patch: Patch): Settings {
  const { problem, ...plain } = patch;
  const emptied = "problem" in patch && defaultsOf(problemKeys);
  const whole = problem ? problemPatch(problem) : emptied;
  const base = { ...settings, ...whole };
  return {
    ...base,
    ...("k" in plain && { frequency: undefined }),
    ...("shape" in plain && { obstacles: undefined }),
    ...(plain.index && { material: undefined, impedance: undefined }),
    ...(plain.impedance && { material: undefined, index: undefined }),
    ...("incidenceDeg" in plain && turned(base, plain.incidenceDeg)),
    ...(plain.source && { sources: undefined }),
    ...plain,
  };
}

function needOfShapeKey({ shape, obstacles }: Settings, key: Key): string | undefined {
  if (obstacles) return "a problem with one shape";
  if (key === "shape" || keysOfShape[shape].includes(key)) return undefined;
  return `shape=${Object.entries(keysOfShape).find(([, own]) => own.includes(key))?.[0]}`;
}

/** What `key` needs before it has any effect, or nothing if it has that. */
export function needOf(settings: Settings, key: Key): string | undefined {
  const { frequency, source, sources, ground } = settings;
  const unless = (holds: boolean, need: string) => (holds ? undefined : need);
  const kind = () => kindOf(materialOf(settings) ?? "soft");
  switch (key) {
    case "impedance":
      return unless(kind() === "impedance", "material=impedance");
    case "index":
    case "density":
      return unless(kind() === "penetrable", "material=penetrable");
    case "k":
      return unless(frequency === undefined, "a problem without frequency");
    case "speed":
      return unless(frequency !== undefined, "frequency");
    case "incidenceDeg":
      return unless(!source && !sources, "a plane wave");
    case "source":
      return unless(!sources, "a problem without sources");
    case "groundY":
      return unless(ground !== "none", "ground");
    default:
      return shapeKeys.some((name) => name === key) ? needOfShapeKey(settings, key) : undefined;
  }
}

/** The direction of the first plane wave, if there is one. */
export function incidenceOf({ sources, source, incidenceDeg }: Settings): number | undefined {
  if (!sources) return source ? undefined : incidenceDeg;
  const wave = sources.find((each) => each.type === "plane");
  return wave && (wave.incidenceDeg ?? 0);
}

/** The text of one key as it stands. */
export function textIn(settings: Settings, key: Key): string {
  if (key === "problem") return JSON.stringify(problemOf(settings));
  return textOf(key === "incidenceDeg" ? (incidenceOf(settings) ?? 0) : settings[key]);
}
