import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import * as penumbra from "../../wasm/src/index.ts";
import { circle, ellipse, flower, refusal } from "./support.ts";

const { limits, solve } = penumbra;
const good = { shape: ellipse, k: 50 };
const withIntervals = { ...good, method: "creeping" };
const cov = { method: "algebraic-cov" };
const figureOfEight = { type: "fourier", x: { cos: [0, 1] }, y: { sin: [0, 0.1, 1] } };
const manyHarmonics = {
  type: "fourier",
  x: { cos: Array(600).fill(1e-9).with(1, 1) },
  y: { sin: [0, 1] },
};

let solution;
beforeAll(async () => {
  solution = await solve(withIntervals);
});
afterAll(async () => {
  expect(await solve(withIntervals), "the solve after all those errors").toEqual(solution);
});

describe("a bad problem names its cause", () => {
  test.each([
    [{ k: 0 }, "invalid-input", "k", /k is 0; it must be a positive/],
    [{ k: -3 }, "invalid-input", "k", /-3/],
    [{ k: Number.NaN }, "invalid-input", "k", /NaN/],
    [{ k: "50" }, "invalid-input", "k", /"50"/],
    [{ k: undefined }, "invalid-input", "k", /missing/],
    [{ k: 1e-5 }, "unsupported", "k", /1e-0?5/],
    [{ k: 1e8 }, "too-large", "k", /1e\+?0?8/],
    [{ k: 1e4, method: "nystrom" }, "too-large", "k", /7000/],
    [{ k: 1e6, shape: flower }, "too-large", "k", /largest k|k of at most/],
    [{ incidenceDeg: Number.POSITIVE_INFINITY }, "invalid-input", "incidenceDeg", /Infinity/],
    [{ shape: { ...ellipse, b: 0 } }, "invalid-input", "shape.b", /is 0; it must be a positive/],
    [{ shape: { type: "elipse" } }, "invalid-input", "shape.type", /nearest is "ellipse"/],
    [{ shape: "kite" }, "invalid-input", "shape", /such as \{ type/],
    [{ shape: figureOfEight }, "invalid-input", "shape", /crosses itself/],
    [{ shape: manyHarmonics }, "too-large", "shape.x.cos", /512/],
    [
      { shape: { type: "points", points: [[0, 0], [1]] } },
      "invalid-input",
      "shape.points",
      /points\[1\] is \[1\]/,
    ],
    [{ shape: { type: "points", points: Array(1e9) } }, "too-large", "shape.points", /100000/],
    [{ ...cov, shape: flower }, "unsupported", /shape|method/, /shadow boundaries/],
    [{ ...cov, degree: 1e12 }, "too-large", "degree", /1000000000000.*40/],
    [{ ...cov, degree: [4, 4.5] }, "invalid-input", "degree", /degree\[1\] is 4.5/],
    [{ ...cov, degree: [4, 4] }, "invalid-input", "degree", /6/],
    [{ ...cov, intervals: 9 }, "invalid-input", "intervals", /6, 7 or 8/],
    [{ ...cov, parameters: { xi: 3, xiPrime: 1 } }, "invalid-input", /^parameters/, /xi/],
    [{ ...cov, parameters: [] }, "invalid-input", "parameters", /is \[\]; it must be an object/],
    [{ method: "trig", degree: 7 }, "invalid-input", "degree", /even/],
    [{ method: "series" }, "unsupported", /shape|method/, /circle/],
    [{ tolerance: 1 }, "invalid-input", "tolerance", /between 0 and 1/],
    [{ formatVersion: 3, waves: [] }, "unsupported", "formatVersion", /formatVersion is 3/],
  ])("case %#", async (change, code, field, message) => {
    const error = await refusal(solve({ ...good, ...change }));
    expect(error.message).toMatch(message);
    expect(error.code).toBe(code);
    expect(error.field).toEqual(typeof field === "string" ? field : expect.stringMatching(field));
  });
});

test.each([
  [{ shape: circle, K: 5 }, "K", "k"],
  [{ shape: circle, wavenumber: 5 }, "wavenumber", "k"],
  [{ ...good, incidence: 5 }, "incidence", "incidenceDeg"],
  [{ ...good, tol: 1e-3 }, "tol", "tolerance"],
  [{ ...good, degere: 4 }, "degere", "degree"],
  [{ k: 5, shape: { type: "circle", r: 2 } }, "shape.r", "radius"],
  [{ ...good, ...cov, parameters: { zeta_prime: 2 } }, "parameters.zeta_prime", "zetaPrime"],
])("the unknown key of case %# suggests the nearest", async (problem, field, meant) => {
  const error = await refusal(solve(problem));
  expect(error).toMatchObject({ code: "invalid-input", field });
  expect(error.message).toContain(`Did you mean "${meant}"?`);
});

test.each([
  ["t", "invalid-input", () => penumbra.surfaceCurrent(solution, [0, Number.NaN])],
  ["t", "invalid-input", () => penumbra.surfaceCurrent(solution, 1)],
  [
    "t",
    "too-large",
    () => penumbra.surfaceCurrent(solution, Array(limits.maxEvaluationPoints + 1)),
  ],
  ["solution", "invalid-input", () => penumbra.farField(solve(good), [0])],
  ["solution.formatVersion", "invalid-input", () => penumbra.farField(good, [0])],
  ["anglesDeg", "invalid-input", () => penumbra.farField(solution, ["0"])],
  ["y", "invalid-input", () => penumbra.nearField(solution, { x: [3, 4], y: [0] })],
  [
    "precision",
    "invalid-input",
    () => penumbra.nearField(solution, { x: [], y: [] }, { precision: "low" }),
  ],
  ["width", "invalid-input", () => penumbra.meanField(solution, { x: [3], y: [0] })],
  ["reference", "invalid-input", () => penumbra.measureError(solution, { reference: "exact" })],
  ["intervalIndex", "invalid-input", () => penumbra.basisFunctions(solution, 99, 10)],
  ["samples", "too-large", () => penumbra.basisFunctions(solution, 0, 4e6)],
  ["onprogress", "invalid-input", () => solve(good, { onprogress() {} })],
  ["signal", "invalid-input", () => solve(good, { signal: new AbortController() })],
  ["options", "invalid-input", () => solve(good, new AbortController().signal)],
])("argument case %#: %s is %s", async (field, code, call) => {
  expect(await refusal(call())).toMatchObject({ code, field });
});

test("a reference for another problem is refused", async () => {
  const reference = await solve({ ...good, k: 51 });
  expect(await refusal(penumbra.measureError(solution, { reference }))).toMatchObject({
    code: "invalid-input",
  });
});

test("a setting that the method passes over is reported", async () => {
  const { warnings } = await solve({ ...good, degree: 4, parameters: { xi: 1 } });
  expect(warnings).toEqual([
    expect.stringMatching(/^degree has no effect/),
    expect.stringMatching(/^parameters has no effect/),
  ]);
});

test("the limits are the core's", () => {
  const header = readFileSync(
    new URL("../../core/include/penumbra/limits.hpp", import.meta.url),
    "utf8",
  );
  const entries = [...header.matchAll(/constexpr \S+ (\w+) = (\S+);/g)].map(([, name, value]) => [
    name.replace(/_(\w)/g, (_, letter) => letter.toUpperCase()),
    Number(value.replaceAll("'", "")),
  ]);
  expect(entries.length).toBeGreaterThanOrEqual(8);
  expect(limits).toMatchObject(Object.fromEntries(entries));
});
