// That each key and option reaches the core, and that each result comes back.
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import {
  boundary,
  crossSections,
  describeProblem,
  farField,
  incidentField,
  locate,
  measureError,
  nearField,
  physicalOptics,
  pointwiseError,
  receiverReadings,
  referenceSolution,
  slowAmplitude,
  solve,
  surfaceCurrent,
  surfaceField,
  totalCrossSection,
} from "../../wasm/src/index.ts";
import {
  barrier,
  circle,
  ellipsePoints,
  expectLike,
  moduli,
  parameters,
  refusal,
  relativeDifference,
  times,
  viaJson,
  watchTasks,
} from "./support.ts";

const corners = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const scene = {
  obstacles: [
    { shape: circle, material: "soft" },
    { shape: { type: "polygon", points: corners }, scale: 2, rotateDeg: 90, at: [5, 0] },
    { shape: circle, scale: 0.1, material: "hard" },
  ],
  material: { impedance: { re: 0, im: -2 } },
  k: 2,
  incidenceDeg: 20,
};
const t = parameters(7);

let solution;
beforeAll(async () => {
  solution = viaJson(await solve(scene));
});
afterEach(() => vi.restoreAllMocks());

test("a solution keeps the problem's own keys, and stores no default", () => {
  const defaults = { method: "auto", tolerance: 1e-6, equation: "cfie" };
  expect(solution.problem).toEqual({ ...scene, ...defaults });
  expect(solution.warnings).toEqual([expect.stringMatching(/obstacles\[2\]/)]);
  expect(Object.keys(solution.current.patches[0])).toEqual(["begin", "end", "degree"]);
  expect(solution.intervals.at(-1)).toMatchObject({ obstacle: 1, trace: "field" });
});

test("obstacles are scaled, turned and moved, and then described and located", async () => {
  const description = await describeProblem(solution);
  expect(description).toMatchObject({ k: 2, simple: false, warnings: solution.warnings });
  expect(description).not.toHaveProperty("curve");
  const placed = [
    [5, 0],
    [5, 2],
    [3, 2],
    [3, 0],
  ];
  const square = {
    perimeter: 8,
    bounds: { xMin: 3, xMax: 5, yMin: 0, yMax: 2 },
    corners: placed.map(([x, y], j) => ({ t: (j * Math.PI) / 2, x, y, angleDeg: 90 })),
    outline: { x: [5, 5, 3, 3, 5], y: [0, 2, 2, 0, 0] },
  };
  expectLike(description.obstacles, [{ corners: [] }, square, { reached: false, parent: 0 }], 1e-9);
  const grounded = { ...scene, ground: { material: "hard", y: -3 }, incidenceDeg: -20 };
  const points = { x: [0.5, 4, 0, 2, 2], y: [0, 1, 0, 0, -4] };
  expect(await locate(grounded, points)).toEqual(Int32Array.of(0, 1, 2, -1, -2));
});

test("each obstacle's boundary values obey its material, and meet the near field", async () => {
  expect(moduli(await surfaceField(solution, t))).toEqual(t.map(() => 0));
  const options = { obstacle: 1 };
  const field = await surfaceField(solution, t, options);
  // η = −iku/Z = u.
  expect(relativeDifference(await surfaceCurrent(solution, t, options), field)).toBeLessThan(1e-12);
  const { x, y, normalX, normalY } = await boundary(solution, t, options);
  const beside = {
    x: x.map((value, j) => value + 1e-7 * normalX[j]),
    y: y.map((value, j) => value + 1e-7 * normalY[j]),
  };
  expect(relativeDifference(await nearField(solution, beside), field)).toBeLessThan(1e-4);
  const phase = (j) => 2 * (x[j] * Math.cos(Math.PI / 9) + y[j] * Math.sin(Math.PI / 9));
  const slow = await slowAmplitude(solution, t, { ...options, trace: "field" });
  expect(relativeDifference(times(slow, 1, phase), field)).toBeLessThan(1e-12);
  const lit = await physicalOptics({ ...scene, material: "hard" }, t, {
    ...options,
    trace: "field",
  });
  expect(Math.max(...moduli(lit))).toBeCloseTo(2, 12);
});

test.each([3, -1, 0.5])("there is no obstacle %d", async (obstacle) => {
  for (const values of [surfaceField, surfaceCurrent, slowAmplitude, boundary, physicalOptics]) {
    const error = await refusal(values(solution, t, { obstacle }));
    expect(error).toMatchObject({ code: "invalid-input", field: "obstacle" });
  }
});

test("the error is measured against a finer solve of the same scene", async () => {
  const coarse = await solve({ ...scene, tolerance: 1e-3 });
  const reference = await referenceSolution(coarse, { method: "panels" });
  expect(reference.problem).toMatchObject(scene);
  const measured = await measureError(coarse, { reference });
  expect(measured.reference).toBe("panels");
  expect(reference.errorEstimate.global).toBeLessThan(coarse.errorEstimate.global);
  expect(measured.global).toBeGreaterThan(0);
  expect(measured.global).toBeLessThan(1e-3);
  const errors = (obstacle) => pointwiseError(coarse, t, { reference, obstacle });
  expect(await errors(1)).not.toEqual(await errors(0));
});

