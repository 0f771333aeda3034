import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { farField, readGeometry, readOutline, readReceivers, solve } from "../../wasm/src/index.ts";
import { box, measure, ring, table } from "./support.ts";

const sample = (name) => readFileSync(new URL(`../data/geometry/${name}`, import.meta.url));

function expectNear(found, { loops, open = 0, bounds, perimeter }) {
  expect(found).toMatchObject({ loops, open });
  const size = Math.hypot(bounds[2] - bounds[0], bounds[3] - bounds[1]);
  for (const [i, value] of bounds.entries())
    expect(Math.abs(found.bounds[i] - value)).toBeLessThan(0.002 * size);
  expect(Math.abs(found.perimeter / perimeter - 1)).toBeLessThan(0.004);
}

test.each(JSON.parse(sample("index.json").toString()))("$file", async (expected) => {
  expectNear(await measure(sample(expected.file)), expected);
  const xs = (await readOutline(sample(expected.file))).map(([x]) => x);
  expect([Math.min(...xs), Math.max(...xs)]).toEqual([expected.bounds[0], expected.bounds[2]]);
});

test("a sampled shape with corners scatters back as the exact one does", async () => {
  const exact = JSON.parse(sample("nose-and-tail.json").toString());
  const { obstacles } = await readGeometry(sample("nose-and-tail.csv"));
  const back = async (problem) => farField(await solve(problem), [180]);
  const [got, want] = await Promise.all([back({ obstacles, k: exact.k }), back(exact)]);
  expect(Math.hypot(got.re[0] - want.re[0], got.im[0] - want.im[0])).toBeLessThan(
    1e-3 * Math.hypot(want.re[0], want.im[0]),
  );
});

const rounded = (value) => Number(value.toFixed(6)) + 0;

describe("aerofoils", () => {
  const xs = Array.from({ length: 31 }, (_, i) => (1 - Math.cos((i * Math.PI) / 30)) / 2);
  const surface = (side) =>
    xs.map((x) =>
      [x, 0.08 * x * (1 - x) + side * (0.15 * Math.sqrt(x) * (1 - x) + 0.002 * x)].map(rounded),
    );
  const [upper, lower] = [surface(1), surface(-1)];
  const selig = [...upper.toReversed(), ...lower.slice(1)];
  const flap = selig.map(([x, y]) => [1.05 + 0.3 * x, 0.3 * y - 0.05].map(rounded));
  const layouts = {
    Selig: `NACA 2412\n${table(selig)}`,
    Lednicer: `A\n 31. 31.\n\n${table(upper)}\n${table(lower)}`,
    "Lednicer, without empty lines": `A\n31 31\n${table(upper)}${table(lower)}`,
    "Lednicer, with a wrong count": `A\n31.0 30.0\n\n${table(upper)}\n${table(lower)}`,
    "both from the nose": table([...upper, ...lower]),
    "both from the nose, which is listed once": `${table(upper)}\n${table(lower.slice(1))}`,
    "both from the tail": table([...upper.toReversed(), ...lower.toReversed()]),
    "titled surfaces": `Upper surface\nx y\n${table(upper)}Lower surface\nx y\n${table(lower)}`,
    "x, upper, lower": table(xs.map((_, i) => [...upper[i], lower[i][1]])),
    "numbered x, upper, lower": table(xs.map((_, i) => [i + 1, ...upper[i], lower[i][1]])),
    "surfaces side by side": `x,y,x,y\n${table(
      xs.map((_, i) => [...upper[i], ...lower[i]]),
      ",",
    )}`,
    "named surfaces": `y_upper;x_upper;y_lower;x_lower\n${table(
      xs.map((_, i) => [upper[i][1], upper[i][0], lower[i][1], lower[i][0]]),
      ";",
    )}`,
    "a domain line": `A\n-2 3 -2.5 3.5 1\n${table(selig)}`,
    "a note with numbers": `${table(selig)}\n12 03 2024 smoothed by hand\n`,
    "numbers under a note": `${table(selig)}\nRevised in\n2019 12\n`,
    "a title that starts with a number": `2412 modified\n${table(selig.with(0, ["1.0", 0.002]))}`,
    "nodes and elements": `*Node\n${table(
      selig.map((point, i) => [i + 1, ...point]),
      ", ",
    )}*Element\n${table(
      selig.map((_, i) => [i + 1, i + 1, ((i + 1) % 61) + 1]),
      ", ",
    )}`,
    "a row of means": `n,x,y\n${table([...selig.map((point, i) => [i, ...point]), ["Mean", 0.5, 0.01]], ",")}`,
    "XFOIL's pressures": `# x y Cp\n${table(selig.map((point, i) => [...point, Math.sin(i)]))}`,
    "Fluent's names": `nodenumber, x-coordinate, y-coordinate, x-velocity\n${table(
      selig.map((point, i) => [(i * 7) % 61, ...point, i]),
      ", ",
    )}`,
    "three rows": table([selig.map(([x]) => x), selig.map(() => 0), selig.map(([, y]) => y)], ","),
  };
  test.each(Object.keys(layouts))("as %s", async (name) => {
    expect(await readOutline(layouts[name])).toEqual(selig);
  });

  test.each([
    ["999", `A\n-2 3 -2 3\n${table(selig)}999.0 999.0\n${table(flap)}`],
    ["empty rows", `${table(selig)}\n${table(flap)}`],
    ["NaN", table([...selig, [NaN, NaN], ...flap, [NaN, NaN]], ",")],
    ["titles", `Element 1\n${table(selig)}Element 2\n${table(flap)}`],
    ["counts", `61\n${table(selig)}61\n${table(flap)}`],
    [
      "a label",
      `id,x,y\n${table([...selig.map((p) => [1, ...p]), ...flap.map((p) => [2, ...p])], ",")}`,
    ],
  ])("elements parted by %s", async (_, file) => {
    const { obstacles } = await readGeometry(file);
    expect(obstacles).toEqual(
      [selig, flap].map((points) => ({ shape: { type: "points", points, corners: "keep" } })),
    );
    await expect(readOutline(file)).rejects.toThrow(/2 outlines.*--geometry/);
  });

  test("a row of NaN within an outline is a missing point", async () => {
    await expect(readGeometry(table(selig.with(20, [NaN, NaN])))).rejects.toThrow(/Line 21: x/);
  });
});

