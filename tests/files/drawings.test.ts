import { describe, expect, test } from "vitest";
import { readGeometry, readOutline } from "../../wasm/src/index.ts";
import {
  block,
  box,
  circle,
  dxf,
  entity,
  insert,
  line,
  measure,
  mesh,
  polyline,
  ring,
  sides,
  svg,
  wktRing,
} from "./support.ts";

const { PI, SQRT2, SQRT1_2 } = Math;
const ellipseLength = 9.688448220547675;
const square = box(0, 0, 4);
const rect = '<rect width="4" height="4"/>';
const plain = [1, 0, 0];

/** Each case has its file; its loops, holes and open curves; bounds; perimeter; and any warning. */
function check(cases) {
  test.each(Object.keys(cases))("%s", async (name) => {
    const [file, counts, bounds, perimeter, warning = /^$/, options] = cases[name];
    const found = await measure(file, options);
    expect([found.loops, found.holes, found.open]).toEqual(counts);
    expect(found.bounds).toEqual(bounds.map((value) => expect.closeTo(value, 3)));
    expect(found.perimeter).toBeCloseTo(perimeter, /neck/.test(found.warnings) ? 0 : 3);
    expect(found.warnings).toMatch(warning);
  });
}

describe("SVG", () => {
  const frame = 'd="M0 0H4V4H0Z M1 1H3V3H1Z"';
  check({
    "nested transforms": [
      svg(
        '<g transform="translate(10) scale(2)"><rect width="2" height="1" transform="rotate(90 1 0)"/></g>',
      ),
      plain,
      [10, -2, 12, 2],
      12,
    ],
    "a stretched circle": [
      svg('<circle r="1" transform="rotate(90)matrix(2 0 0 1 0 0)"/>'),
      plain,
      [-1, -2, 1, 2],
      ellipseLength,
    ],
    "a rounded rectangle": [
      svg('<rect width="6" height="2" rx="5" ry="1" x="-3" transform="scale(.6666666667 1)"/>'),
      plain,
      [-2, -2, 2, 0],
      ellipseLength,
    ],
    "a large arc, mirrored": [
      svg('<path d="M1 0A1 1 0 1 0 0 1L0 0z" transform="scale(-1,1)"/>'),
      plain,
      [-1, -1, 1, 1],
      1.5 * PI + 2,
    ],
    "radii that are too small": [
      svg('<path d="M0 0a.1.1 0 014 0z"/>'),
      plain,
      [0, 0, 4, 2],
      2 * PI + 4,
    ],
    "smooth quadratics": [
      svg('<path d="M0 0Q1 1 2 0T4 0" fill="none" stroke="red"/>'),
      [0, 0, 1],
      [0, -0.5, 4, 0.5],
      2 * (SQRT2 + Math.asinh(1)),
    ],
    "an even-odd hole": [svg(`<path fill-rule="evenodd" ${frame}/>`), [2, 1, 0], [0, -4, 4, 0], 24],
    "a subpath that makes no hole": [
      svg(`<path ${frame}/>`),
      plain,
      [0, -4, 4, 0],
      16,
      /both sides/,
    ],
    "a white shape on a black one": [
      svg(`${rect}<circle cx="2" cy="2" r="1" fill="#FFF"/>`),
      [2, 1, 0],
      [0, -4, 4, 0],
      16 + 2 * PI,
      /white: circle 1/,
    ],
    "a core in a shell": [
      svg(`${rect}<circle cx="2" cy="2" r="1" fill="red"/>`),
      [2, 0, 0],
      [0, -4, 4, 0],
      16 + 2 * PI,
      /penetrable/,
    ],
    "use and symbol": [
      svg(
        '<defs><rect id="a" width="1" height="1"/></defs><symbol id="s" viewBox="0 0 1 1"><use href="#a"/></symbol><use xlink:href="#a" x="1" transform="scale(2)"/><use href="#s" x="5" width="3" height="3"/>',
      ),
      [2, 0, 0],
      [2, -3, 8, 0],
      20,
    ],
    "hidden elements": [
      svg(
        `<style>g > .off{display:none}</style>${rect}<g><circle class="a off" r="9"/></g><g visibility="hidden"><circle r="8"/></g><circle r="7" style="opacity:0"/><circle r="6" fill="none"/><clipPath><circle r="5"/></clipPath><text>A</text>`,
      ),
      plain,
      [0, -4, 4, 0],
      16,
      /text 1[\s\S]*circle 1, circle 2, circle 3[\s\S]*circle 4/,
    ],
    "a hidden layer that is asked for": [
      svg(`<g inkscape:label="old" style="display:none">${rect}</g><circle r="9"/>`),
      plain,
      [0, -4, 4, 0],
      16,
      /^$/,
      { layers: ["old"] },
    ],
    "a background": [
      svg(`<rect width="100%" height="100%" fill="gray"/>${rect}`, 'viewBox="0 0 9 9"'),
      plain,
      [0, -4, 4, 0],
      16,
      /background/,
    ],
    "Illustrator's entities": [
      `<!DOCTYPE svg [<!ENTITY st "display:none">]>${svg(`<switch><foreignObject requiredExtensions="x"/><g>${rect}<circle r="9" style="&st;"/></g></switch>`)}`,
      plain,
      [0, -4, 4, 0],
      16,
      /Hidden/,
    ],
    "overlapping circles": [
      svg('<circle r="1"/><circle cx="1" r="1"/>'),
      plain,
      [-1, -1, 2, 1],
      (8 * PI) / 3,
      /touch or cross: circle 1, circle 2/,
    ],
    "tangent circles": [
      svg('<circle r="1"/><circle cx="1.2" cy="1.6" r="1"/>'),
      plain,
      [-1, -2.6, 2.2, 1],
      4 * PI,
      /neck/,
    ],
    "curves that run to and fro on a line": [
      svg('<path d="M0 0h4c0 .3 0-.3 0 0v4H0s0 .1 0 0z"/>'),
      plain,
      [0, -4, 4, 0],
      16,
    ],
    "a use outside the file": [
      svg(`${rect}<use href="other.svg#a"/>`),
      plain,
      [0, -4, 4, 0],
      16,
      /not in the file/,
    ],
  });
});

