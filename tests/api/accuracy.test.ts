import { describe, expect, test } from "vitest";
import {
  farField,
  measureError,
  nearField,
  pointwiseError,
  referenceSolution,
  solve,
  surfaceCurrent,
  totalCrossSection,
} from "../../wasm/src/index.ts";
import {
  differences,
  ellipse,
  errorsAgainst,
  expectWithin,
  kite,
  moduli,
  parameters,
  reference,
  references,
  relativeDifference,
} from "./support.ts";

const upTo = (k) => references.filter(({ problem }) => problem.k <= k);
const circles = references.filter(({ problem }) => problem.shape.type === "circle");

/** The files have no near field at k = 10⁶. */
async function expectFields(file, solution, bound) {
  const far = await farField(solution, file.farField.anglesDeg);
  expect(relativeDifference(far, file.farField), "far field").toBeLessThan(bound);
  if (file.problem.k >= 1e6) return;
  expect(file.nearField.x).not.toEqual([]);
  const near = await nearField(solution, file.nearField);
  expect(Math.max(...differences(near, file.nearField)), "near field").toBeLessThan(bound);
}

test("all fifteen reference files are there", () => {
  expect(references).toHaveLength(15);
});

describe("the references", () => {
  test.each(upTo(400))("nystrom matches $name", async (file) => {
    const solution = await solve({ ...file.problem, method: "nystrom", tolerance: 1e-10 });
    expect(solution).toMatchObject({ method: "nystrom", converged: true, intervals: [] });
    expectWithin(await errorsAgainst(file, solution), 1e-9);
    await expectFields(file, solution, 1e-9);
  });

  test.each(circles)("series matches $name", async (file) => {
    const solution = await solve({ ...file.problem, method: "series" });
    expect(solution.method).toBe("series");
    expectWithin(await errorsAgainst(file, solution), 1e-9);
  });

  test("the kite's forward far field at k = 1 is Kress's published value", async () => {
    const { re, im } = await farField(await solve({ shape: kite, k: 1, tolerance: 1e-10 }), [0]);
    expect(Math.hypot(re[0] + 1.6274575, im[0] - 0.60222591)).toBeLessThan(1e-8);
  });
});

describe.each([
  [1e-6, upTo(1e6)],
  [1e-8, upTo(1e4)],
])("auto at tolerance %s", (tolerance, files) => {
  test.each(files)("matches all that $name holds", async (file) => {
    const solution = await solve({ ...file.problem, tolerance });
    expect(solution).toMatchObject({ converged: true, warnings: [] });
    expectWithin(solution.errorEstimate, tolerance);
    expectWithin(await errorsAgainst(file, solution), tolerance);
    await expectFields(file, solution, 10 * tolerance);
  });
});

describe("algebraic-cov, untuned", () => {
  const bounds = { circle: [12, 6e-4, 3e-2], ellipse: [20, 6e-4, 2e-2], kite: [20, 3e-2, 6e-2] };
  test.each(upTo(1e4).filter(({ problem }) => problem.k >= 50))("on $name", async (file) => {
    const [degree, global, shadow] = bounds[file.problem.shape.type];
    const solution = await solve({ ...file.problem, method: "algebraic-cov", degree });
    expect(solution.dofs).toBe(6 * (degree + 1));
    expectWithin(await errorsAgainst(file, solution), global, shadow);
  });
});

describe("measured errors", () => {
  test.each([
    ["circle-k200", "series"],
    ["ellipse-k50", "nystrom"],
  ])("on %s name the %s and agree with the file's", async (name, method) => {
    const file = reference(name);
    const solution = await solve({ ...file.problem, method: "algebraic-cov", degree: 8 });
    const [measured, expected] = [
      await measureError(solution),
      await errorsAgainst(file, solution),
    ];
    expect(measured.reference).toBe(method);
    // The file's few points only sample the error's oscillations.
    for (const part of ["global", "shadow"]) {
      expect(Math.abs(Math.log(measured[part] / expected[part]))).toBeLessThan(Math.log(1.5));
    }
  });

  test("use a tighter creeping solve where nothing else reaches", async () => {
    const measured = await measureError(await solve({ shape: ellipse, k: 1e5, tolerance: 1e-4 }));
    expect(measured.reference).toBe("creeping");
    expectWithin(measured, 1e-4);
    expect(measured.global).toBeGreaterThan(1e-9);
  });

  test("are the same against a named and a stored reference", async () => {
    const solution = await solve({ ...reference("ellipse-k50").problem, method: "trig-cov" });
    const stored = await referenceSolution(solution, { method: "nystrom" });
    expect(stored.problem.shape).toEqual(ellipse);
    expect(await measureError(solution, { reference: stored })).toEqual(
      await measureError(solution, { reference: "nystrom" }),
    );
  });

  test("at points are the difference over the current's root mean square", async () => {
    const solution = await solve({ ...reference("circle-k50").problem, method: "algebraic" });
    const t = parameters(400);
    const exact = await surfaceCurrent(await referenceSolution(solution), t);
    const rms = Math.hypot(...moduli(exact)) / Math.sqrt(t.length);
    const expected = differences(await surfaceCurrent(solution, t), exact);
    const errors = await pointwiseError(solution, t);
    for (const j of t.keys()) expect((errors[j] * rms) / expected[j]).toBeCloseTo(1, 3);
  });
});

test("the scattering width averages to the total cross-section", async () => {
  const solution = await solve({ shape: kite, k: 5, incidenceDeg: 40, tolerance: 1e-10 });
  const { scatteringWidth } = await farField(
    solution,
    Array.from({ length: 120 }, (_, j) => 3 * j),
  );
  const mean = scatteringWidth.reduce((sum, width) => sum + width) / 120;
  expect(await totalCrossSection(solution)).toBeCloseTo(mean, 8);
});

test("a tolerance below rounding gives converged: false and says so", async () => {
  const solution = await solve({ shape: ellipse, k: 1e5, tolerance: 1e-14 });
  expect(solution.converged).toBe(false);
  expect(solution.warnings.join()).toMatch(/rounding/i);
});
