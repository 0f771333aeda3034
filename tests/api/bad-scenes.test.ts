import { describe, expect, test } from "vitest";
import { limits, solve } from "../../wasm/src/index.ts";
import { circle, refusal } from "./support.ts";

const disc = { shape: circle };
const good = { obstacles: [disc], k: 2 };
const second = (obstacle) => ({ obstacles: [disc, { shape: circle, at: [3, 0], ...obstacle }] });
const point = (x, y) => ({ type: "point", at: [x, y] });
const cyclic = {};
for (const key of "abcdefghijklmnop") cyclic[key] = cyclic;

async function expectRefused(change, field, message, code = "invalid-input") {
  const error = await refusal(solve({ ...good, ...change }));
  expect(error.message).toMatch(message);
  expect(error).toMatchObject({ code, field });
}

describe("a scene of the wrong form", () => {
  test.each([
    [{ shape: circle }, "obstacles", /shape and obstacles are both given/],
    [{ obstacles: undefined }, "shape", /shape is missing.*obstacles/],
    [{ obstacles: [] }, "obstacles", /list of 1 to 5000/],
    [{ obstacles: [circle] }, "obstacles.type", /"type" is not a key of obstacles\[0\]/],
    [{ frequency: 500, speed: 343 }, "frequency", /k and frequency are both given/],
    [{ k: undefined, frequency: 500 }, "speed", /speed is missing.*343/],
    [{ speed: 343 }, "speed", /speed is given without frequency/],
    [{ k: undefined, speed: 343 }, "frequency", /Give frequency/],
    [{ incidenceDeg: 0, sources: [point(3, 0)] }, "sources", /both given/],
    [{ sources: [point(3, 0), { type: "point" }] }, "sources.at", /sources\[1\]\.at is missing/],
    [{ sources: [{ type: "pont" }] }, "sources.type", /nearest is "point"/],
    [{ sources: [{ ...point(3, 0), amplitude: [1, 0] }] }, "sources.amplitude", /is \[1, 0\]/],
    [{ ground: { material: { impedance: 1 } } }, "ground.material", /"soft" or "hard"/],
    [{ ground: "hard" }, "ground", /such as \{ material/],
    [{ material: "rigid" }, "material", /nearest is "hard"/],
    [{ material: { impedance: -1 } }, "material.impedance", /give energy/],
    [{ material: { impedance: 1, index: 2 } }, "material.index", /both given/],
    [{ material: { impedance: 1, density: 2 } }, "material.density", /without index/],
    [{ material: {} }, "material.impedance", /missing.*index/],
    [{ material: { n: 1.5 } }, "material.n", /Did you mean "index"/],
    [
      second({ material: { index: { re: 1.5, im: -0.1 } } }),
      "obstacles.material.index.im",
      /^obstacles\[1\]\.material\.index\.im is -0.1.*give energy/,
    ],
    [second({ material: { density: 2 } }), "obstacles.material.index", /^obstacles\[1\]/],
    [second({ scale: 0 }), "obstacles.scale", /^obstacles\[1\]\.scale is 0/],
    [second({ at: [1, Number.NaN] }), "obstacles.at", /^obstacles\[1\]\.at\[1\] is NaN/],
    [second({ position: [1, 1] }), "obstacles.position", /Did you mean "at"/],
    [second({ shape: { type: "path", d: 7 } }), "obstacles.shape.d", /SVG path data/],
    [{ remarks: "" }, "remarks", /^"remarks" is not a key of problem\. Here a key may be/],
    [
      second({ shape: { type: "ellipse", a: 1, b: 1, remarks: "" } }),
      "obstacles.shape.remarks",
      /obstacles\[1\]\.shape\. Here a key/,
    ],
  ])("case %#", (change, field, message) => expectRefused(change, field, message));

  test.each([
    [{ obstacles: Array(limits.maxObstacles + 1).fill(disc) }, "obstacles", /5001.*5000/],
    [{ sources: Array(limits.maxSources + 1).fill(point(3, 0)) }, "sources", /1001.*1000/],
    [
      second({ shape: { type: "polygon", points: Array(1e9) } }),
      "obstacles.shape.points",
      /^obstacles\[1\]\.shape\.points has 1000000000/,
    ],
    [{ material: cyclic }, expect.stringMatching(/^material/), /together pass the limit/],
  ])("past limit %#", (change, field, message) =>
    expectRefused(change, field, message, "too-large"),
  );
});

describe("a scene that cannot be", () => {
  const line = (...points) => ({ type: "polyline", points });
  test.each([
    [second({ at: [1, 0] }), "obstacles.shape", /obstacles\[0\].*obstacles\[1\].*\(0\.5, -?0\.86/],
    [
      second({ shape: { type: "path", d: "M 0 0 X" } }),
      "obstacles.shape.d",
      /^obstacles\[1\]\.shape\.d/,
    ],
    [second({ shape: line([0, 0]) }), "obstacles.shape.points", /^obstacles\[1\]\.shape\.points/],
    [
      second({ shape: { type: "points", points: [[0, 0]] } }),
      "obstacles.shape.points",
      /^obstacles\[1\]\.shape\.points/,
    ],
    [
      second({ shape: line([0, 0], [0, 1]), material: { index: 2 } }),
      "obstacles.material",
      /^obstacles\[1\].*screen/,
    ],
    [{ sources: [point(3, 0), point(0.5, 0)] }, "sources.at", /^sources\[1\].*\(0\.5, 0\)/],
    [
      { ground: { material: "hard", y: -0.5 } },
      expect.stringMatching(/^obstacles/),
      /under the ground/,
    ],
    [{ ground: { material: "hard", y: -2 }, incidenceDeg: 30 }, "incidenceDeg", /under the ground/],
  ])("case %#", (change, field, message) => expectRefused(change, field, message));
});
