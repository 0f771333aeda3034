import { show } from "../../validation/messages.ts";
import { fileError } from "../decode.ts";
import {
  identity,
  type Matrix,
  type Point,
  product,
  radians,
  rotation,
  scaling,
  translation,
} from "../drawing/plane.ts";

export type Attributes = Record<string, string | undefined>;

const number = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
const measure = new RegExp(`^(${number})([a-z]*|%)$`, "i");

/** In user units, by CSS. Angles are in degrees. */
const units = new Map(
  Object.entries({
    "": 1,
    px: 1,
    in: 96,
    cm: 96 / 2.54,
    mm: 96 / 25.4,
    pt: 4 / 3,
    pc: 16,
    deg: 1,
    rad: 180 / Math.PI,
    turn: 360,
  }),
);

export function malformed(name: string, attribute: string, value: string): Error {
  return fileError(
    `The ${attribute} of ${name} is ${show(value)}, which cannot be read. Correct it, or export the file again.`,
  );
}

export function measureOf(text = ""): { value: number; unit: string } | undefined {
  const [, value, unit] = measure.exec(text.trim().slice(0, 400)) ?? [];
  return value === undefined ? undefined : { value: Number(value), unit: unit.toLowerCase() };
}

/** A length in user units. `whole` is what 100% stands for. NaN if it is none. */
export function lengthOf(text: string, whole = NaN): number {
  const { value = NaN, unit = "" } = measureOf(text) ?? {};
  return unit === "%" ? (value * whole) / 100 : value * (units.get(unit) ?? NaN);
}

/** Numbers need nothing between them where the next starts with a sign or a second point. */
export function numbersIn(text: string): number[] {
  const found = text.matchAll(new RegExp(`${number}(?:[a-z]{2,4})?|[^\\s,]`, "gi"));
  return Array.from(found, ([item]) => lengthOf(item));
}

/** By each one's name and its count of values. */
const operations: Record<string, (...values: number[]) => Matrix> = {
  "matrix 6": (...values) => values as Matrix,
  "translate 1": (x) => translation(x, 0),
  "translate 2": translation,
  "translatex 1": (x) => translation(x, 0),
  "translatey 1": (y) => translation(0, y),
  "scale 1": (both) => scaling(both, both),
  "scale 2": scaling,
  "scalex 1": (x) => scaling(x, 1),
  "scaley 1": (y) => scaling(1, y),
  "rotate 1": rotation,
  "rotate 3": (angle, x, y) => product(translation(x, y), rotation(angle), translation(-x, -y)),
  "skewx 1": (angle) => [1, 0, Math.tan(radians(angle)), 1, 0, 0],
  "skewy 1": (angle) => [1, Math.tan(radians(angle)), 0, 1, 0, 0],
};

/** `text` is in small letters. */
export function transformOf(text: string, name: string): Matrix {
  let matrix = identity;
  if (text === "none") return matrix;
  for (const item of text.split(/(?<=\))/)) {
    if (!/[^\s,]/.test(item)) continue;
    const [, operation = "", list = ""] = /^[\s,]*(\w+)\s*\(([^(]*)\)$/.exec(item) ?? [];
    const values = numbersIn(list);
    const next = operations[`${operation} ${values.length}`]?.(...values);
    if (!next?.every(Number.isFinite)) throw malformed(name, "transform", item.trim());
    matrix = product(matrix, next);
  }
  return matrix;
}

export function viewBoxOf({
  viewBox = "",
}: Attributes): { corner: Point; size: Point } | undefined {
  const [x, y, width, height] = numbersIn(viewBox.slice(0, 400));
  return width > 0 && height > 0 && Number.isFinite(x + y)
    ? { corner: [x, y], size: [width, height] }
    : undefined;
}

/** Fits an element's viewBox into a viewport of this size. */
export function viewTransform(attributes: Attributes, [width, height]: Point): Matrix {
  const box = viewBoxOf(attributes);
  if (!box) return identity;
  const { preserveAspectRatio: aspect = "" } = attributes;
  const ratios = [width / box.size[0], height / box.size[1]];
  const even = aspect.includes("slice") ? Math.max(...ratios) : Math.min(...ratios);
  const [sx, sy] = aspect.includes("none") ? ratios : [even, even];
  const share = (axis: string): number =>
    aspect.includes(`${axis}Min`) ? 0 : aspect.includes(`${axis}Max`) ? 1 : 0.5;
  const shift = translation(
    share("x") * (width - sx * box.size[0]),
    share("Y") * (height - sy * box.size[1]),
  );
  return product(shift, scaling(sx, sy), translation(-box.corner[0], -box.corner[1]));
}
