import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkProblem, limits, locate, PenumbraError, readGeometry } from "../../wasm/src/index.ts";
import {
  block,
  circle,
  dxf,
  entity,
  insert,
  mesh,
  polyline,
  ring,
  sides,
  svg,
  table,
  wktRing,
} from "./support.ts";

const seed = Number(process.env.PENUMBRA_SEED ?? 1);
const runs = (count) => ({ seed, numRuns: count * Number(process.env.PENUMBRA_RUNS ?? 1) });

/** Polygons with sharp corners, in a row, each perhaps with a hole. Each is a list of its loops. */
const scenes = fc
  .array(
    fc.tuple(
      fc.integer({ min: 3, max: 6 }),
      fc.nat(359),
      fc.integer({ min: 60, max: 99 }),
      fc.boolean(),
      fc.boolean(),
    ),
    { minLength: 1, maxLength: 4 },
  )
  .map((bodies) =>
    bodies.map(([count, degrees, radius, hasHole, isClockwise], place) => {
      const loop = (size) =>
        Array.from({ length: count }, (_, i) => {
          const angle = (degrees * Math.PI) / 180 + ((isClockwise ? -2 : 2) * Math.PI * i) / count;
          return [2.5 * place + size * Math.cos(angle), size * Math.sin(angle)].map(
            (value) => Number(value.toFixed(5)) + 0,
          );
        });
      return [loop(radius / 100), ...(hasHole ? [loop(0.2)] : [])];
    }),
  );

const writers = {
  table: (scene) =>
    scene
      .flat()
      .map((loop) => table(ring(loop)))
      .join("\n"),
  CSV: (scene) =>
    `x,y\n${scene
      .flat()
      .map((loop) => table(ring(loop), ","))
      .join("NaN,NaN\n")}`,
  SVG: (scene) =>
    svg(
      scene
        .map(
          (loops) =>
            `<path transform="scale(1 -1)" fill-rule="evenodd" d="${loops.map((loop) => `M${loop.join(" ")}Z`).join("")}"/>\n`,
        )
        .join(""),
    ),
  "DXF polylines": (scene) => dxf(scene.flat().map((loop) => polyline(loop))),
  "DXF lines": (scene) =>
    dxf(
      scene
        .flat()
        .flatMap((loop) => sides(loop))
        .sort(),
    ),
  "mesh 2.2": (scene) => mesh(scene.flat(), "2.2"),
  "mesh 4.1": (scene) => mesh(scene.flat(), "4.1"),
  geo: (scene) =>
    scene
      .flat()
      .map(
        (loop, i) =>
          `${loop.map((point, j) => `Point(${10 * i + j + 1}) = {${point}, 0};\n`).join("")}Line(${i + 1}) = {${10 * i + 1}:${10 * i + loop.length}, ${10 * i + 1}};\n`,
      )
      .join(""),
  GeoJSON: (scene) =>
    JSON.stringify(
      { type: "MultiPolygon", coordinates: scene.map((loops) => loops.map(ring)) },
      null,
      1,
    ),
  WKT: (scene) => `MULTIPOLYGON (${scene.map((loops) => `(${loops.map(wktRing)})`).join(",\n")})`,
};

const utf16 = (text) => Buffer.from(text, "utf16le");
const encodings = [
  (text) => text,
  (text) => Buffer.from(`\uFEFF${text}`),
  utf16,
  (text) => utf16(`\uFEFF${text}`).swap16(),
  (text) => new Blob([text]),
];

/** The same for a polygon wherever it starts and whichever way it runs. */
const keyOf = (points, isHole) =>
  `${isHole} ${points.map((point, i) => [`${point}`, `${points.at(i - 1)}`].sort()).sort()}`;

describe.each(Object.keys(writers))("as %s", (format) => {
  test("a scene reads back the same, in any encoding and line ending", async () => {
    const property = fc.asyncProperty(
      scenes,
      fc.constantFrom(...encodings),
      fc.constantFrom("\n", "\r\n", "\r"),
      async (scene, encode, end) => {
        const { obstacles, warnings } = await readGeometry(
          encode(writers[format](scene).replaceAll("\n", end)),
        );
        const found = obstacles.map(({ shape, material }) =>
          keyOf(shape.points, material?.index === 1),
        );
        expect(found.sort()).toEqual(
          scene.flatMap((loops) => loops.map((loop, i) => keyOf(loop, i > 0))).sort(),
        );
        expect(warnings).toEqual([]);
      },
    );
    await fc.assert(property, runs(25));
  });

  test("a damaged file gives a sound problem or a clear error", async () => {
    const edit = fc.tuple(
      fc.nat(),
      fc.nat(12),
      fc.constantFrom(...'\n ,;-.e09(){}[]<>"/=', "", "1e400", "99999999"),
    );
    const property = fc.asyncProperty(
      scenes,
      fc.array(edit, { maxLength: 5 }),
      async (scene, edits) => {
        const damaged = edits.reduce(
          (text, [place, cut, piece]) =>
            text.slice(0, place % text.length) + piece + text.slice((place % text.length) + cut),
          writers[format](scene),
        );
        const outcome = await readGeometry(damaged).catch((error) => error);
        if (!(outcome instanceof Error))
          return void checkProblem({ obstacles: outcome.obstacles, k: 1 });
        expect(outcome).toBeInstanceOf(PenumbraError);
        expect(outcome.code).not.toBe("internal");
        expect(outcome.message).not.toMatch(/undefined/);
      },
    );
    await fc.assert(property, runs(100));
  });

  // A table or a script that is cut between two outlines is a whole file.
  test.skipIf(/table|CSV|geo$/.test(format))(
    "a truncated file gives an error or a warning",
    async () => {
      const property = fc.asyncProperty(scenes, fc.nat(), async (scene, place) => {
        const text = writers[format](scene).trimEnd();
        const { warnings, code } = await readGeometry(text.slice(0, place % text.length)).catch(
          (error) => error,
        );
        expect(warnings?.length > 0 || /invalid-input|unsupported/.test(code)).toBe(true);
      });
      await fc.assert(property, runs(50));
    },
  );
});

