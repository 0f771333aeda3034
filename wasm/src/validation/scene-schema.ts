import * as v from "valibot";
import { limits } from "../limits.ts";
import {
  filledList,
  finite,
  keys,
  nearestHint,
  notNegative,
  oneOf,
  oneOfMessage,
  positive,
} from "./schema.ts";

const length = positive("a positive length");
const coefficients = v.optional(v.array(finite(), "a list of coefficients, from n = 0"));
const series = keys({ cos: coefficients, sin: coefficients }, "an object such as { cos: [0, 1] }");
export const pointSchema = v.pipe(v.array(finite(), "a pair [x, y]"), v.length(2, "a pair [x, y]"));
export const pointsSchema = v.array(pointSchema, "a list of pairs [x, y]");
const angle = finite("a finite angle in degrees");
export const incidenceSchema = v.optional(angle);

export const fourierSchema = keys({
  type: v.literal("fourier", '"fourier"'),
  x: series,
  y: series,
});

/** An object whose `type` says which of these it is. */
function byType<const Options extends v.VariantOptions<"type">>(options: Options, example: string) {
  const types = options.map((option) => Object(option).entries.type.literal as string);
  return v.variant("type", options, (issue) =>
    issue.path ? oneOfMessage(types)(issue) : `an object such as ${example}`,
  );
}

export const shapeSchema = byType(
  [
    keys({ type: v.literal("circle"), radius: v.optional(length) }),
    keys({ type: v.literal("ellipse"), a: length, b: length }),
    keys({ type: v.literal("kite") }),
    fourierSchema,
    keys({
      type: v.literal("points"),
      points: pointsSchema,
      corners: v.optional(oneOf(["round", "keep"])),
    }),
    keys({ type: v.literal("polygon"), points: pointsSchema }),
    keys({ type: v.literal("polyline"), points: pointsSchema }),
    keys({ type: v.literal("path"), d: v.string('SVG path data, such as "M 0 0 H 1 V 1 Z"') }),
  ],
  '{ type: "circle", radius: 1 }',
);

type Real = v.GenericSchema<number>;

/** A number, or its two parts. */
function complex({ alone = finite(), re = finite(), im = finite() }: Record<string, Real> = {}) {
  return v.optional(v.union([alone, keys({ re, im })], "a number or { re, im }"));
}

const resistance = notNegative("finite and 0 or more, since the wall would otherwise give energy");
const loss = notNegative(
  "finite and 0 or more: with the time factor e^{−iωt}, a negative part would give energy",
);
const walls = ["soft", "hard"] as const;

/** `checkChoices` sees that the object is one of the two kinds. */
export const materialSchema = v.union(
  [
    v.picklist(walls),
    keys({
      impedance: complex({ alone: resistance, re: resistance }),
      index: complex({ alone: positive("a positive number, or { re, im }"), im: loss }),
      density: complex(),
    }),
  ],
  ({ input }) => `"soft", "hard", { impedance } or { index, density }${nearestHint(input, walls)}`,
);

const obstacle = keys(
  {
    shape: shapeSchema,
    material: v.optional(materialSchema),
    at: v.optional(pointSchema),
    rotateDeg: v.optional(angle),
    scale: v.optional(positive()),
  },
  'an object such as { shape: { type: "circle" }, at: [3, 0] }',
);

const source = byType(
  [
    keys({ type: v.literal("plane"), incidenceDeg: incidenceSchema, amplitude: complex() }),
    keys({ type: v.literal("point"), at: pointSchema, amplitude: complex() }),
    keys({
      type: v.literal("dipole"),
      at: pointSchema,
      directionDeg: v.optional(angle),
      amplitude: complex(),
    }),
  ],
  '{ type: "point", at: [-5, 1] }',
);

function limitedList<Item extends v.GenericSchema>(item: Item, most: number, name: string) {
  const wanted = `a list of 1 to ${most} ${name}`;
  return v.optional(v.pipe(filledList(item, wanted), v.maxLength(most, wanted)));
}

/** The keys of a problem that say what is there, and what lights it. */
export const sceneEntries = {
  shape: v.optional(shapeSchema),
  obstacles: limitedList(obstacle, limits.maxObstacles, "obstacles"),
  material: v.optional(materialSchema),
  sources: limitedList(source, limits.maxSources, "sources"),
  ground: v.optional(
    keys(
      { material: oneOf(walls), y: v.optional(finite()) },
      'an object such as { material: "hard", y: 0 }',
    ),
  ),
};