describe("columns", () => {
  const angles = Array.from({ length: 40 }, (_, i) => (i * Math.PI) / 20);
  const oval = angles.map((t) => [2 * Math.cos(t), Math.sin(t)].map(rounded));

  test("of normals are passed by, and named", async () => {
    const heard = [];
    const file = table(angles.map((t, i) => [Math.cos(t), Math.sin(t), ...oval[i]]));
    expect(await readOutline(file, { onWarning: (text) => heard.push(text) })).toEqual(oval);
    expect(heard).toEqual([
      expect.stringMatching(/columns 3 and 4 as x and y.*left out columns 1 and 2/),
    ]);
  });

  test("that both make an outline are refused, and can be chosen", async () => {
    const file = `a b c d\n${table(oval.map(([x, y]) => [3 * y, x, x, y]))}`;
    await expect(readGeometry(file)).rejects.toMatchObject({
      field: "columns",
      message: expect.stringMatching(/columns 1 and 2, or in columns 3 and 4/),
    });
    for (const columns of [
      [3, 4],
      ["3", "4"],
      ["C", "d"],
    ])
      expect(await readOutline(file, { columns })).toEqual(oval);
    await expect(readOutline(file, { columns: ["c", "e"] })).rejects.toThrow(
      /numbers in columns 1 \("a"\)/,
    );
  });

  test("that are polar are refused", async () => {
    await expect(
      readGeometry(
        `theta,r\n${table(
          angles.map((t) => [t, 1]),
          ",",
        )}`,
      ),
    ).rejects.toThrow(/polar/);
  });
});

test("a table's polygons, holes and screens", async () => {
  const { obstacles, warnings } = await readGeometry(
    `${table([...ring(box(0, 0, 4)), ...ring(box(1, 1, 1))])}\n5 0\n5 4\n\n6 0\n6 4\n`,
  );
  expect(obstacles).toEqual([
    { shape: { type: "polygon", points: box(0, 0, 4) } },
    { shape: { type: "polygon", points: box(1, 1, 1) }, material: { index: 1 } },
    ...[5, 6].map((x) => ({
      shape: {
        type: "polyline",
        points: [
          [x, 0],
          [x, 4],
        ],
      },
    })),
  ]);
  expect(warnings).toEqual([expect.stringMatching(/screens.*line 12.*line 15/)]);
});

describe("receivers", () => {
  test.each([
    [sample("receivers-xyz.txt"), [3, 4, 5], [2, 2, 2]],
    [sample("receivers-whole-numbers.csv"), Array(6).fill(5), [2, 3, 4, 5, 6, 7]],
    ["0,1\n\n999,999\n0,1\n0,1\n", [0, 999, 0, 0], [1, 999, 1, 1]],
    ["name;y;x\nA;1,5;2\n", [2], [1.5]],
    ["1 0.5 2\n2 0.5 3\n", [0.5, 0.5], [2, 3]],
    ["x 1 2 3\ny 4 4 4\n", [1, 2, 3], [4, 4, 4]],
    ["[[1, 2], [3, 4]]", [1, 3], [2, 4]],
  ])("in list %# are all kept", async (file, x, y) => {
    expect(await readReceivers(file)).toEqual({ x, y });
  });

  test.each([
    ["1,2\n3,4\nNaN,NaN\n", /Line 3: x/],
    ["name,x,y\nA,,2\nB,3,1\nC,4,7\n", /Line 2: x/],
    ["1,2\nsecond row\n3,4\n", /Line 2: x/],
    ["0.5 0 1\n0.7 0 2\n", /columns 1 and 2, or in columns 1 and 3/],
  ])("in list %# are refused", async (file, message) => {
    await expect(readReceivers(file)).rejects.toThrow(message);
  });
});
