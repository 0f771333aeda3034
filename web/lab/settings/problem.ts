import type { Numbers, Problem, ProblemKeys, Shape, Source } from "../../../wasm/src/index.ts";
import {
  defaultsOf,
  isDefault,
  type Key,
  keyNamed,
  materialKeys,
  type Patch,
  parameterKeys,
  problemKeys,
  type Settings,
  shapeKeys,
} from "./keys.ts";
import { materialOf, materialPatch } from "./material.ts";

export const keysOfShape: Record<Settings["shape"], readonly Key[]> = {
  circle: ["radius"],
  ellipse: ["a", "b"],
  kite: [],
  fourier: ["xCos", "xSin", "yCos", "ySin"],
  points: ["points", "corners"],
  polygon: ["points"],
  polyline: ["points"],
  path: ["d"],
};

export const pairsOf = (list: readonly number[] = []): [number, number][] =>
  Array.from({ length: list.length / 2 }, (_, i) => [list[2 * i], list[2 * i + 1]]);

export function shapeOf(settings: Settings): Shape {
  const { shape: type, radius, a, b, xCos, xSin, yCos, ySin, points, corners, d = "" } = settings;
  switch (type) {
    case "circle":
      return { type, radius };
    case "ellipse":
      return { type, a, b };
    case "kite":
      return { type };
    case "fourier":
      return { type, x: { cos: [...xCos], sin: [...xSin] }, y: { cos: [...yCos], sin: [...ySin] } };
    case "points":
      return { type, points: pairsOf(points), ...(corners && { corners }) };
    case "path":
      return { type, d };
    default:
      return { type, points: pairsOf(points) };
  }
}

/** The given settings among `names`. A list of one stands for a single value, as in a problem. */
function given(settings: Settings, names: readonly Key[]): object {
  const entries = names
    .filter((name) => !isDefault(settings, name))
    .map((name) => {
      const value = settings[name];
      if (!Array.isArray(value)) return [name, value];
      return [name, value.length === 1 && name !== "epsilon" ? value[0] : [...value]];
    });
  return Object.fromEntries(entries);
}

const plainSolverKeys = [
  "method",
  "tolerance",
  "degree",
  "intervals",
  "levels",
  "equation",
  "quadrature",
] as const;

/** What is there and what lights it, without the solver's settings. */
export function posedIn(settings: Settings): Problem {
  const { obstacles, k, frequency, speed, source, incidenceDeg, ground, groundY: y } = settings;
  const material = materialOf(settings);
  const sources = settings.sources ?? (source && [{ type: "point", at: [...source] } as const]);
  return {
    ...(obstacles ? { obstacles } : { shape: shapeOf(settings) }),
    ...(material && { material }),
    ...(frequency === undefined ? { k } : { frequency, speed }),
    ...(sources ? { sources } : { incidenceDeg }),
    ...(ground !== "none" && { ground: { material: ground, ...(y !== undefined && { y }) } }),
  } as Problem;
}

export function problemOf(settings: Settings): Problem {
  const parameters = given(settings, parameterKeys);
  return {
    ...posedIn(settings),
    ...given(settings, plainSolverKeys),
    ...(Object.keys(parameters).length > 0 && { parameters }),
  } as Problem;
}

function asList(value: number | Numbers | undefined): number[] | undefined {
  if (typeof value === "number") return [value];
  return value?.length ? Array.from(value) : undefined;
}

export function shapePatch(shape: Shape): Patch {
  const base = { ...defaultsOf(shapeKeys), obstacles: undefined, shape: shape.type };
  switch (shape.type) {
    case "circle":
      return { ...base, radius: shape.radius ?? 1 };
    case "ellipse":
      return { ...base, a: shape.a, b: shape.b };
    case "kite":
      return base;
    case "fourier": {
      const lists = [shape.x.cos, shape.x.sin, shape.y.cos, shape.y.sin];
      const [xCos, xSin, yCos, ySin] = lists.map((list) => asList(list) ?? [0]);
      return { ...base, xCos, xSin, yCos, ySin };
    }
    case "path":
      return { ...base, d: shape.d };
    default: {
      const points = shape.points.flatMap((point) => [point[0], point[1]]);
      return { ...base, points, corners: shape.type === "points" ? shape.corners : undefined };
    }
  }
}

/** One point source of unit amplitude has a plain key. */
export function sourcesPatch(sources: readonly Source[] | undefined): Patch {
  const [first, second] = sources ?? [];
  return first?.type === "point" && !second && first.amplitude === undefined
    ? { sources: undefined, source: Array.from(first.at) }
    : { sources, source: undefined };
}

export function parametersPatch({ parameters }: ProblemKeys): Patch {
  return Object.fromEntries(parameterKeys.map((name) => [name, asList(parameters?.[name])]));
}

/** Sets every key of the problem. `problem` must have been checked. */
export function problemPatch(problem: ProblemKeys): Patch {
  const { shape, obstacles, material, sources, ground } = problem;
  const plain = (["k", "frequency", "speed", "incidenceDeg", ...plainSolverKeys] as const)
    .filter((name) => problem[name] !== undefined)
    .map((name) => [name, problem[name]]);
  return {
    ...defaultsOf(problemKeys),
    ...Object.fromEntries(plain),
    ...(shape ? shapePatch(shape) : { obstacles }),
    ...materialPatch(material),
    ...sourcesPatch(sources),
    ...(ground && { ground: ground.material, groundY: ground.y }),
    ...parametersPatch(problem),
    degree: asList(problem.degree),
  };
}

/** The setting behind a `PenumbraError`'s field, such as "shape.a" or "parameters.xi[1]". */
export function keyOfField(field: string): Key | undefined {
  const [group, member = ""] = field.split(/[.[]/);
  if (group === "parameters") return parameterKeys.find((name) => name === member);
  if (group === "material") return materialKeys.find((name) => name === member) ?? "material";
  if (group !== "shape") return keyNamed(group);
  return shapeKeys.find((name) => name === member) ?? "shape";
}
