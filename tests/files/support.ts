import { describeProblem, readGeometry } from "../../wasm/src/index.ts";

/** What a file holds, as the core measures it. The core also refuses outlines that touch. */
export async function measure(file, options) {
  const { obstacles, warnings, unit } = await readGeometry(file, options);
  const material = { index: 2 };
  const walls = obstacles.map((obstacle) => ({
    material: isOpen(obstacle) ? "soft" : material,
    ...obstacle,
  }));
  const { bounds, perimeter } = await describeProblem({ obstacles: walls, k: 1 });
  return {
    loops: obstacles.filter((obstacle) => !isOpen(obstacle)).length,
    holes: obstacles.filter((obstacle) => obstacle.material).length,
    open: obstacles.filter(isOpen).length,
    bounds: [bounds.xMin, bounds.yMin, bounds.xMax, bounds.yMax],
    perimeter,
    warnings: warnings.join("\n"),
    unit,
  };
}

const isOpen = ({ shape }) =>
  shape.type === "polyline" || (shape.type === "path" && !shape.d.endsWith("Z"));

export const svg = (body, attributes = "") =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${body}</svg>`;

/** An entity from its type and its groups, as code, value, code, value. */
export const entity = (type, ...groups) => `${["  0", type, ...groups].join("\n")}\n`;
const section = (name, body) => entity("SECTION", 2, name) + body + entity("ENDSEC");

export function dxf(entities, { blocks = [], layers = [], header = "" } = {}) {
  const parts = { HEADER: [header], TABLES: layers, BLOCKS: blocks, ENTITIES: entities };
  return (
    Object.entries(parts)
      .map(([name, list]) => section(name, list.join("")))
      .join("") + entity("EOF")
  );
}

export const line = ([a, b], [c, d], ...more) =>
  entity("LINE", 10, a, 20, b, 11, c, 21, d, ...more);
export const circle = (x, y, radius, ...more) =>
  entity("CIRCLE", 10, x, 20, y, 40, radius, ...more);
export const sides = (points, ...more) =>
  points.map((point, i) => line(point, points[(i + 1) % points.length], ...more));
export const polyline = (vertices, ...more) =>
  entity(
    "LWPOLYLINE",
    90,
    vertices.length,
    70,
    1,
    ...more,
    ...vertices.flatMap(([x, y, bulge]) => [10, x, 20, y, ...(bulge ? [42, bulge] : [])]),
  );
export const block = (name, entities, x = 0, y = 0) =>
  entity("BLOCK", 2, name, 10, x, 20, y) + entities.join("") + entity("ENDBLK");
export const insert = (name, x, y, ...more) => entity("INSERT", 2, name, 10, x, 20, y, ...more);

export const box = (x, y, width, height = width) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];
export const table = (rows, separator = " ") =>
  `${rows.map((row) => row.join(separator)).join("\n")}\n`;
export const ring = (points) => [...points, points[0]];
export const wktRing = (points) =>
  `(${ring(points)
    .map((point) => point.join(" "))
    .join(", ")})`;

/** Line elements round each loop, in Gmsh's format 2.2 or 4.1. */
export function mesh(loops, version) {
  let count = 0;
  const tagged = loops.map((loop) => loop.map((point) => [3 * ++count, ...point, 0]));
  const pairs = tagged.map((loop) => loop.map(([tag], i) => [tag, loop[(i + 1) % loop.length][0]]));
  const top = [loops.length, count, 3, 3 * count];
  const [nodes, elements] =
    version === "2.2"
      ? [
          [[count], ...tagged.flat()],
          [
            [count],
            ...pairs.flatMap((loop, i) => loop.map((pair) => [pair[0], 1, 2, 7, i + 1, ...pair])),
          ],
        ]
      : [
          [
            top,
            ...tagged.flatMap((loop, i) => [
              [1, i + 1, 0, loop.length],
              ...loop.map(([tag]) => [tag]),
              ...loop.map((row) => row.slice(1)),
            ]),
          ],
          [
            top,
            ...pairs.flatMap((loop, i) => [
              [1, i + 1, 1, loop.length],
              ...loop.map((pair) => [pair[0], ...pair]),
            ]),
          ],
        ];
  return `$MeshFormat\n${version} 0 8\n$EndMeshFormat\n$Nodes\n${table(nodes)}$EndNodes\n$Elements\n${table(elements)}$EndElements\n`;
}