/** The power taken from the wave, from the forward far field alone: the optical theorem. */
async function extinctionOf(solution) {
  const { k, incidenceDeg } = solution.problem;
  const { re, im } = await farField(solution, [incidenceDeg]);
  return Math.sqrt((4 * Math.PI) / k) * (im[0] - re[0]);
}

test("cross-sections balance, and only a lossy wall absorbs", async () => {
  const lossless = await crossSections(solution);
  expect(lossless.scattering).toBeCloseTo(await totalCrossSection(solution), 6);
  expect(lossless.absorption).toBeCloseTo(0, 4);
  expect(lossless.scattering).toBeCloseTo(await extinctionOf(solution), 4);
  const absorber = await solve({ shape: circle, material: { impedance: 1 }, k: 9 });
  const lossy = await crossSections(absorber);
  expect(lossy.extinction).toBeCloseTo(await extinctionOf(absorber), 4);
  expect(lossy.absorption).toBeGreaterThan(1);
  expect(lossy.scattering + lossy.absorption).toBeCloseTo(lossy.extinction, 4);
});

test("sources add, each times its amplitude, with their images in the ground", async () => {
  const sources = [
    { type: "plane", incidenceDeg: -90, amplitude: { re: 0, im: 2 } },
    { type: "point", at: [0, 2], amplitude: 4 },
  ];
  const ground = { material: "soft", y: 1 };
  const problem = { obstacles: [{ shape: circle, at: [5, 5] }], k: 1, sources, ground };
  // 2i (e^{−3i} − e^{i}) + i (H₀(1) − H₀(3)), from Abramowitz and Stegun's table 9.1.
  const [j1, y1, j3, y3] = [0.7651976866, 0.0882569642, -0.2600519549, 0.37685001];
  const re = 2 * (Math.sin(3) + Math.sin(1)) - y1 + y3;
  const im = 2 * (Math.cos(3) - Math.cos(1)) + j1 - j3;
  expectLike(
    await incidentField(problem, { x: [0, 0], y: [3, 0] }),
    { re: [re, 0], im: [im, 0] },
    1e-9,
  );
});

test("a receiver reads level, phase and insertion loss", async () => {
  const shielded = await solve(barrier);
  expect(Object.keys(shielded.problem)).not.toContain("k");
  expect(Object.keys(shielded.problem)).not.toContain("incidenceDeg");
  const points = { x: [4, 4], y: [0.5, -1] };
  const { re, im, levelDb, phaseDeg, insertionLossDb } = await receiverReadings(shielded, points);
  const size = 10 ** (levelDb[0] / 20);
  expect(size * Math.cos((phaseDeg[0] * Math.PI) / 180)).toBeCloseTo(re[0], 12);
  expect(size * Math.sin((phaseDeg[0] * Math.PI) / 180)).toBeCloseTo(im[0], 12);
  const [free] = moduli(await incidentField(barrier, points));
  expect(10 ** (insertionLossDb[0] / 20)).toBeCloseTo(free / size, 9);
  expect([levelDb[1], insertionLossDb[1]]).toEqual([-Infinity, 0]);
});

describe("fits", () => {
  const halfDisc = Array.from({ length: 41 }, (_, j) => (Math.PI * j) / 40).map((angle) => [
    Math.cos(angle),
    Math.sin(angle),
  ]);

  test("kept corners are stored as pieces, which stand for the points", async () => {
    const shape = { type: "points", points: [...halfDisc, [1, 0]], corners: "keep" };
    const kept = viaJson(await solve({ shape, k: 3 }));
    expect(kept.fit).toMatchObject({ pieces: { vertices: expect.any(Array) }, warnings: [] });
    kept.problem.shape.points = [];
    const exact = await solve({ shape: { type: "path", d: "M 1 0 A 1 1 0 0 1 -1 0 Z" }, k: 3 });
    const [far, farExact] = await Promise.all([kept, exact].map((s) => farField(s, [0, 120])));
    expect(relativeDifference(far, farExact)).toBeLessThan(1e-5);
  });

  test("equal outlines are fitted once, and warn once", async () => {
    const points = ellipsePoints(12);
    const obstacles = [0, 3, 6].map((y) => ({ shape: { type: "points", points }, at: [0, y] }));
    const problem = { obstacles: [{ shape: circle, at: [9, 0] }, ...obstacles], k: 1 };
    const tasks = watchTasks();
    const { fits, warnings } = await solve(problem);
    expect(fits).toEqual([null, ...Array(3).fill(fits[1])]);
    expect(warnings).toEqual([`obstacles[1] and 2 more like it: ${fits[1].warnings[0]}`]);
    const before = structuredClone(fits[1]);
    fits[1].curve.x.cos.fill(0);
    expect((await describeProblem(problem)).obstacles[3].fit).toEqual(before);
    expect(tasks("fit")).toHaveLength(1);
  });
});