describe("DXF", () => {
  const arc = (x, y, radius, from, to, ...more) =>
    entity("ARC", 10, x, 20, y, 40, radius, 50, from, 51, to, ...more);
  const spline = (degree, knots, points, weights = []) =>
    entity(
      "SPLINE",
      71,
      degree,
      ...knots.flatMap((knot) => [40, knot]),
      ...weights.flatMap((weight) => [41, weight]),
      ...points.flatMap(([x, y]) => [10, x, 20, y]),
    );
  const mirrored = [210, 0, 220, 0, 230, -1];
  const vertex = (x, y, bulge) => entity("VERTEX", 10, x, 20, y, 42, bulge);
  const layered = dxf(
    [
      polyline(square),
      circle(9, 0, 1, 8, "Old"),
      circle(2, 2, 1, 8, "A-DIMS"),
      line([2, -1], [2, 5], 6, "CENTER"),
      entity("TEXT", 1, "A"),
      polyline(box(-9, -9, 30), 67, 1),
    ],
    { layers: [entity("LAYER", 2, "OLD", 62, -7)] },
  );
  const shaken = square.map(([x, y], i) => line([x + 1e-4, y - 5e-5], square[(i + 1) % 4]));
  check({
    bulges: [
      dxf([
        polyline([
          [0, 0],
          [4, 0, 1],
          [4, 2],
          [0, 2, -1],
        ]),
      ]),
      plain,
      [0, 0, 5, 2],
      8 + 2 * PI,
    ],
    "an R12 polyline": [
      dxf([entity("POLYLINE", 66, 1, 70, 1), vertex(0, 0, 1), vertex(2, 0, 0), entity("SEQEND")]),
      plain,
      [0, -1, 2, 0],
      2 + PI,
    ],
    "a mirrored arc that joins a line": [
      dxf([arc(-3, 0, 1, 270, 90, ...mirrored), line([3, 1], [3, -1])]),
      plain,
      [2, -1, 3, 1],
      2 + PI,
    ],
    "a mirrored half ellipse": [
      dxf([entity("ELLIPSE", 10, 5, 20, 0, 11, 2, 21, 0, 40, 0.5, 41, 0, 42, PI, ...mirrored)]),
      [0, 0, 1],
      [3, -1, 7, 0],
      ellipseLength / 2,
    ],
    "a rational spline": [
      dxf([
        spline(
          2,
          [0, 0, 0, 1, 1, 2, 2, 2],
          [
            [2, 0],
            [2, 1],
            [0, 1],
            [-2, 1],
            [-2, 0],
          ],
          [1, SQRT1_2, 1, SQRT1_2, 1],
        ),
      ]),
      [0, 0, 1],
      [-2, 0, 2, 1],
      ellipseLength / 2,
    ],
    "a quartic spline": [
      dxf([
        spline(
          4,
          [0, 0, 0, 0, 0, 1, 1, 1, 1, 1],
          [
            [0, 0],
            [0.5, 0.5],
            [1, 2 / 3],
            [1.5, 0.5],
            [2, 0],
          ],
        ),
      ]),
      [0, 0, 1],
      [0, 0, 2, 0.5],
      SQRT2 + Math.asinh(1),
      /cubics/,
    ],
    "fit points": [
      dxf([
        entity(
          "SPLINE",
          70,
          1,
          ...Array.from({ length: 24 }, (_, i) => [
            11,
            Math.cos((i * PI) / 12),
            21,
            Math.sin((i * PI) / 12),
          ]).flat(),
        ),
      ]),
      plain,
      [-1, -1, 1, 1],
      2 * PI,
      /fit points/,
    ],
    "nested, mirrored and repeated blocks": [
      dxf([insert("B", 10, 0, 41, -2, 42, 2, 70, 2, 44, 10)], {
        blocks: [
          block("A", [polyline(box(1, 1, 2, 1))], 1, 1),
          block("b", [insert("a", 0, 0, 50, 90)]),
        ],
      }),
      [2, 0, 0],
      [10, 0, 22, 4],
      24,
    ],
    "a hatch alone": [
      dxf([
        entity(
          "HATCH",
          10,
          0,
          20,
          0,
          91,
          1,
          92,
          1,
          93,
          2,
          72,
          1,
          10,
          1,
          20,
          0,
          11,
          -1,
          21,
          0,
          72,
          2,
          10,
          0,
          20,
          0,
          40,
          1,
          50,
          180,
          51,
          360,
          73,
          0,
          97,
          0,
          75,
          0,
        ),
      ]),
      plain,
      [-1, 0, 1, 1],
      2 + PI,
    ],
    annotation: [
      layered,
      plain,
      [0, 0, 4, 4],
      16,
      /TEXT[\s\S]*"Old"[\s\S]*"A-DIMS"[\s\S]*dashed[\s\S]*paper/,
    ],
    "a frame and a title block": [
      dxf([
        ...sides(box(0, 0, 297, 210)),
        polyline(box(20, 10, 267, 190)),
        polyline(box(200, 10, 87, 30)),
        line([200, 25], [287, 25]),
        entity("TEXT", 1, "A"),
        circle(100, 100, 30),
      ]),
      plain,
      [70, 70, 130, 130],
      60 * PI,
      /frame and title block/,
    ],
    "a chosen layer": [layered, plain, [8, -1, 10, 1], 2 * PI, /TEXT/, { layers: ["old"] }],
    "an island in a hole in a thin pipe": [
      dxf([circle(0, 0, 1), arc(0, 0, 3.999, 10, 370), circle(0, 0, 4)]),
      [3, 1, 0],
      [-4, -4, 4, 4],
      17.998 * PI,
    ],
    "copies, also reversed": [
      dxf([...sides(square), ...sides(square.toReversed()), circle(2, 2, 1), circle(2, 2, 1)]),
      [2, 1, 0],
      [0, 0, 4, 4],
      16 + 2 * PI,
      /copies: LINE[\s\S]*CIRCLE/,
    ],
    "a circle, and again as arcs": [
      dxf([circle(0, 0, 1), arc(0, 0, 1, 30, 200), arc(0, 0, 1, 200, 30)]),
      plain,
      [-1, -1, 1, 1],
      2 * PI,
      /copies/,
    ],
    "gaps of rounding size": [dxf([...shaken, ...shaken]), plain, [0, 0, 4, 4], 16, /Gaps.* at \(/],
    "a real gap": [
      dxf([...sides(square).slice(1), line([0.05, 0], [4, 0])]),
      [0, 0, 1],
      [0, 0, 4, 4],
      15.95,
      /nearly close/,
    ],
    "construction lines": [
      dxf([
        ...sides(square),
        line([0, 0], [4, 4]),
        line([4, 0], [6, 0]),
        line([-1, 1], [5, 1]),
        circle(1.5, 1, 0.2),
      ]),
      [2, 1, 0],
      [0, 0, 4, 4],
      16 + 0.4 * PI,
      /branch off/,
    ],
    "lines that overshoot": [
      dxf([
        line([-1, 0], [5, 0]),
        line([4, -1], [4, 5]),
        line([5, 4], [0, 4]),
        line([0, 5], [0, 0]),
      ]),
      plain,
      [0, 0, 4, 4],
      16,
      /Cut where/,
    ],
    "part of a shared side": [
      dxf([polyline(square), polyline(box(4, 1, 2))]),
      plain,
      [0, 0, 6, 4],
      20,
      /touch or cross/,
    ],
    "a shared corner": [
      dxf([polyline(square), polyline(box(4, 4, 2))]),
      plain,
      [0, 0, 6, 6],
      24,
      /neck/,
    ],
    "overlapping holes": [
      dxf([polyline(square), circle(1.5, 2, 1), circle(2.5, 2, 1)]),
      [2, 1, 0],
      [0, 0, 4, 4],
      16 + (8 * PI) / 3,
      /touch or cross/,
    ],
  });
});

describe("Gmsh", () => {
  const points =
    "Point(1) = {2, 0, 0}; Point(2) = {0, 1, 0}; Point(3) = {-2, 0, 0}; Point(4) = {0, -1, 0}; Point(5) = {0, 0, 0};";
  const domain =
    'SetFactory("OpenCASCADE"); Rectangle(1) = {-4, -4, 0, 8, 8}; Circle(5) = {0, 0, 0, 1, 0, 2*Pi}; Physical Curve("body", 2) = {5}; Mesh.Algorithm = 6;';
  const faces = (elements) =>
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n1 0 0 0\n2 2 0 0\n3 2 2 0\n4 0 2 0\n5 1 0.5 0\n$EndNodes\n$Elements\n${elements.length}\n${elements.join("\n")}\n$EndElements\n`;
  check({
    "variables, loops and arcs": [
      `DefineConstant[ n = {3, Name "n"} ]; r = -2^2 + Sqrt(36); /* Point(9) */ Point(100) = {0, 0, 0};\nFor i In {0:n-1}\n p[i] = newp; Point(p[i]) = {r*Cos(2*Pi*i/n), r*Sin(2*Pi*i/n), 0, .1};\nEndFor\nFor i In {0:#p[]-1} If (i > 5) Line(9) = {1, 2}; Else Circle(i+1) = {p[i], 100, p[(i+1) % n]}; EndIf EndFor\nCurve Loop(1) = {1:3}; Plane Surface(1) = {1};`,
      plain,
      [-2, -2, 2, 2],
      4 * PI,
    ],
    "elliptic arcs": [
      `${points} Ellipse(1) = {1, 5, 1, 2}; Ellipse(2) = {3, 5, 1, 2}; Line(3) = {3, 4, 1};`,
      plain,
      [-2, -1, 2, 1],
      ellipseLength / 2 + 2 * Math.sqrt(5),
    ],
    "a Bézier curve": [
      "Point(1) = {0, 0, 0}; Point(2) = {1, 1, 0}; Point(3) = {2, 0, 0}; Bezier(1) = {1:3};",
      [0, 0, 1],
      [0, 0, 2, 0.5],
      SQRT2 + Math.asinh(1),
    ],
    "points alone, in x–z": [
      square.map(([x, z], i) => `Point(${i + 1}) = {${x}, 1, ${z}};`).join("\n"),
      plain,
      [0, 0, 4, 4],
      16,
      /x–z[\s\S]*order given/,
    ],
    "a domain round a body": [
      domain,
      [2, 1, 0],
      [-4, -4, 4, 4],
      32 + 2 * PI,
      /edge of a domain.*"body"/,
    ],
    "a physical group": [domain, plain, [-1, -1, 1, 1], 2 * PI, /^$/, { layers: ["body"] }],
    "the boundary of triangles": [
      faces(["1 2 2 0 1 1 2 3", "2 2 2 0 1 1 3 4"]),
      plain,
      [0, 0, 2, 2],
      8,
    ],
    "a line of the second order": [
      faces(["1 8 2 0 1 1 2 5"]),
      [0, 0, 1],
      [0, 0, 2, 0.5],
      SQRT2 + Math.asinh(1),
    ],
  });
});

