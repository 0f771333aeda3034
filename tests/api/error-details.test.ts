import { describe, expect, test } from "vitest";
import {
  describeProblem,
  frequencySweep,
  limits,
  nearField,
  PenumbraError,
  readGeometry,
  solve,
  study,
  surfaceCurrent,
} from "../../wasm/src/index.ts";
import { circle, ellipse, kite, refusal, viaJson } from "./support.ts";

const pairs = (...numbers) =>
  Array.from({ length: numbers.length / 2 }, (_, j) => numbers.slice(2 * j, 2 * j + 2));
const second = (obstacle) => ({ obstacles: [{ shape: circle }, obstacle], k: 2 });
const near = (x, y, digits = 6) => [expect.closeTo(x, digits), expect.closeTo(y, digits)];

/** All that an error holds besides its code, field and message. */
async function detailsOf(call) {
  const { name, code, field, ...details } = await refusal(call);
  expect(details.path.filter((step) => typeof step === "string").join(".")).toBe(field);
  return details;
}

describe("a number that is refused", () => {
  const paper = { shape: circle, k: 50, method: "trig" };
  test.each([
    [
      { shape: circle, k: -1 },
      { path: ["k"], value: -1 },
    ],
    [{ shape: circle, k: NaN }, { path: ["k"] }],
    [{ shape: circle }, { path: ["k"] }],
    [second({ shape: { ...ellipse, b: 0 } }), { path: ["obstacles", 1, "shape", "b"], value: 0 }],
    [
      { ...paper, degree: [4, 41] },
      { path: ["degree", 1], value: 41, limit: limits.maxDegree },
    ],
    [
      { ...paper, degree: 5 },
      { path: ["degree"], value: 5 },
    ],
    [
      { ...paper, levels: 1, degree: [4, 4, 5, 4] },
      { path: ["degree", 2], value: 5 },
    ],
    [
      { ...paper, levels: 1, degree: [4, 4] },
      { path: ["degree"], value: 2, limit: 4 },
    ],
    // Each level has four intervals of 41 unknowns, and 12 levels make 1,968.
    [
      { ...paper, levels: 20, degree: 40 },
      { path: ["levels"], value: 20, limit: 12 },
    ],
    [
      { obstacles: Array(5001).fill({ shape: circle }), k: 1 },
      { path: ["obstacles"], value: 5001, limit: 5000 },
    ],
    [
      second({ shape: { type: "polygon", points: pairs(0, 0, 1, 0, 1, 0) } }),
      { path: ["obstacles", 1, "shape", "points"], value: 2, limit: 3 },
    ],
    [
      { shape: circle, k: 1, frequency: 1, speed: 1 },
      { path: ["frequency"], related: ["k"] },
    ],
  ])("%#", async (problem, expected) => {
    expect(await detailsOf(solve(problem))).toEqual(expected);
  });

  test("in an argument", async () => {
    const solution = await solve({ shape: circle, k: 1, sources: [{ type: "point", at: [3, 1] }] });
    const beyond = await detailsOf(surfaceCurrent(solution, [0], { obstacle: 2 }));
    expect(beyond).toEqual({ path: ["obstacle"], value: 2, limit: 0 });
    const onSource = await detailsOf(nearField(solution, { x: [2, 3], y: [0, 1] }));
    expect(onSource).toEqual({ path: ["x", 1], place: [3, 1] });
  });
});

describe("the limit of a wave is in the unit of its value", () => {
  const shape = { type: "circle", radius: 4 };
  test.each([
    ["k", 1e9, {}, limits.maxWavelengths / 4],
    ["k", 1e-9, {}, limits.minWavelengths / 4],
    ["frequency", 1e12, { speed: 343 }, (343 * limits.maxWavelengths) / (8 * Math.PI)],
  ])("%s = %d", async (key, value, rest, expected) => {
    const details = await detailsOf(describeProblem({ shape, [key]: value, ...rest }));
    expect(details.path).toEqual([key]);
    expect(details.value / value).toBeCloseTo(1, 12);
    expect(details.limit / expected).toBeCloseTo(1, 12);
    await describeProblem({ shape, [key]: details.limit, ...rest });
  });
});

