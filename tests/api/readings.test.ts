// The errors of levels and cross-sections, as the package gives them.
import { expect, test } from "vitest";
import { crossSections, frequencySweep, receiverReadings, solve } from "../../wasm/src/index.ts";
import { circle, readData, viaJson } from "./support.ts";

const shadows = readData("scenes/shadow-levels.json");
const methods = ["auto", "panels", "series"];

test.each(shadows.flatMap((shadow) => methods.map((method) => ({ ...shadow, method }))))(
  "the error of a loss of $insertionLossDb dB holds with $method",
  async ({ problem, at: [x, y], insertionLossDb: loss, method }) => {
    const solution = viaJson(await solve({ ...problem, method }));
    const read = await receiverReadings(solution, { x: [x], y: [y] });
    expect(Math.abs(read.insertionLossDb[0] - loss)).toBeLessThanOrEqual(read.errorDb[0]);
    expect(read.errorDb[0] === Infinity).toBe(read.levelDb[0] < read.floorDb[0]);
    const allowed = -20 * Math.log10(problem.tolerance);
    if (loss < allowed - 45) expect(read.errorDb[0]).toBeLessThan(0.5);
    // Even the floor under a buried level is where the tolerance puts it.
    const free = read.levelDb[0] + read.insertionLossDb[0];
    expect(free - read.floorDb[0]).toBeGreaterThan(allowed - 20);
  },
);

test("a sweep says at which wavenumber a shadow sinks under its floor", async () => {
  const results = await frequencySweep(shadows[0].problem, { k: [20, 1000], x: [1.5], y: [0.1] });
  const [shallow, deep] = results.map(({ receivers }) => receivers);
  expect(shallow.errorDb[0]).toBeLessThan(0.5);
  expect(deep.errorDb[0]).toBe(Infinity);
  expect(deep.floorDb[0]).toBeGreaterThan(deep.levelDb[0]);
});

test("a weak absorption keeps its digits, and a cross-section that is lost in rounding warns", async () => {
  const drop = { shape: circle, k: 20, material: { index: { re: 1.33, im: 1e-9 } } };
  const { absorption, errorEstimate, warnings } = await crossSections(await solve(drop));
  expect(absorption / 1.7647e-7).toBeCloseTo(1, 4);
  expect(errorEstimate.absorption).toBeLessThan(1e-4);
  expect(warnings).toEqual([]);
  const ghost = await crossSections(await solve({ ...drop, material: { index: 1 + 1e-14 } }));
  expect(ghost.warnings[0]).toMatch(/^The scattering cross-section, \S+, may be out by /);
});