describe("maps", () => {
  const houses = [box(0, 0, 3, 1), box(0, 2, 3, 1), box(0, 1, 1), box(2, 1, 1)];
  const feature = (points, name) => ({
    type: "Feature",
    properties: { name },
    geometry: { type: "Polygon", coordinates: [ring(points)] },
  });
  check({
    "houses round a courtyard": [
      JSON.stringify({ type: "FeatureCollection", features: houses.map(feature) }),
      [2, 1, 0],
      [0, 0, 3, 3],
      16,
      /touch or cross/,
    ],
    "a feature on each line": [
      houses.map((house, i) => JSON.stringify(feature(house, `h${i}`))).join("\n"),
      plain,
      [0, 2, 3, 3],
      8,
      /^$/,
      { layers: ["h1"] },
    ],
    "WKT in a column": [
      `WKT,id\n"MULTIPOLYGON ((${wktRing(square)},${wktRing(box(1, 1, 1))}))",1\n"LineString Z (5 0 1,5 4 1)",2\n"POINT (1 1)",3\n`,
      [2, 1, 1],
      [0, 0, 5, 4],
      24,
      /points.*geometry 3/,
    ],
    "PostGIS's curves": [
      "SRID=3857;CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,2 2,4 0),(4 0,0 0)),CIRCULARSTRING(1.5 1,2.5 1,1.5 1))",
      [2, 1, 0],
      [0, 0, 4, 2],
      3 * PI + 4,
    ],
    "a ring that crosses itself": [
      "POLYGON((0 0,2 2,2 0,0 2,0 0))",
      plain,
      [0, 0, 2, 2],
      4 + 4 * SQRT2,
      /neck/,
    ],
  });
});

