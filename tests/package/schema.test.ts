import { Ajv } from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkProblem, methods } from "../../wasm/src/index.ts";
import { readJson, root } from "./support.ts";

const isValid = new Ajv({ strict: true }).compile(readJson(root, "dist/problem.schema.json"));

function isAccepted(problem) {
  try {
    return Boolean(checkProblem(problem));
  } catch {
    return false;
  }
}

const odd = fc.constantFrom(0, -1, 0.5, 1, 7, 41, "5", null, [], [1, 2], [1, 2, 3], {}, true);
const mostly = (...good) => fc.oneof({ arbitrary: fc.constantFrom(...good), weight: 6 }, odd);

const shapes = fc.oneof(
  fc.record({ type: mostly("circle"), radius: mostly(2) }, { requiredKeys: ["type"] }),
  fc.record({ type: mostly("ellipse", "kite"), a: mostly(2), b: mostly(1) }),
  fc.record({ type: mostly("fourier"), x: mostly({ cos: [0, 1] }), y: mostly({ sin: [0, 1] }) }),
  fc.record({ type: mostly("points"), points: fc.array(mostly([0, 1]), { maxLength: 3 }) }),
  fc.record({ type: mostly("polygon", "polyline"), points: mostly([[0, 1]]) }),
  fc.record({ type: mostly("points"), points: mostly([]), corners: mostly("keep") }),
  fc.record({ type: mostly("path"), d: mostly("M 0 0 H 1") }),
);

const optional = {
  incidenceDeg: mostly(-30),
  method: mostly(...methods),
  tolerance: mostly(1e-6),
  degree: mostly(12, [4, 5]),
  intervals: mostly(6, 8),
  levels: mostly(2),
  parameters: fc.dictionary(fc.constantFrom("xi", "zeta", "epsilon", "overlap", "chi"), odd, {
    maxKeys: 1,
  }),
  equation: mostly("star"),
  quadrature: mostly("levin"),
  formatVersion: mostly(1, 2),
  $schema: mostly("problem.schema.json"),
};

const some = (entries) => fc.record(entries, { requiredKeys: [], noNullPrototype: true });
const complex = mostly(2, { re: 1, im: 1 }, { re: -1, im: 1 }, { re: 1, im: -1 }, { re: 1 });
const material = fc.oneof(
  mostly("soft", "hard"),
  some({ impedance: complex, index: complex, density: complex }),
);
const listOf = (item) => fc.array(item, { maxLength: 2 });
const obstacle = fc.record(
  { shape: shapes, material, at: mostly([1, 2]), rotateDeg: mostly(30), scale: mostly(2) },
  { requiredKeys: ["shape"] },
);
const source = fc.oneof(
  some({ type: mostly("plane"), incidenceDeg: mostly(3), amplitude: complex }),
  some({ type: mostly("point"), at: mostly([1, 2]), amplitude: complex }),
);
const good = { shape: { type: "kite" }, k: 1 };
const laidOver = (base, entries) => some(entries).map((change) => ({ ...base, ...change }));

test.each([
  [
    "shapes and methods",
    fc.record(
      { shape: shapes, k: mostly(50), ...optional },
      { requiredKeys: ["shape", "k"], noNullPrototype: true },
    ),
  ],
  ["obstacles", laidOver({ k: 1 }, { shape: shapes, obstacles: listOf(obstacle) })],
  ["sources", laidOver(good, { sources: listOf(source), incidenceDeg: mostly(3) })],
  ["materials", laidOver(good, { material, ground: some({ material, y: mostly(-2) }) })],
  [
    "wavenumbers",
    laidOver({ shape: good.shape }, { k: mostly(1), frequency: mostly(500), speed: mostly(343) }),
  ],
])("for %s, the JSON Schema accepts just what the library does", (_, problems) => {
  const sample = fc.sample(problems, { seed: 1, numRuns: 3000 });
  const accepted = sample.filter(isAccepted).length;
  expect(Math.min(accepted, sample.length - accepted)).toBeGreaterThan(200);
  expect(sample.filter((problem) => isValid(problem) !== isAccepted(problem))).toEqual([]);
  expect(isValid({ shape: { type: "kite" }, k: 1, wavenumber: 1 })).toBe(false);
});
