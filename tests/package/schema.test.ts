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
  formatVersion: mostly(1),
  $schema: mostly("problem.schema.json"),
};

test("the JSON Schema accepts just what the library does", () => {
  const problems = fc.record(
    { shape: shapes, k: mostly(50), ...optional },
    { requiredKeys: ["shape", "k"], noNullPrototype: true },
  );
  const sample = fc.sample(problems, { seed: 1, numRuns: 2000 });
  const accepted = sample.filter(isAccepted).length;
  expect(Math.min(accepted, sample.length - accepted)).toBeGreaterThan(200);
  expect(sample.filter((problem) => isValid(problem) !== isAccepted(problem))).toEqual([]);
  expect(isValid({ shape: { type: "kite" }, k: 1, wavenumber: 1 })).toBe(false);
});