test.each([
  [dxf([circle(0, 0, 1)], { header: "9\n$INSUNITS\n70\n4\n" }), "mm"],
  [svg(rect, 'width="9cm" height="9cm" viewBox="0 0 9 9"'), "cm"],
  [svg(rect, 'width="9cm" height="9cm" viewBox="0 0 90 90"'), undefined],
  ["x (m),y (m)\n0,0\n1,0\n0,1\n", "m"],
])("the unit of file %# is what it declares", async (file, unit) => {
  expect((await readGeometry(file)).unit).toBe(unit);
});

test("readOutline samples a drawing's one outline, and refuses several", async () => {
  const points = await readOutline(dxf([circle(1, 0, 2)]));
  expect(points.length).toBeGreaterThan(50);
  for (const [x, y] of points) expect(Math.hypot(x - 1, y)).toBeCloseTo(2, 12);
  await expect(readOutline(dxf([circle(0, 0, 1), circle(3, 0, 1)]))).rejects.toThrow(
    /2 outlines.*readGeometry/,
  );
});

test.each([
  [Buffer.from("AutoCAD Binary DXF\r\n\x1a\0\0\0SECTION"), /binary DXF.*ASCII DXF/],
  [Buffer.from(`AC1032${"\0".repeat(200)}`), /DWG.*ASCII DXF/],
  ["solid a\n facet normal 0 0 1\n", /3D mesh.*section/],
  ["v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n", /3D mesh/],
  [Buffer.from("$MeshFormat\n4.1 1 8\n\x01\0\0\0\n"), /binary Gmsh/],
  [mesh([square], "2.2").replace("3 1 2 7 1 3 6", "3 4 2 7 1 3 6 9 12"), /3D mesh/],
  [mesh([square], "2.2").replace("9 4 4 0", "9 4 4 1"), /3D mesh/],
  [dxf([entity("3DFACE", 10, 0)]), /3D model or mesh/],
  ['Point(1) = {0, 0, 0};\nInclude "other.geo";', /Line 2: "Include".*\.msh/],
])("file %# of another kind is named, with what to export", async (file, message) => {
  await expect(readGeometry(file)).rejects.toMatchObject({
    code: "unsupported",
    message: expect.stringMatching(message),
  });
});

test("a layer that the file lacks is refused, with those that it has", async () => {
  await expect(
    readGeometry(dxf([circle(0, 0, 1, 8, "Cut")]), { layers: ["cat"] }),
  ).rejects.toMatchObject({ field: "layers", message: expect.stringContaining('It has "Cut"') });
});
