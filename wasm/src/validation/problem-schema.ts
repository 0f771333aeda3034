import * as v from "valibot";
import { limits } from "../limits.ts";
import { methods, type Problem } from "../types/problem.ts";
import {
  filledList,
  finite,
  keys,
  oneOf,
  oneOfMessage,
  parse,
  plainCopy,
  positive,
  refuseNewerFormat,
  whole,
} from "./schema.ts";

const length = positive("a positive length");
const coefficients = v.optional(v.array(finite(), "a list of coefficients, from n = 0"));
const series = keys({ cos: coefficients, sin: coefficients }, "an object such as { cos: [0, 1] }");
const point = v.pipe(v.array(finite(), "a pair [x, y]"), v.length(2, "a pair [x, y]"));
const shapeType = oneOfMessage(["circle", "ellipse", "kite", "fourier", "points"]);

export const fourierSchema = keys({
  type: v.literal("fourier", '"fourier"'),
  x: series,
  y: series,
});

export const shapeSchema = v.variant(
  "type",
  [
    keys({ type: v.literal("circle"), radius: v.optional(length) }),
    keys({ type: v.literal("ellipse"), a: length, b: length }),
    keys({ type: v.literal("kite") }),
    fourierSchema,
    keys({ type: v.literal("points"), points: v.array(point, "a list of pairs [x, y]") }),
  ],
  (issue) => (issue.path ? shapeType(issue) : 'an object such as { type: "circle", radius: 1 }'),
);

function oneOrEach<Item extends v.GenericSchema>(item: Item, wanted: string) {
  return v.optional(v.union([item, filledList(item, wanted)], wanted));
}

const eachSide = "a positive number, or a pair with one for each shadow boundary";
const sides = v.optional(
  v.union([positive(), v.pipe(v.array(positive()), v.length(2, eachSide))], eachSide),
);
const eachJunction = "a number, or a list with one for each junction";

const parametersSchema = keys({
  xi: sides,
  xiPrime: sides,
  zeta: sides,
  zetaPrime: sides,
  epsilon: v.optional(v.array(finite(), "a list with one number for each level")),
  overlap: oneOrEach(finite(), eachJunction),
  hatShape: oneOrEach(finite(), eachJunction),
});

export const wavenumberSchema = positive("a positive number, 2π over the wavelength");
export const degreeSchema = whole(0, limits.maxDegree);
export const incidenceSchema = v.optional(finite("a finite angle in degrees"));
const tolerance = "a number between 0 and 1, such as 1e-6";

/** The keys that choose a method's space and equation. */
export const methodEntries = {
  intervals: v.optional(v.picklist([6, 7, 8], "6, 7 or 8")),
  levels: v.optional(whole(1, limits.maxGalerkinUnknowns / 4)),
  parameters: v.optional(parametersSchema),
  equation: v.optional(oneOf(["cfie", "star"])),
  quadrature: v.optional(oneOf(["levin", "trapezoidal"])),
};

/** A problem as JSON holds it. What depends on the geometry is checked by the core. */
export const problemSchema = keys(
  {
    shape: shapeSchema,
    k: wavenumberSchema,
    incidenceDeg: incidenceSchema,
    method: v.optional(oneOf(methods)),
    tolerance: v.optional(v.pipe(positive(tolerance), v.ltValue(1, tolerance))),
    degree: oneOrEach(degreeSchema, "a whole number, or a list with one for each interval"),
    ...methodEntries,
    formatVersion: v.optional(v.literal(1, "1")),
    $schema: v.optional(v.string("an address")),
  },
  'an object such as { shape: { type: "circle" }, k: 50 }',
);

/**
 * A plain copy of a well-formed problem; otherwise throws `PenumbraError`. It needs no worker, and
 * so cannot see what only the geometry shows, such as a curve that crosses itself.
 */
export function checkProblem(problem: unknown): Problem {
  refuseNewerFormat(problem, "formatVersion");
  return parse(problemSchema, plainCopy(problem, ""), "", "problem");
}
