import { rounded } from "../format.ts";
import { twoPi } from "../numbers.ts";
import { waveText } from "../scene/words.ts";
import {
  defaultsOf,
  isDefault,
  type Key,
  type Patch,
  parameterKeys,
  problemKeys,
  type Settings,
  shapeKeys,
  solverKeys,
} from "../settings/keys.ts";
import { keyOfField } from "../settings/problem.ts";
import type { Failure } from "./failure.ts";

/** A change of the settings that answers a refusal. */
export interface Remedy {
  label: string;
  patch: Patch;
}

/** Whether the fault lies in where things are, so that the picture is the place to show it. */
export const isAboutPlace = ({ field }: Failure): boolean =>
  /^(obstacles|sources|ground|shape)\b/.test(field);

/** The limit on k or on the frequency that a refusal names, rounded to its safe side. */
export function withinLimit(failure: Failure, settings: Settings): Remedy | undefined {
  const { code, path, related = [] } = failure;
  const name = [path[0], related[0]].find((key) => key === "k" || key === "frequency");
  if (!name || failure.limit === undefined) return undefined;
  const isMost = code === "too-large";
  const hertz = settings.frequency !== undefined;
  const limit = failure.limit * (hertz && name === "k" ? settings.speed / twoPi : 1);
  // On the limit itself, rounding would decide.
  const safe = limit * (isMost ? 1 - 1e-5 : 1 + 1e-5);
  const unit = 10 ** (Math.floor(Math.log10(safe)) - 2);
  const value = rounded((isMost ? Math.floor : Math.ceil)(safe / unit) * unit, 4);
  const patch = hertz ? { frequency: value } : { k: value };
  const same = value === (settings.frequency ?? settings.k);
  return value > 0 && !same ? { label: `Use ${waveText(patch)}`, patch } : undefined;
}

const anyIsSet = (settings: Settings, keys: readonly Key[]): boolean =>
  keys.some((key) => !isDefault(settings, key));

export function remediesFor(failure: Failure, settings: Settings): Remedy[] {
  const key = keyOfField(failure.field);
  const ofSolver = solverKeys.some((name) => name === key);
  const limit = withinLimit(failure, settings);
  const reset = ofSolver && key && key !== "method" && !isDefault(settings, key);
  const automatic =
    settings.method !== "auto" && !reset && (ofSolver || failure.code !== "invalid-input");
  return [
    ...(limit ? [limit] : []),
    ...(reset ? [{ label: "Use the default", patch: defaultsOf([key]) }] : []),
    ...(automatic ? [{ label: "Let the solver choose", patch: defaultsOf(solverKeys) }] : []),
  ];
}

/** Whether the scene is one that someone drew, and so not to be thrown away. */
const isDrawn = (settings: Settings): boolean =>
  anyIsSet(settings, ["obstacles", "sources", "source", "ground"]) ||
  ["polygon", "polyline", "path"].includes(settings.shape);

/** For a link: the nearest k that works, or else the defaults of the fewest settings to blame. */
export function repairOf(failure: Failure, settings: Settings): Remedy | undefined {
  if (failure.field === "") return undefined;
  const limit = withinLimit(failure, settings);
  if (limit) return { ...limit, label: ` It opens at ${waveText(limit.patch)}.` };
  const drawn = isDrawn(settings);
  if (drawn && isAboutPlace(failure) && failure.code !== "unsupported") return undefined;
  const named = keyOfField(failure.field);
  const blamed = named === "shape" || named === "points" ? shapeKeys : named ? [named] : [];
  const suspects: Key[][] = drawn
    ? [blamed.filter((key) => solverKeys.some((name) => name === key)), parameterKeys, solverKeys]
    : [blamed, parameterKeys, solverKeys, ["k"], problemKeys];
  const dropped = suspects.find((keys) => anyIsSet(settings, keys));
  return dropped && { label: "", patch: defaultsOf(dropped) };
}
