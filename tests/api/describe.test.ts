import { describe, expect, test } from "vitest";
import {
  basisFunctions,
  boundary,
  describeProblem,
  meanField,
  nearField,
  physicalOptics,
  slowAmplitude,
  solve,
  surfaceCurrent,
} from "../../wasm/src/index.ts";
import {
  circle,
  differences,
  ellipse,
  expectLike,
  flower,
  kite,
  moduli,
  parameters,
  reference,
  relativeDifference,
  times,
} from "./support.ts";

const { PI, cos, sin } = Math;
const near = (value, digits = 10) => expect.closeTo(value, digits);
/** Radius 3 about (5, −2), clockwise. */
const backwards = { type: "fourier", x: { cos: [5, 3] }, y: { cos: [-2], sin: [0, -3] } };

test("a clockwise circle off the origin is described in the user's frame", async () => {
  const problem = { shape: backwards, k: 100, incidenceDeg: 30 };
  const fockLength = near(Math.cbrt((2 * 3 ** 2) / 100));
  expect(await describeProblem(problem)).toMatchObject({
    perimeter: near(6 * PI),
    wavelengths: near(300),
    bounds: { xMin: near(2), xMax: near(8), yMin: near(-5), yMax: near(1) },
    anticlockwise: false,
    convex: true,
    shadowBoundaries: [
      { t: near(PI / 3), x: near(6.5), y: near(-2 - 3 * sin(PI / 3)), fockLength },
      { t: near((4 * PI) / 3), x: near(3.5), fockLength },
    ],
  });
  const samples = await boundary(problem, [1, 3]);
  const first = Object.fromEntries(Object.entries(samples).map(([key, list]) => [key, list[0]]));
  expect(first).toEqual({
    x: near(5 + 3 * cos(1)),
    y: near(-2 - 3 * sin(1)),
    normalX: near(cos(1)),
    normalY: near(-sin(1)),
    arcLength: near(3),
    speed: near(3),
    curvature: near(1 / 3),
    shadow: 1,
  });
  expect(samples.shadow).toEqual(new Uint8Array([1, 0]));
});

test("the kite is hollow, and its bounds reach its wing tips", async () => {
  const { convex, bounds } = await describeProblem({ shape: kite, k: 1 });
  expect(convex).toBe(false);
  expect(bounds.xMin).toEqual(near(-1.3 - 1 / 5.2));
});

test("shadow flags are the reference file's", async () => {
  const { problem, current } = reference("kite-k50");
  expect([...(await boundary(problem, current.t)).shadow]).toEqual(current.shadow);
});

describe("physical optics", () => {
  test("is the limit of the current in the light, and 0 in the shadow", async () => {
    const problem = { shape: backwards, k: 1e4, incidenceDeg: 30 };
    const lit = [2, 2.6, 3.2];
    const exact = await surfaceCurrent(await solve(problem), lit);
    expect(relativeDifference(await physicalOptics(problem, lit), exact)).toBeLessThan(2e-4);
    expect(moduli(await physicalOptics(problem, [0, 5]))).toEqual([0, 0]);
  });

  test("lights each ray once, so that its flux is the obstacle's width", async () => {
    const problem = { shape: flower, k: 7, incidenceDeg: 90 };
    const t = parameters(20_000);
    const { speed, shadow } = await boundary(problem, t);
    const current = moduli(await physicalOptics(problem, t));
    const flux = current.reduce(
      (sum, value, j) => sum + (value / 14) * speed[j] * ((2 * PI) / t.length),
      0,
    );
    const { bounds } = await describeProblem(problem);
    expect(flux).toEqual(near(bounds.xMax - bounds.xMin, 2));
    expect(current.filter((value, j) => value === 0 && !shadow[j]).length).toBeGreaterThan(1000);
  });
});

test("the slow amplitude is the current over the incident wave", async () => {
  const solution = await solve({ shape: backwards, k: 40, incidenceDeg: 60 });
  const t = parameters(30);
  const { x, y } = await boundary(solution, t);
  const restored = times(
    await slowAmplitude(solution, t),
    1,
    (j) => 40 * (x[j] * cos(PI / 3) + y[j] * sin(PI / 3)),
  );
  expect(relativeDifference(restored, await surfaceCurrent(solution, t))).toBeLessThan(1e-12);
});

describe.each([
  ["anticlockwise", ellipse],
  ["clockwise", backwards],
])("intervals, %s,", (_, shape) => {
  const holds = ({ from, to }, t) => (t >= from && t < to) || t + 2 * PI < to;

  test("tile the boundary, with IL in the light and DS in the shadow", async () => {
    const solution = await solve({
      shape,
      k: 200,
      incidenceDeg: 20,
      method: "algebraic-cov",
      intervals: 8,
    });
    const { intervals } = solution;
    for (const t of parameters(500))
      expect(intervals.filter((interval) => holds(interval, t))).toHaveLength(1);
    const middles = ["IL", "DS"]
      .map((name) => intervals.find((interval) => interval.name === name))
      .map(({ from, to }) => (from + to) / 2);
    expect([...(await boundary(solution, middles)).shadow]).toEqual([0, 1]);
  });

  test("hold all of a creeping current, whose waves run the way they say", async () => {
    const solution = await solve({ shape, k: 1e5, method: "creeping" });
    const t = parameters(500);
    const isZero = moduli(await surfaceCurrent(solution, t)).map((value) => value === 0);
    expect(isZero).toEqual(
      t.map((value) => !solution.intervals.some((interval) => holds(interval, value))),
    );
    expect(isZero).toContain(true);
    for (const [phase, sign] of [
      ["forward", 1],
      ["backward", -1],
    ]) {
      const { from, to } = solution.intervals.find((interval) => interval.phase === phase);
      const { re, im } = await surfaceCurrent(solution, [(from + to) / 2, (from + to) / 2 + 1e-7]);
      expect(Math.sign(re[0] * im[1] - im[0] * re[1])).toBe(sign);
    }
  });

  test("have Legendre polynomials on a map that spans them", async () => {
    const solution = await solve({ shape, k: 200, method: "algebraic-cov", degree: 3 });
    for (const [index, { from, to }] of solution.intervals.entries()) {
      const { u, t, arcLength, window, functions } = await basisFunctions(solution, index, 9);
      expect([t[0], t[8]]).toEqual([near(from), near(to)]);
      expectLike(arcLength, [...(await boundary(solution, t)).arcLength], 1e-14);
      expect([...window]).toEqual(Array(9).fill(1));
      expect(functions).toHaveLength(4);
      expect([...functions[2].re]).toEqual([...u].map((x) => near((3 * x * x - 1) / 2)));
    }
  });
});

test("pictures agree with the full near field, and are 0 inside", async () => {
  const solution = await solve({ shape: kite, k: 50 });
  const x = Array.from({ length: 400 }, (_, j) => -2.4 + 0.25 * (j % 20));
  const y = Array.from({ length: 400 }, (_, j) => -2.4 + 0.25 * Math.floor(j / 20));
  const picture = await nearField(solution, { x, y }, { precision: "picture" });
  expect(Math.max(...differences(picture, await nearField(solution, { x, y })))).toBeLessThan(1e-3);
  expect(moduli(picture)[210]).toBe(0);
});

test("the mean field is dark in the shadow, where the scattered wave cancels the incident", async () => {
  const solution = await solve({ shape: circle, k: 1e5 });
  const { total, scattered } = await meanField(solution, { x: [2, 0], y: [0, 0] }, { width: 0.01 });
  expect([...total]).toEqual([near(0, 2), 0]);
  expect([...scattered]).toEqual([near(1, 2), 0]);
});
