import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkProblem, PenumbraError } from "../../wasm/src/index.ts";
import { defaults, keys } from "../../web/lab/settings/keys.ts";
import { keyOfField, problemOf, problemPatch } from "../../web/lab/settings/problem.ts";
import { addressSuffix, formatQuery, parseQuery } from "../../web/lab/settings/query.ts";
import { releases } from "../releases.ts";

describe.each(releases)("links of $name", (fixture) => {
  test.each(fixture.links)("$link", ({ link, problem, view }) => {
    const { settings, faults } = parseQuery(link);
    expect(faults).toEqual([]);
    expect(problemOf(settings)).toEqual(problem);
    expect(settings).toMatchObject(view);
    expect(parseQuery(formatQuery(settings)).settings).toEqual(settings);
    expect(problemOf({ ...defaults, ...problemPatch(problem) })).toEqual(problem);
  });

  test("the defaults that they leave out have not changed", () => {
    expect(defaults).toMatchObject(fixture.defaults);
  });
});

test("a newer version is refused by name", () => {
  const { settings, faults } = parseQuery("?formatVersion=2&k=7");
  expect(settings).toEqual(defaults);
  expect(faults[0].message).toMatch(/formatVersion is “2”.*version 1/);
});

test("a link holds only what differs from the defaults and belongs to the shape", () => {
  expect(formatQuery(defaults)).toBe("");
  expect(formatQuery({ ...defaults, shape: "ellipse", a: 3, radius: 5, k: 1e21 })).toBe(
    "shape=ellipse&a=3&k=1e21",
  );
});

test.each([
  ["k=-3", "k must be a positive number, not “-3”."],
  ["k=", "k must be a positive number, not “”."],
  ["k=0x10", "k must be a positive number, not “0x10”."],
  ["k=1,5", "k must be a positive number, not “1,5”."],
  ["k=1e999", "k must be a positive number, not “1e999”."],
  ["a=3", "a needs shape=ellipse."],
  ["wavenumber=3", "“wavenumber” is not a setting."],
  ["range=2,1", expect.stringMatching(/^range must be .* two ascending numbers/)],
  ["panels=field,feild", expect.stringMatching(/^panels must be none or a list from field, /)],
])("%s is reported, and the rest is used", (entry, message) => {
  const { settings, faults } = parseQuery(`?${entry}&incidenceDeg=30`);
  expect(faults.map((fault) => fault.message)).toEqual([message]);
  expect(settings).toEqual({ ...defaults, incidenceDeg: 30 });
});

test("what mail programs and browsers do to a link is forgiven", () => {
  const { settings, faults } = parseQuery("?K=1e+6&Shape=Kite&utm_source=mail&fbclid=x#top");
  expect(faults).toEqual([]);
  expect(settings).toEqual({ ...defaults, k: 1e6, shape: "kite" });
});

test("a long outline travels in the fragment", () => {
  const settings = {
    ...defaults,
    shape: "points",
    points: Array.from({ length: 800 }, (_, i) => Math.sin(i)),
  };
  const suffix = addressSuffix(formatQuery(settings));
  expect(suffix[0]).toBe("#");
  expect(parseQuery(suffix).settings).toEqual(settings);
});

test.each([
  ["k", "k"],
  ["shape.a", "a"],
  ["shape.x.cos[2]", "shape"],
  ["degree[3]", "degree"],
  ["parameters.xiPrime[0]", "xiPrime"],
  ["", undefined],
])("the field %j belongs to the control %s", (field, key) => {
  expect(keyOfField(field)).toBe(key);
});

describe("malformed links", () => {
  const word = fc.oneof(
    fc.double().map(String),
    fc.integer({ min: -3, max: 50 }).map(String),
    fc.constantFrom("", "-0", "none", "all", "t1", "true", "kite", "ellipse", "fourier", "points"),
    fc.constantFrom("trig", "field", "log", "%", "%E0%A4", "<b>", "__proto__", "1e+3", "#", "?"),
    fc.string({ unit: "binary", maxLength: 8 }),
  );
  const name = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...keys) },
    fc.constantFrom("__proto__", "constructor", "formatVersion", ""),
    fc.string(),
  );
  const entry = fc.tuple(name, fc.array(word, { minLength: 1, maxLength: 4, size: "xsmall" }));
  const link = fc
    .array(entry, { maxLength: 10 })
    .map((entries) => entries.map(([key, words]) => `${key}=${words}`).join("&"));
  const runs = { seed: 1609, numRuns: 1000 };

  test("give settings whose own link is sound and means the same", () => {
    fc.assert(
      fc.property(link, (text) => {
        const { settings, faults } = parseQuery(text);
        expect(Object.keys(settings)).toEqual(keys);
        for (const { message } of faults) expect(message.length).toBeLessThan(400);
        expect(parseQuery(formatQuery(settings))).toEqual({ settings, faults: [] });
      }),
      runs,
    );
  });

  test("give a problem that the solver accepts or refuses by name", () => {
    fc.assert(
      fc.property(link, (text) => {
        const problem = problemOf(parseQuery(text).settings);
        expect(JSON.stringify(problem)).not.toContain("null");
        try {
          checkProblem(problem);
        } catch (error) {
          expect(error).toBeInstanceOf(PenumbraError);
          expect(error.field).not.toBe("");
        }
      }),
      runs,
    );
  });
});

describe("the key problem", () => {
  const discs = [1, 4].map((y) => ({ shape: { type: "circle" }, at: [0, y] }));
  const sources = [
    { type: "point", at: [-3, 1], amplitude: 2 },
    { type: "plane", incidenceDeg: -10 },
  ];
  const ground = { material: "hard", y: -1 };
  const scene = {
    obstacles: discs,
    material: { index: 1.5 },
    frequency: 50,
    speed: 340,
    sources,
    ground,
  };
  const given = `problem=${encodeURIComponent(JSON.stringify(scene))}`;
  const { frequency, speed, obstacles, ...rest } = scene;

  test.each([
    ["", scene],
    ["k=40", { ...rest, obstacles, k: 40 }],
    ["shape=circle", { ...rest, frequency, speed, shape: { type: "circle", radius: 1 } }],
    ["material=soft", { ...scene, material: "soft" }],
    ["impedance=4+3i", { ...scene, material: { impedance: { re: 4, im: 3 } } }],
    [
      "incidenceDeg=-45",
      { ...scene, sources: sources.with(1, { type: "plane", incidenceDeg: -45 }) },
    ],
    ["source=1,2", { ...scene, sources: [{ type: "point", at: [1, 2] }] }],
    ["ground=none&tolerance=1e-3", { ...scene, ground: undefined, tolerance: 1e-3 }],
  ])("is overridden by “%s” on either side, and comes back from its link", (plain, problem) => {
    for (const link of [`${given}&${plain}`, `${plain}&${given}`]) {
      const { settings, faults } = parseQuery(link);
      expect(faults).toEqual([]);
      expect(problemOf(settings)).toEqual(problem);
      expect(problemOf(parseQuery(formatQuery(settings)).settings)).toEqual(problem);
    }
  });

  test.each([
    ["problem={", /^problem must be a problem as JSON/],
    ['problem={"material":"wood"}', /^problem was refused. material/],
    ["speed=1500", /^speed needs frequency/],
    ["k=3&frequency=5", /^k needs a problem without frequency/],
    ["material=hard&index=2", /^index needs material=penetrable/],
  ])("%s is reported", (link, message) => {
    expect(parseQuery(link).faults).toMatchObject([{ message: expect.stringMatching(message) }]);
  });
});
