import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import * as penumbra from "../../wasm/src/index.ts";
import { circle, ellipse, ellipsePoints, kite } from "./support.ts";

// For a longer search: PENUMBRA_SEED=7 PENUMBRA_RUNS=20 npx vitest run properties
const seed = Number(process.env.PENUMBRA_SEED ?? 1);
const runs = (count) => ({
  seed,
  numRuns: count * Number(process.env.PENUMBRA_RUNS ?? 1),
  endOnFailure: true,
});

const problems = [
  { shape: kite, k: 2, incidenceDeg: 10, method: "nystrom", tolerance: 1e-3, equation: "star" },
  { shape: circle, k: 20, method: "series" },
  { shape: ellipse, k: 30, method: "creeping", degree: 3 },
  {
    shape: ellipse,
    k: 30,
    method: "trig-cov",
    degree: 2,
    intervals: 8,
    parameters: { xi: 0.5, zeta: [1, 1.2], overlap: 0.3, hatShape: 1 },
  },
  {
    shape: circle,
    k: 30,
    method: "algebraic",
    degree: 2,
    levels: 2,
    parameters: { epsilon: [0.2, 0.06] },
  },
  { shape: { type: "fourier", x: { cos: [0, 1, 0.1] }, y: { sin: [0, 1], cos: [3] } }, k: 3 },
  { shape: { type: "points", points: ellipsePoints(12) }, k: 2, tolerance: 1e-3 },
];

const awkwardNumber = fc.constantFrom(
  0,
  -0,
  -1,
  0.5,
  1,
  2,
  7,
  1e-9,
  1e-300,
  5e-324,
  1e9,
  2 ** 31,
  1e155,
  -1e300,
  Number.MAX_VALUE,
);
const junk = fc.oneof(
  { weight: 4, arbitrary: awkwardNumber },
  fc.constantFrom(
    Number.NaN,
    Number.POSITIVE_INFINITY,
    undefined,
    null,
    "",
    "1",
    ...penumbra.methods,
  ),
  fc.constantFrom(
    "nodal",
    "circle",
    "forward",
    "none",
    "parameter",
    "trigonometric",
    Symbol("s"),
    () => 1,
  ),
  fc.anything({
    maxDepth: 2,
    withBigInt: true,
    withTypedArray: true,
    withNullPrototype: true,
    withSparseArray: true,
    withMap: true,
  }),
);

/** Applies `edit(parent, key)` at the place that `choices` leads to. */
function editAt(parent, [choice, ...rest], edit) {
  const keys = Object.keys(parent);
  if (keys.length === 0) return;
  const key = keys[choice % keys.length];
  const child = parent[key];
  if (rest.length > 0 && typeof child === "object" && child !== null) editAt(child, rest, edit);
  else edit(parent, key);
}

const edits = fc.array(
  fc.tuple(
    fc.array(fc.noBias(fc.nat(719)), { minLength: 2, maxLength: 5, size: "max" }),
    fc.oneof(
      { weight: 5, arbitrary: junk.map((value) => ["set", value]) },
      {
        weight: 3,
        arbitrary: fc.constantFrom(-1, 0.5, 0.999, 1.001, 2).map((by) => ["scale", by]),
      },
      fc.constant(["delete"]),
    ),
  ),
  { minLength: 1, maxLength: 2 },
);

function edited(original, changes) {
  const copy = structuredClone(original);
  for (const [choices, [action, value]] of changes) {
    editAt(copy, choices, (parent, key) => {
      if (ArrayBuffer.isView(parent)) return;
      if (action === "delete") delete parent[key];
      else if (action === "set") parent[key] = value;
      else if (typeof parent[key] === "number") parent[key] *= value;
    });
  }
  return copy;
}

function numbersIn(value) {
  if (typeof value === "number") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(numbersIn) : [];
}

/** Asserts that a call ends in finite numbers or a deliberate refusal, and counts which. */
async function settle(tally, call) {
  const outcome = await call({ signal: AbortSignal.timeout(60_000) }).then(
    (value) => ({ value }),
    (error) => ({ error }),
  );
  if ("value" in outcome) {
    expect(numbersIn(outcome.value).filter((value) => !Number.isFinite(value))).toEqual([]);
  } else if (
    !(outcome.error instanceof penumbra.PenumbraError) ||
    outcome.error.code === "internal"
  ) {
    throw outcome.error;
  }
  tally["value" in outcome ? "results" : "refusals"]++;
}

async function holdsFor(arbitraries, count, call) {
  const tally = { results: 0, refusals: 0 };
  await fc.assert(
    fc.asyncProperty(...arbitraries, (...drawn) =>
      settle(tally, (options) => call(...drawn, options)),
    ),
    runs(count),
  );
  // A generator that only ever met the first check would prove little.
  expect(Math.min(tally.results, tally.refusals)).toBeGreaterThan(count / 20);
}

let solutions;
beforeAll(async () => {
  solutions = await Promise.all(problems.map((problem) => penumbra.solve(problem)));
});

const sample = fc.nat(problems.length - 1);
const readers = [
  (solution, x, options) => penumbra.surfaceCurrent(solution, x, options),
  (solution, x, options) => penumbra.slowAmplitude(solution, x, options),
  (solution, x, options) => penumbra.farField(solution, x, options),
  (solution, x, options) => penumbra.nearField(solution, { x, y: x }, options),
  (solution, x, options) =>
    penumbra.nearField(solution, { x, y: x }, { ...options, precision: "picture" }),
  (solution, x, options) => penumbra.meanField(solution, { x, y: x }, { ...options, width: x[0] }),
  (solution, x, options) => penumbra.pointwiseError(solution, x, options),
  (solution, x, options) => penumbra.boundary(solution, x, options),
  (solution, x, options) => penumbra.physicalOptics(solution, x, options),
  (solution, x, options) => penumbra.basisFunctions(solution, x.at(-1), 5, options),
  (solution, _, options) => penumbra.measureError(solution, options),
  (solution, _, options) => penumbra.totalCrossSection(solution, options),
];
const reader = fc.noBias(fc.nat(readers.length - 1));

test("malformed problems give results or refusals", () =>
  holdsFor([sample, edits], 600, (index, changes, options) =>
    penumbra.solve(edited(problems[index], changes), options),
  ));

test("edited solutions give results or refusals", () =>
  holdsFor([sample, edits, reader], 600, (index, changes, which, options) =>
    readers[which](edited(solutions[index], changes), [0.3, 4], options),
  ));

test("awkward evaluation points give results or refusals", () =>
  holdsFor(
    [sample, fc.array(junk, { minLength: 1, maxLength: 2 }), reader],
    400,
    (index, x, which, options) => readers[which](solutions[index], x, options),
  ));
