// Reads a solution that may have come from a file, into the one form that the engine takes. What
// version 1 wrote is also valid in version 2, which adds keys and leaves defaults out.
import * as v from "valibot";
import { limits } from "../limits.ts";
import { packPatches } from "../packed/patches.ts";
import { type Posed, poseFitted } from "../packed/problem.ts";
import type { EngineCurrent, EngineSolution } from "../pool/operations.ts";
import { obstaclesOf } from "../scene.ts";
import { methods } from "../types/problem.ts";
import type { OutlineFit } from "../types/solution.ts";
import { checkNumbers } from "./arguments.ts";
import { refuse } from "./messages.ts";
import { checkProblemAt } from "./problem-schema.ts";
import { fourierSchema, pointSchema, pointsSchema } from "./scene-schema.ts";
import {
  finite,
  isList,
  isRecord,
  isSameData,
  keys,
  notNegative,
  oneOf,
  oneOfMessage,
  parse,
  plainCopy,
  refuseNewerFormat,
  versionSchema,
  whole,
} from "./schema.ts";

const size = notNegative();
const arc = keys({ middle: pointSchema, along: pointSchema, sweep: finite() });
const curve = keys({ bulge: v.optional(pointsSchema), arc: v.optional(arc) });
const fitSchema = v.pipe(
  keys(
    {
      curve: v.optional(fourierSchema),
      pieces: v.optional(keys({ vertices: pointsSchema, curves: v.array(curve, "a list") })),
      maxDistance: size,
      rmsDistance: size,
      warnings: v.array(v.string("a text"), "a list of texts"),
    },
    "the fit that solve made of the points",
  ),
  v.check((fit) => !fit.curve !== !fit.pieces, "a fit with either curve or pieces"),
);

/** Long lists are checked as they are packed. */
const longList = v.custom<unknown[]>(
  (list) => isList(list) && list.length <= limits.maxEvaluationPoints,
  `a list of at most ${limits.maxEvaluationPoints} entries`,
);
const currentSchema = v.variant(
  "kind",
  [
    keys({ kind: v.literal("expansion"), patches: longList, re: longList, im: longList }),
    keys({ kind: v.literal("nodal"), re: longList, im: longList }),
    keys({ kind: v.literal("circle") }),
  ],
  (issue) => (issue.path ? oneOfMessage(["expansion", "nodal", "circle"])(issue) : "an object"),
);

const wholeSolution = "what solve returned, whole";

/** Only what the engine reads. Other keys pass, so that users may store notes beside a solution. */
const solutionSchema = v.object(
  {
    formatVersion: versionSchema,
    problem: v.custom<Record<string, unknown>>(isRecord, "the problem that was solved"),
    fit: v.optional(v.unknown()),
    fits: v.optional(v.unknown()),
    method: oneOf(methods.filter((method) => method !== "auto")),
    dofs: whole(0, 2 ** 31 - 1),
    errorEstimate: keys({ global: size, shadow: size }),
    converged: v.boolean("true or false"),
    current: currentSchema,
  },
  (issue) => (issue.path ? `there: pass ${wholeSolution}` : wholeSolution),
);
type Stored = v.InferOutput<typeof solutionSchema>;

function checkStored(given: unknown, root: string): Stored {
  if (given instanceof Promise) throw refuse(root, given, wholeSolution);
  refuseNewerFormat(given, `${root}.formatVersion`);
  return parse(solutionSchema, given, root);
}

/** The stored fits stand for the points, which are then neither read nor copied. */
function withoutPoints(problem: Record<string, unknown>): unknown {
  const emptied = (holder: unknown): unknown =>
    isRecord(holder) && isRecord(holder.shape) && holder.shape.type === "points"
      ? { ...holder, shape: { ...holder.shape, points: [] } }
      : holder;
  const { obstacles } = problem;
  const isListed = Array.isArray(obstacles) && obstacles.length <= limits.maxObstacles;
  return isListed ? { ...problem, obstacles: obstacles.map(emptied) } : emptied(problem);
}

/** Each tile of a picture passes the same problem again, and comparing is cheaper than checking. */
const checked = new WeakMap<object, { copy: unknown; posed: Posed }>();

function posedIn({ problem, fit = null, fits = null }: Stored, root: string): Posed {
  const parts = { problem: withoutPoints(problem), fit, fits };
  const known = checked.get(problem);
  if (known && isSameData(parts, known.copy)) return known.posed;

  const given = checkProblemAt(`${root}.problem`, parts.problem);
  const copy = { ...(plainCopy({ fit, fits }, root) as Stored), problem: given };
  const checkFit = (index: number): OutlineFit => {
    const stored = given.obstacles ? Object(copy.fits)[index] : copy.fit;
    const place = given.obstacles ? `${root}.fits[${index}]` : `${root}.fit`;
    return parse(fitSchema, stored ?? undefined, place) as OutlineFit;
  };
  const posed = poseFitted(
    given,
    obstaclesOf(given).map(({ shape }, index) =>
      shape.type === "points" ? checkFit(index) : null,
    ),
  );
  checked.set(problem, { copy, posed });
  return posed;
}

function packCurrent(current: Stored["current"], root: string): EngineCurrent {
  if (current.kind === "circle") return current;
  const re = checkNumbers(current.re, `${root}.re`);
  const im = checkNumbers(current.im, `${root}.im`);
  if (re.length !== im.length) {
    throw refuse(`${root}.im`, current.im, `as long as re, which has ${re.length}`);
  }
  if (current.kind === "nodal") return { kind: "nodal", re, im };
  return { kind: "expansion", re, im, patches: packPatches(current.patches, `${root}.patches`) };
}

/** The problem of a solution, with the fits that it holds and no points in their shapes. */
export function checkSolvedProblem(given: unknown): Posed {
  return posedIn(checkStored(given, "solution"), "solution");
}

/** Checks the form of a solution. The core checks its sense. */
export function checkSolution(given: unknown, root = "solution"): EngineSolution {
  const stored = checkStored(given, root);
  const { method, dofs, errorEstimate, converged } = stored;
  const { problem } = posedIn(stored, root);
  const current = packCurrent(stored.current, `${root}.current`);
  return { problem, method, dofs, errorEstimate, converged, current };
}