test("shapes that overlap and touch at random become outlines that the solver takes", async () => {
  const place = fc.integer({ min: 0, max: 6 });
  const size = fc.integer({ min: 1, max: 3 });
  const shapes = fc.array(fc.tuple(fc.boolean(), place, place, size, size), {
    minLength: 2,
    maxLength: 6,
  });
  const property = fc.asyncProperty(shapes, async (list) => {
    const elements = list.map(([isRound, x, y, a, b]) =>
      isRound
        ? `<ellipse cx="${x}" cy="${y}" rx="${a}" ry="${b}"/>`
        : `<rect x="${x}" y="${y}" width="${a}" height="${b}"/>`,
    );
    const { obstacles } = await readGeometry(
      svg(`<g transform="scale(1 -1)">${elements.join("")}</g>`),
    );
    // No outline passes near these points.
    const probes = Array.from({ length: 169 }, (_, i) => [
      (i % 13) - 2.63,
      Math.floor(i / 13) - 2.59,
    ]);
    const covers = ([u, v]) =>
      list.some(([isRound, x, y, a, b]) =>
        isRound
          ? Math.hypot((u - x) / a, (v - y) / b) < 1
          : u > x && u < x + a && v > y && v < y + b,
      );
    const [x, y] = [0, 1].map((axis) => probes.map((probe) => probe[axis]));
    const found = await locate({ obstacles, material: { index: 2 }, k: 1 }, { x, y });
    expect([...found].map((i) => i >= 0 && !obstacles[i].material)).toEqual(probes.map(covers));
  });
  await fc.assert(property, runs(30));
});

describe("limits", () => {
  const levels = (write) => Array.from({ length: 30 }, (_, i) => write(i));
  const deep = limits.maxFileNesting + 1;
  test.each([
    [
      "use",
      svg(
        `<defs>${levels((i) => `<g id="g${i}">${`<use href="#g${i + 1}"/>`.repeat(9)}</g>`).join("")}<g id="g30"/></defs><use href="#g0"/>`,
      ),
    ],
    [
      "entities",
      `<!DOCTYPE svg [${levels((i) => `<!ENTITY e${i} "${`&e${i + 1};`.repeat(9)}">`).join("")}]>${svg('<g id="&e0;"/>')}`,
    ],
    ["groups", svg(`${"<g>".repeat(deep)}${"</g>".repeat(deep)}`)],
    ["groups beyond the stack", svg("<g>".repeat(1e5))],
    [
      "blocks",
      dxf([insert("b0", 0, 0)], {
        blocks: levels((i) =>
          block(`b${i}`, i < 29 ? Array(9).fill(insert(`b${i + 1}`, 0, 0)) : [entity("POINT")]),
        ),
      }),
    ],
    [
      "an array of blocks",
      dxf([insert("a", 0, 0, 70, 1e6, 71, 1e6)], { blocks: [block("a", [])] }),
    ],
    [
      "outlines",
      dxf([insert("a", 0, 0, 70, limits.maxObstacles + 1, 44, 3)], {
        blocks: [block("a", [circle(0, 0, 1)])],
      }),
    ],
    ["a loop", "Point(1) = {0, 0, 0}; For i In {1:1e12} EndFor"],
    ["brackets in a script", `Point(1) = {${"(".repeat(1e4)}`],
    ["brackets in WKT", `POLYGON((0 0, 1 0, 0 1, 0 0)) ${"GEOMETRYCOLLECTION(".repeat(1e4)}`],
  ])("of %s", async (_, file) => {
    await expect(readGeometry(file)).rejects.toMatchObject({
      code: "too-large",
      message: expect.stringMatching(/limit/),
    });
  });

  test.each([
    svg('<g id="a"><use href="#a"/></g>'),
    dxf([insert("a", 0, 0)], { blocks: [block("a", [insert("a", 0, 0)])] }),
  ])("file %#, which holds itself, is refused", async (file) => {
    await expect(readGeometry(file)).rejects.toThrow(/itself/);
  });
});
