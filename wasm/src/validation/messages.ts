import {
  type ErrorCode,
  type ErrorDetails,
  fieldOf,
  MissingInput,
  PenumbraError,
  pathOf,
} from "../errors.ts";

/** A value as a message shows it: short, and safe for any input. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  }
  if (Array.isArray(value)) {
    const isShort = value.length <= 4 && value.every((item) => typeof item === "number");
    return isShort ? `[${value.join(", ")}]` : `a list of ${value.length}`;
  }
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (value instanceof Promise) return "a promise that was not awaited";
  if (typeof value === "object" && value !== null) return "an object";
  return value === undefined ? "missing" : String(value);
}

/** `place` is a field with any list indices, as in "shape.points[3]". */
export function refuse(
  place: string,
  value: unknown,
  wanted: string,
  code: ErrorCode = "invalid-input",
  details?: Partial<ErrorDetails>,
): PenumbraError {
  const Kind = value === undefined ? MissingInput : PenumbraError;
  return new Kind(code, fieldOf(place), `${place} is ${show(value)}; it must be ${wanted}.`, {
    path: pathOf(place),
    value: typeof value === "number" ? value : undefined,
    ...details,
  });
}

/** Edits from a to b, where swapping two neighbours counts as one. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => [i]);
  for (let j = 1; j <= b.length; j++) {
    table[0][j] = j;
    for (let i = 1; i <= a.length; i++) {
      const replaced = table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swapped = isSwap ? table[i - 2][j - 2] + 1 : replaced;
      table[i][j] = Math.min(replaced, swapped, table[i - 1][j] + 1, table[i][j - 1] + 1);
    }
  }
  return table[a.length][b.length];
}

/** For a name, the words of the field that no spelling would lead to it. */
const synonyms: Record<string, string[]> = {
  k: ["wavenumber", "wavelength"],
  incidenceDeg: ["angle", "direction"],
  degree: ["order"],
  intervals: ["j"],
  levels: ["m"],
  shape: ["geometry"],
  obstacles: ["shapes", "bodies", "scatterers"],
  material: ["bc", "boundary", "condition"],
  speed: ["c", "velocity", "soundspeed"],
  at: ["position", "center", "centre", "translate", "x", "y"],
  rotateDeg: ["angle", "rotation"],
  points: ["vertices"],
  impedance: ["z"],
  index: ["n", "refractiveindex"],
  density: ["rho"],
  soft: ["dirichlet", "sound-soft"],
  hard: ["neumann", "rigid", "sound-hard"],
  polygon: ["square", "rectangle", "triangle"],
  polyline: ["screen", "strip", "line"],
};

/** The known name that a word most likely stands for, if any is near. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const typed = word.slice(0, 40).toLowerCase();
  const distance = (name: string): number => {
    const lower = name.toLowerCase();
    if (synonyms[name]?.includes(typed)) return 0;
    const relative = editDistance(typed, lower) / Math.max(typed.length, lower.length);
    return typed && lower.startsWith(typed) ? relative / 4 : relative;
  };
  const best = known.reduce((best, name) => (distance(name) < distance(best) ? name : best));
  return distance(best) <= 0.4 ? best : undefined;
}

/** The place that these keys and list indices lead to from `root`. */
export function placeOf(root: string, path: readonly unknown[]): string {
  const steps = path.map((key) =>
    typeof key === "number" ? `[${key}]` : `.${String(key).slice(0, 40)}`,
  );
  return (root + steps.join("")).replace(/^\./, "");
}

export function listOf(names: readonly string[]): string {
  const quoted = names.map((name) => `"${name}"`);
  return quoted.length > 1 ? `${quoted.slice(0, -1).join(", ")} or ${quoted.at(-1)}` : quoted[0];
}
