import type { Numbers, Problem, Shape } from "../../../wasm/src/index.ts";
import {
  defaultsOf,
  isDefault,
  type Key,
  keyNamed,
  type Patch,
  parameterKeys,
  problemKeys,
  type Settings,
  shapeKeys,
} from "./keys.ts";

export const keysOfShape: Record<Settings["shape"], readonly Key[]> = {
  circle: ["radius"],
  ellipse: ["a", "b"],
  kite: [],
  fourier: ["xCos", "xSin", "yCos", "ySin"],
  points: ["points"],
};

/** The shape that `key` describes, if that is not the chosen one. */
export function otherShapeOf({ shape }: Settings, key: Key): string | undefined {
  return Object.entries(keysOfShape).find(
    ([type, own]) => type !== shape && own.includes(key),
  )?.[0];
}

export function shapeOf(settings: Settings): Shape {
  const { shape: type, radius, a, b, xCos, xSin, yCos, ySin, points = [] } = settings;
  switch (type) {
    case "circle":
      return { type, radius };
    case "ellipse":
      return { type, a, b };
    case "kite":
      return { type };
    case "fourier":
      return { type, x: { cos: [...xCos], sin: [...xSin] }, y: { cos: [...yCos], sin: [...ySin] } };
    case "points": {
      const pair = (_: unknown, i: number) => [points[2 * i], points[2 * i + 1]];
      return { type, points: Array.from({ length: points.length / 2 }, pair) };
    }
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

export function problemOf(settings: Settings): Problem {
  const parameters = given(settings, parameterKeys);
  return {
    shape: shapeOf(settings),
    k: settings.k,
    incidenceDeg: settings.incidenceDeg,
    ...given(settings, plainSolverKeys),
    ...(Object.keys(parameters).length > 0 && { parameters }),
  };
}

function asList(value: number | Numbers | undefined): number[] | undefined {
  if (typeof value === "number") return [value];
  return value?.length ? Array.from(value) : undefined;
}

export function shapePatch(shape: Shape): Patch {
  if (shape.type === "polygon" || shape.type === "polyline" || shape.type === "path") {
    throw new Error(`The page cannot show a ${shape.type}.`);
  }
  const base = { ...defaultsOf(shapeKeys), shape: shape.type };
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
    case "points":
      return { ...base, points: shape.points.flatMap((point) => [point[0], point[1]]) };
  }
}

export function parametersPatch({ parameters }: Problem): Patch {
  return Object.fromEntries(parameterKeys.map((name) => [name, asList(parameters?.[name])]));
}

/** Sets every key of the problem. `problem` must have been checked. */
export function problemPatch(problem: Problem): Patch {
  const plain = (["k", "incidenceDeg", ...plainSolverKeys] as const)
    .filter((name) => problem[name] !== undefined)
    .map((name) => [name, problem[name]]);
  return {
    ...defaultsOf(problemKeys),
    ...Object.fromEntries(plain),
    ...shapePatch(problem.shape),
    ...parametersPatch(problem),
    degree: asList(problem.degree),
  };
}

/** The setting behind a `PenumbraError`'s field, such as "shape.a" or "parameters.xi[1]". */
export function keyOfField(field: string): Key | undefined {
  const [group, member = ""] = field.split(/[.[]/);
  if (group === "parameters") return parameterKeys.find((name) => name === member);
  if (group !== "shape") return keyNamed(group);
  return shapeKeys.find((name) => name === member) ?? "shape";
}
