import { describe, expect, test } from "vitest";
import { farField, nearField, solve, surfaceCurrent } from "../../wasm/src/index.ts";
import { parameters, relativeDifference, times } from "./support.ts";

const [k, incidenceDeg] = [60, 25];
const radians = (degrees) => (degrees * Math.PI) / 180;

/** The coefficients of an egg with no symmetry, as [x, y] for each n. */
const egg = {
  cos: [
    [0, 0],
    [1.4, 0.1],
    [0.08, 0.03],
  ],
  sin: [
    [0, 0],
    [0.2, 1],
    [-0.02, 0.06],
  ],
};
const t = parameters(50);
const anglesDeg = [0, 25, 100, 205];
const points = [
  [2, 0.9],
  [-1.6, 0.3],
  [0.4, -3],
];

function rotate([x, y], degrees) {
  const [cos, sin] = [Math.cos(radians(degrees)), Math.sin(radians(degrees))];
  return [x * cos - y * sin, x * sin + y * cos];
}

/** Solves the moved problem, and carries its results back to the egg's own frame. */
async function resultsAfter({ shift = [0, 0], turn = 0, unit = 1, sense = 1 }, settings) {
  const linear = (vector) => rotate(vector, turn).map((value) => unit * value);
  const series = (axis) => ({
    cos: egg.cos.map((vector, n) => linear(vector)[axis] + (n === 0 ? shift[axis] : 0)),
    sin: egg.sin.map((vector) => sense * linear(vector)[axis]),
  });
  const shape = { type: "fourier", x: series(0), y: series(1) };
  const solution = await solve({
    shape,
    k: k / unit,
    incidenceDeg: incidenceDeg + turn,
    ...settings,
  });
  expect(solution.method).toBe(settings.method);

  const delay = (degrees) => (k / unit) * rotate(shift, -degrees - turn)[0];
  const undo = () => -delay(incidenceDeg);
  const [x, y] = [0, 1].map((axis) => points.map((point) => linear(point)[axis] + shift[axis]));
  const far = await farField(
    solution,
    anglesDeg.map((angle) => angle + turn),
  );
  return {
    dofs: solution.dofs,
    current: times(
      await surfaceCurrent(
        solution,
        t.map((value) => sense * value),
      ),
      unit,
      undo,
    ),
    far: times(far, 1 / Math.sqrt(unit), (j) => delay(anglesDeg[j]) + undo()),
    near: times(await nearField(solution, { x, y }), 1, undo),
  };
}

// The bounds lie far below each method's own error, so the discretisation must move too.
describe.each([
  { method: "algebraic-cov", degree: 8 },
  { method: "trig", degree: 8 },
  { method: "creeping", tolerance: 1e-4 },
  { method: "nystrom", tolerance: 1e-10 },
])("$method", (settings) => {
  let original;
  test.each([
    ["place", { shift: [300, -70] }],
    ["rotation with the wave", { turn: 137 }],
    ["length unit", { unit: 1e-6 }],
    ["orientation", { sense: -1 }],
    ["all four at once", { shift: [-4e4, 9e3], turn: -260, unit: 2500, sense: -1 }],
  ])("does not depend on %s", async (_, motion) => {
    original ??= await resultsAfter({}, settings);
    const moved = await resultsAfter(motion, settings);
    expect(moved.dofs).toBe(original.dofs);
    for (const part of ["current", "far", "near"]) {
      expect(relativeDifference(moved[part], original[part]), part).toBeLessThan(1e-8);
    }
  });
});