describe("a place is in the scene's coordinates", () => {
  const moved = { at: [10, 20], rotateDeg: 90, scale: 2 };
  const path = ["obstacles", 1, "shape"];

  test("where two obstacles touch", async () => {
    const { place, ...keys } = await detailsOf(solve(second({ shape: circle, at: [1, 0] })));
    expect(keys).toEqual({ path: ["obstacles", 0, "shape"], related: path });
    expect([place[0], Math.abs(place[1])]).toEqual(near(0.5, Math.sqrt(0.75), 3));
  });

  test("under the ground", async () => {
    const sunk = { ...second({ shape: ellipse, at: [7, -3] }), incidenceDeg: -30 };
    const details = await detailsOf(solve({ ...sunk, ground: { material: "hard", y: -2 } }));
    expect(details).toEqual({ path, place: near(7, -4) });
  });

  // The shape's own point (1, 0) lies at (10, 22).
  const eight = { type: "fourier", x: { cos: [1, 1] }, y: { sin: [0, 0, 1] } };
  test.each([
    [{ type: "polygon", points: pairs(0, -1, 2, 1, 2, -1, 0, 1) }, path],
    [{ type: "polyline", points: pairs(1, 0, 2, 0, 2, 1, 1, 0) }, [...path, "points"]],
    [eight, path],
  ])("of a $type that was moved", async (shape, path) => {
    const details = await detailsOf(solve(second({ shape, ...moved })));
    expect(details).toEqual({ path, place: near(10, 22, 1) });
  });

  test("of the only obstacle", async () => {
    const details = await detailsOf(solve({ obstacles: [{ shape: eight, ...moved }], k: 1 }));
    expect(details).toEqual({ path: ["obstacles", 0, "shape"], place: near(10, 22, 1) });
  });

  test("of points that are fitted", async () => {
    // Half a circle, which ends at (−1, 0).
    const angles = Array.from({ length: 41 }, (_, j) => (Math.PI * j) / 40);
    const shape = { type: "points", points: angles.map((t) => [Math.cos(t), Math.sin(t)]) };
    const details = await detailsOf(solve(second({ shape, ...moved })));
    expect(details).toEqual({ path: [...path, "points"], place: near(10, 18) });
  });
});

describe("the details survive", () => {
  test("in the refusals of a sweep, and in JSON", async () => {
    const [{ error }] = await frequencySweep({ shape: circle }, { k: [1e9], anglesDeg: [0] });
    expect(viaJson(error)).toStrictEqual(error);
    expect(error).toMatchObject({ path: ["k"], value: 1e9, limit: limits.maxWavelengths });
  });

  test("in a study, whether it stops or keeps going", async () => {
    const odd = { shape: kite, k: [20], degrees: [5], methods: ["trig"] };
    expect(await detailsOf(study(odd))).toEqual({ path: ["degree"], value: 5 });
    const [{ error }] = await study(odd, { keepGoing: true });
    expect(error).toMatchObject({ path: ["degree"], value: 5 });
  });
});

test("an unknown key is one step of the path, whatever it holds", async () => {
  const { path } = await refusal(solve(second({ shape: circle, "at[0].x": 1 })));
  expect(path).toEqual(["obstacles", 1, "at[0].x"]);
});

test("a file names the option that reads it otherwise", async () => {
  const corners = ["0,0,7,1", "1,0,3,8", "1,1,9,2", "0,1,4,6", "0,0,7,1"].join("\n");
  expect(await readGeometry(`x,y,p,q\n${corners}`)).not.toHaveProperty("choice");
  const edge = "0,0,0\n1,0,0\n1,0,1\n0,0,1\n0,0,0";
  expect((await readGeometry(`x,y,z\n${edge}`)).choice).toBe("columns");
  const hidden = `<svg xmlns="http://www.w3.org/2000/svg"><circle r="1"/>
    <g id="spare" display="none"><circle cx="5" r="1"/></g></svg>`;
  expect((await readGeometry(hidden)).choice).toBe("layers");
  const bowTie = await detailsOf(readGeometry("x,y\n0,0\n2,2\n2,0\n0,2\n0,0"));
  expect(bowTie).toEqual({ path: ["file"], place: near(1, 1), related: ["columns"] });
});

test("an error that a program makes has a path", () => {
  const cause = new Error("why");
  const error = new PenumbraError("invalid-input", "shape.a", "No.", { cause });
  expect(error).toMatchObject({ field: "shape.a", path: ["shape", "a"], cause });
  expect(new PenumbraError("internal", "", "No.").path).toEqual([]);
});

test.each([
  { shape: kite, method: "nystrom" },
  { shape: kite, equation: "star" },
  { shape: circle, method: "panels" },
  { shape: kite, material: "hard" },
])("a method's largest k is the one that its message names: %j", async (problem) => {
  const { message, path, value, limit } = await refusal(solve({ ...problem, k: 1e6 }));
  expect({ path, value }).toEqual({ path: ["k"], value: 1e6 });
  expect(message).toContain(`a k of at most ${limit}`);
});

test("the trapezoidal rule gives the limit of k", async () => {
  const problem = { shape: circle, k: 1e6, method: "trig", quadrature: "trapezoidal" };
  const error = await refusal(solve(problem));
  expect(error).toMatchObject({ path: ["quadrature"], related: ["k"], value: 1e6 });
  expect(error.limit / Number(/keep k below (.*)\.$/.exec(error.message)[1])).toBeCloseTo(1, 2);
});

test("a source names the obstacle that holds it", async () => {
  const sources = [{ type: "point", at: [5, 0.5] }];
  const details = await detailsOf(solve({ ...second({ shape: circle, at: [5, 0] }), sources }));
  const related = ["obstacles", 1];
  expect(details).toEqual({ path: ["sources", 0, "at"], place: near(5, 0.5), related });
});
