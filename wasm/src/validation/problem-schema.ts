import * as v from "valibot";
import { limits } from "../limits.ts";
import { type CheckedProblem, methods } from "../types/problem.ts";
import { checkChoices } from "./choices.ts";
import { incidenceSchema, sceneEntries } from "./scene-schema.ts";
import {
  filledList,
  finite,
  keys,
  oneOf,
  parse,
  plainCopy,
  positive,
  refuseNewerFormat,
  versionSchema,
  whole,
} from "./schema.ts";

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
export const frequencySchema = positive("a positive number of cycles in unit time");
const tolerance = "a number between 0 and 1, such as 1e-6";
export const toleranceSchema = v.pipe(positive(tolerance), v.ltValue(1, tolerance));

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
    ...sceneEntries,
    k: v.optional(wavenumberSchema),
    frequency: v.optional(frequencySchema),
    speed: v.optional(
      positive("a positive speed, such as 343 for sound in air in metres a second"),
    ),
    incidenceDeg: incidenceSchema,
    method: v.optional(oneOf(methods)),
    tolerance: v.optional(toleranceSchema),
    degree: oneOrEach(degreeSchema, "a whole number, or a list with one for each interval"),
    ...methodEntries,
    formatVersion: v.optional(versionSchema),
    $schema: v.optional(v.string("an address")),
  },
  'an object such as { shape: { type: "circle" }, k: 50 }',
);

/** Fields are named from `root`. */
export function checkProblemAt(root: string, given: unknown): CheckedProblem {
  const problem = parse(problemSchema, plainCopy(given, root), root, root || "problem");
  checkChoices(problem, root);
  return problem as CheckedProblem;
}

/**
 * A plain copy of a well-formed problem; otherwise throws `PenumbraError`. It needs no worker, and
 * so cannot see what only the geometry shows, such as a curve that crosses itself.
 */
export function checkProblem(problem: unknown): CheckedProblem {
  refuseNewerFormat(problem, "formatVersion");
  return checkProblemAt("", problem);
}
