import { describe, expect, test } from "vitest";
import {
  describeProblem,
  farField,
  measureError,
  nearField,
  solve,
  surfaceCurrent,
} from "../../wasm/src/index.ts";
import {
  barrier,
  circle,
  ellipse,
  ellipsePoints,
  kite,
  parameters,
  refusal,
  relativeDifference,
  runInNode,
  viaJson,
} from "./support.ts";

const at50 = { shape: ellipse, k: 50, incidenceDeg: 20 };
const problems = [
  at50,
  { shape: kite, k: 3 },
  { shape: { type: "circle" }, k: 30, method: "series" },
  { ...at50, method: "creeping", tolerance: 1e-3 },
  { ...at50, method: "creeping", degree: 5 },
  { ...at50, method: "algebraic-cov" },
  { ...at50, method: "algebraic-cov", intervals: 8, degree: [4, 5, 6, 7, 4, 5, 6, 7] },
  { ...at50, method: "trig-cov", intervals: 7, degree: 6, parameters: { xi: 0.5 } },
  { ...at50, method: "algebraic", levels: 3, degree: 4, k: 400 },
  { ...at50, method: "trig", intervals: 7, degree: 6, equation: "star" },
  { ...at50, shape: { type: "points", points: ellipsePoints(40) } },
  barrier,
  {
    obstacles: [
      { shape: { type: "points", points: ellipsePoints(40) }, material: { index: 1.2 } },
      { shape: { type: "path", d: "M 0 0 H 1 Q 1 1 0 1 Z" }, at: new Float32Array([-0, 2]) },
    ],
    sources: [{ type: "plane", amplitude: { re: 0, im: 2 } }],
    k: 1,
    tolerance: 1e-3,
  },
  {
    k: 9,
    incidenceDeg: -0,
    shape: { type: "fourier", x: { cos: new Float32Array([0, 2]) }, y: { sin: [0, -1] } },
  },
];

test.each(problems)(
  "solution %# is plain JSON, and its problem solves to it again",
  async (problem) => {
    const solution = await solve(problem);
    expect(viaJson(solution)).toStrictEqual(solution);
    expect(await solve(solution.problem)).toStrictEqual(solution);
  },
);

test("defaults are filled in, but no degree that would fix a creeping space", async () => {
  const defaults = { shape: circle, k: 60, incidenceDeg: 0, tolerance: 1e-6, equation: "cfie" };
  const filled = async (more) =>
    (await solve({ shape: { type: "circle" }, k: 60, ...more })).problem;
  expect(await filled()).toEqual({ ...defaults, method: "auto" });
  expect(await filled({ method: "creeping" })).toEqual({ ...defaults, method: "creeping" });
  expect(await filled({ method: "algebraic-cov" })).toMatchObject({
    ...defaults,
    degree: 12,
    intervals: 6,
    quadrature: "levin",
    parameters: { xi: [expect.any(Number), expect.any(Number)] },
  });
});

test("inputs are copied when the call is made", async () => {
  const problem = structuredClone(at50);
  const solving = solve(problem);
  problem.shape.a = 7;
  const solution = await solving;
  expect(solution.problem.shape).toEqual(ellipse);

  const t = new Float64Array([1, 2]);
  const evaluating = surfaceCurrent(solution, t);
  t.fill(0);
  expect(await evaluating).toEqual(await surfaceCurrent(solution, [1, 2]));
});

test("solutions work in another process", async () => {
  const solutions = await Promise.all(problems.map((problem) => solve(problem)));
  const source = `
    import { json } from "node:stream/consumers";
    import { surfaceCurrent } from "penumbra-bem";
    const read = async (solution) => [...(await surfaceCurrent(solution, [1, 4])).re];
    console.log(JSON.stringify(await Promise.all((await json(process.stdin)).map(read))));`;
  const here = await Promise.all(solutions.map((solution) => surfaceCurrent(solution, [1, 4])));
  expect(JSON.parse(await runInNode(source, JSON.stringify(solutions)))).toEqual(
    here.map(({ re }) => [...re]),
  );
});

test("no points give empty arrays", async () => {
  const solution = await solve(at50);
  const empty = { re: new Float64Array(), im: new Float64Array() };
  expect(await surfaceCurrent(solution, [])).toEqual(empty);
  expect(await nearField(solution, { x: [], y: [] })).toEqual(empty);
});

describe("a solution for points", () => {
  const outline = (points) => ({ ...at50, shape: { type: "points", points } });

  test("keeps its fit, which later calls use in place of the points", async () => {
    const solution = await solve(outline(ellipsePoints(60)));
    expect(solution.fit.maxDistance).toBeLessThan(1e-10);
    expect(solution.warnings).toEqual([]);
    solution.problem.shape.points = [];
    expect((await describeProblem(solution)).fit).toEqual(solution.fit);
    const exact = await farField(await solve(at50), [20, 200]);
    expect(relativeDifference(await farField(solution, [20, 200]), exact)).toBeLessThan(1e-6);
    expect((await measureError(solution)).shadow).toBeLessThan(1e-6);
  });

  test("warns when the distance from the points matters at this wavelength", async () => {
    const rounded = ellipsePoints(100).map((point) => point.map((x) => Number(x.toFixed(2))));
    const { fit, warnings } = await solve(outline(rounded));
    expect(fit.maxDistance).toBeGreaterThan(1e-3);
    expect(warnings.join()).toMatch(/wavelength/);
  });
});

describe("an edited solution", () => {
  test.each([
    [
      "solution.formatVersion",
      "unsupported",
      (s) => Object.assign(s, { formatVersion: 3, current: 0 }),
    ],
    ["solution.current", "invalid-input", (s) => delete s.current],
    ["solution.current.im", "invalid-input", (s) => s.current.im.pop()],
    ["solution.current.re", "invalid-input", (s) => s.current.re.fill(null)],
    [
      "solution.current.patches.degree",
      "too-large",
      (s) => Object.assign(s.current.patches[0], { degree: 1e9 }),
    ],
    ["solution.current.patches.end", "invalid-input", (s) => delete s.current.patches[0].end],
    [
      "solution.current.patches.phase",
      "invalid-input",
      (s) => Object.assign(s.current.patches[0], { phase: 0 }),
    ],
    [
      "solution.current.patches",
      "invalid-input",
      (s) => Object.assign(s.current.patches[0], { twist: 1 }),
    ],
    [
      "solution.fit",
      "invalid-input",
      (s) => Object.assign(s.problem, { shape: { type: "points" } }),
    ],
    ["solution", "invalid-input", (s) => s.current.patches.pop()],
    ["solution", "invalid-input", (s) => Object.assign(s, { current: { kind: "circle" } })],
    ["solution.problem.k", "invalid-input", (s) => Object.assign(s.problem, { k: -1 })],
  ])("is refused for %s as %s", async (field, code, edit) => {
    const solution = await solve({ ...at50, method: "creeping" });
    edit(solution);
    expect(await refusal(surfaceCurrent(solution, parameters(4)))).toMatchObject({ field, code });
  });

  test("is read anew after it has been used", async () => {
    const solution = await solve(barrier);
    await farField(solution, [10]);
    solution.problem.shape.points[1][0] = "0";
    expect((await refusal(farField(solution, [10]))).field).toBe("solution.problem.shape.points");
  });

  test("may carry the user's own notes", async () => {
    const solution = await solve(at50);
    expect(await farField({ ...solution, note: "run 7" }, [0])).toEqual(
      await farField(solution, [0]),
    );
  });
});
