import { fileError } from "../decode.ts";
import { type Drawing, unsupported } from "../drawing/drawing.ts";
import { between, distance, minus, norm, type Point, plus, scaled } from "../drawing/plane.ts";
import { lines, type Segment } from "../drawing/segments.ts";
import { type Position, projectionOf } from "../drawing/space.ts";
import { repeat, Section } from "./section.ts";

/** A line, or a face's side: its two ends, and then the nodes between them. */
interface Side {
  nodes: number[];
  name: string;
  layers: string[];
  /** The faces that it bounds. */
  faces: number;
  isListed: boolean;
}

interface Element {
  type: number;
  nodes: number[];
  /** The tag of its curve or surface, and of its physical groups. */
  entity: number;
  groups: number[];
}

const pointType = 15;
/** Gmsh's types of lines, triangles and quadrangles, by the count of nodes within each side. */
const families = [
  [[1], [8], [26], [27], [28]],
  [[2], [9], [20, 21], [22, 23], [24, 25]],
  [[3], [10, 16], [36, 39], [37, 40], [38, 41]],
];
const layouts = new Map(
  families.flatMap((orders, i) =>
    orders.flatMap((types, inner) =>
      types.map((type) => [type, { corners: i + 2, inner }] as const),
    ),
  ),
);

function nodesOf(section: Section, version: number): Map<number, Position> {
  const nodes = new Map<number, Position>();
  const tagged = (): void => {
    const [tag, x, y, z] = section.numbers(4);
    nodes.set(tag, [x, y, z]);
  };
  const block = (): void => {
    const count = section.numbers(4)[3];
    if (version < 4.1) repeat(count, tagged);
    const tags = version < 4.1 ? [] : repeat(count, () => section.numbers(1)[0]);
    for (const tag of tags) nodes.set(tag, section.numbers(3).slice(0, 3) as Position);
  };
  repeat(section.numbers(1)[0], version < 4 ? tagged : block);
  section.finish();
  return nodes;
}

/** The physical groups of each curve and surface, by dimension and tag. */
function groupsOf(section: Section): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const [dimension, count] of section.isEmpty
    ? []
    : section.numbers(4).slice(0, 3).entries()) {
    for (const row of repeat(count, () => section.numbers(4))) {
      groups.set(
        `${dimension} ${row[0]}`,
        row.slice(8, 8 + Math.min(row[7] ?? 0, 20)).map(Math.abs),
      );
    }
  }
  return groups;
}

function elementsOf(section: Section, version: number, groups: Map<string, number[]>): Element[] {
  const single = (): Element[] => {
    const [, type, count, ...rest] = section.numbers(4);
    const [group, entity = 0] = rest.slice(0, count);
    return [{ type, nodes: rest.slice(count), entity, groups: group ? [group] : [] }];
  };
  const block = (): Element[] => {
    const [first, second, type, count] = section.numbers(4);
    const [dimension, entity] = version < 4.1 ? [second, first] : [first, second];
    const own = groups.get(`${dimension} ${entity}`) ?? [];
    return repeat(count, () => ({ type, nodes: section.numbers(2).slice(1), entity, groups: own }));
  };
  const elements = repeat(section.numbers(1)[0], version < 4 ? single : block).flat();
  section.finish();
  return elements.filter(({ type }) => type !== pointType);
}

function sidesOf(elements: Element[], names: Map<string, string>): Side[] {
  const sides = new Map<string, Side>();
  for (const { type, nodes, entity, groups } of elements) {
    const layout = layouts.get(type);
    if (!layout) {
      throw unsupported(
        `The file is a 3D mesh, or has unusual elements (of type ${type}). Mesh a plane section with gmsh -2 or gmsh -1, and export that.`,
      );
    }
    const { corners, inner } = layout;
    const [isLine, count] = corners === 2 ? [true, 1] : [false, corners];
    if (nodes.length < corners + count * inner)
      throw fileError(
        `An element of type ${type} has only ${nodes.length} nodes. Export the mesh again.`,
      );
    const layers = groups.map((tag) => names.get(`${isLine ? 1 : 2} ${tag}`) ?? `${tag}`);
    for (let i = 0; i < count; i++) {
      const [from, to] = [nodes[i], nodes[(i + 1) % corners]];
      const key = from < to ? `${from} ${to}` : `${to} ${from}`;
      const side = sides.get(key) ?? {
        nodes: [from, to, ...nodes.slice(corners + i * inner, corners + (i + 1) * inner)],
        name: `the edge of surface ${entity}`,
        layers,
        faces: 0,
        isListed: false,
      };
      if (isLine) Object.assign(side, { name: `curve ${entity}`, isListed: true });
      else side.faces++;
      if (side.layers !== layers && side.isListed) {
        side.layers = [
          ...new Set(isLine ? [...side.layers, ...layers] : [...layers, ...side.layers]),
        ].slice(-20);
      }
      sides.set(key, side);
    }
  }
  return [...sides.values()].filter(({ faces, isListed }) => isListed || faces === 1);
}

/** Sides of the second and third order are the polynomials through their evenly spaced nodes. */
function segmentsOf([from, to, ...inner]: Point[]): Segment[] {
  const lifts = inner.map((node, i) =>
    minus(node, between(from, to, (i + 1) / (inner.length + 1))),
  );
  if (lifts.every((lift) => norm(lift) <= 1e-9 * distance(from, to))) return lines([from, to]);
  if (inner.length > 2) return lines([from, ...inner, to]);
  if (inner.length === 1) return [{ points: [from, plus(inner[0], lifts[0]), to] }];
  const controls = [0, 1].map((i) =>
    plus(between(from, to, (i + 1) / 3), plus(scaled(lifts[i], 3), lifts[1 - i], -1.5)),
  );
  return [{ points: [from, ...controls, to] }];
}

/** The line elements of a mesh, and the boundary of its triangles and quadrangles. */
export function readMesh(text: string, drawing: Drawing): void {
  const all = text.split("\n").map((line) => line.trim());
  const section = (name: string): Section => new Section(all, name);
  const [version] = all.includes("$NOD") ? [1] : section("MeshFormat").numbers(3);
  if (![2, 4].includes(Math.floor(version))) {
    throw unsupported(
      `The mesh is in version ${version} of Gmsh's format. Export it in version 2.2 or 4.1.`,
    );
  }
  const physical = section("PhysicalNames");
  const rows = repeat(physical.isEmpty ? 0 : physical.numbers(1)[0], () =>
    physical.text().split('"'),
  );
  const names = new Map(rows.map(([key, name = ""]) => [key.trim().replace(/\s+/, " "), name]));
  const nodes = nodesOf(section("Nodes"), version);
  const groups = version < 4 ? new Map() : groupsOf(section("Entities"));
  const elements = elementsOf(section("Elements"), version, groups);

  const positionOf = (tag: number): Position => {
    const position = nodes.get(tag);
    if (position) return position;
    throw fileError(
      `An element has the node ${tag}, which $Nodes does not list. Export the mesh again.`,
    );
  };
  const used = new Set(elements.flatMap((element) => element.nodes));
  const project = projectionOf([...used].map(positionOf), "mesh", drawing);
  for (const { nodes, name, layers, faces } of sidesOf(elements, names)) {
    const segments = segmentsOf(nodes.map(positionOf).map(project));
    // What is meshed on both sides is an inclusion, and no hole.
    drawing.add({ segments, closed: false, name, layers, isHole: faces > 1 ? false : undefined });
  }
}
