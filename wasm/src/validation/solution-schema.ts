import * as v from "valibot";
import { limits } from "../limits.ts";
import type { CurveProblem, EngineSolution } from "../pool/operations.ts";
import { methods } from "../types/problem.ts";
import type { OutlineFit } from "../types/solution.ts";
import { refuse } from "./messages.ts";
import { degreeSchema, problemSchema } from "./problem-schema.ts";
import { fourierSchema } from "./scene-schema.ts";
import {
  finite,
  isRecord,
  keys,
  oneOf,
  oneOfMessage,
  parse,
  plainCopy,
  refuseNewerFormat,
  whole,
} from "./schema.ts";

const size = v.pipe(finite("a number, 0 or more"), v.minValue(0, "a number, 0 or more"));
const ramp = keys({ width: size, steepness: size });
const numbers = v.custom<number[]>(
  (list) => Array.isArray(list) && list.every(Number.isFinite),
  "a list of finite numbers",
);
const texts = v.array(v.string("a text"), "a list of texts");

const patch = keys({
  name: v.string("a text"),
  coordinate: oneOf(["parameter", "arc-length"]),
  begin: finite(),
  end: finite(),
  anchor: finite(),
  growth: finite(),
  phase: oneOf(["incident", "forward", "backward", "none"]),
  basis: oneOf(["legendre", "trigonometric"]),
  degree: degreeSchema,
  rise: ramp,
  fall: ramp,
});

const current = v.variant(
  "kind",
  [
    keys({
      kind: v.literal("expansion"),
      patches: v.array(patch, "a list"),
      re: numbers,
      im: numbers,
    }),
    keys({ kind: v.literal("nodal"), re: numbers, im: numbers }),
    keys({ kind: v.literal("circle") }),
  ],
  (issue) => (issue.path ? oneOfMessage(["expansion", "nodal", "circle"])(issue) : "an object"),
);

const wholeSolution = "what solve returned, whole";

/** Only what the engine reads. Other keys pass, so that users may store notes beside a solution. */
const solutionSchema = v.object(
  {
    formatVersion: v.literal(1, "1"),
    fit: v.optional(
      keys({ curve: fourierSchema, maxDistance: size, rmsDistance: size, warnings: texts }),
    ),
    problem: problemSchema,
    method: oneOf(methods.filter((method) => method !== "auto")),
    dofs: whole(0, 4 * limits.maxWavelengths),
    errorEstimate: keys({ global: size, shadow: size }),
    converged: v.boolean("true or false"),
    current,
  },
  (issue) => (issue.path ? `there: pass ${wholeSolution}` : wholeSolution),
);

/** Puts the stored fit in place of an outline's points, which are then neither read nor copied. */
function withFittedCurve(solution: unknown, root: string): unknown {
  if (!isRecord(solution) || !isRecord(solution.problem)) return solution;
  const { problem, fit } = solution;
  if (!isRecord(problem.shape) || problem.shape.type !== "points")
    return { ...solution, fit: undefined };
  if (!isRecord(fit)) throw refuse(`${root}.fit`, fit, "the fit that solve made of the points");
  return { ...solution, problem: { ...problem, shape: fit.curve } };
}

/** Checks the form of a solution that may have come from a file. The core checks its sense. */
export function checkSolution(
  given: unknown,
  root = "solution",
): EngineSolution & { fit?: OutlineFit } {
  if (given instanceof Promise) throw refuse(root, given, wholeSolution);
  refuseNewerFormat(given, `${root}.formatVersion`);
  const solution = parse(solutionSchema, plainCopy(withFittedCurve(given, root), root), root);
  const { current } = solution;
  if (current.kind !== "circle" && current.re.length !== current.im.length) {
    throw refuse(`${root}.current.im`, current.im, `as long as re, which has ${current.re.length}`);
  }
  return {
    ...solution,
    problem: solution.problem as CurveProblem,
    fit: solution.fit as OutlineFit,
  };
}
