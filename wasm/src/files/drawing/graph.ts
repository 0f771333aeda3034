import { append, type Cut } from "./contacts.ts";
import type { Curve } from "./drawing.ts";
import { distance, dot, lengthAlong, type Point } from "./plane.ts";
import {
  endOf,
  flatten,
  nearestOn,
  part,
  pointAt,
  type Segment,
  startOf,
  velocityAt,
  withEnds,
} from "./segments.ts";

/** A stretch of one of a curve's segments, between two nodes. Nodes are compared by identity. */
export interface Edge {
  curve: Curve;
  segment: Segment;
  /** The segment's t at the two nodes. */
  range: [number, number];
  nodes: [Point, Point];
}

export function shapeOf({ segment, range, nodes }: Edge): Segment {
  return withEnds(part(segment, ...range), ...nodes);
}

export function flipped({ range, nodes, ...edge }: Edge): Edge {
  return { ...edge, range: [range[1], range[0]], nodes: [nodes[1], nodes[0]] };
}

export const lengthOf = (segments: Segment[]): number => lengthAlong(flatten(segments));

/** Gives one and the same node for all points within the tolerance of it. */
function nodeFinder(tolerance: number): (point: Point) => Point {
  const cells = new Map<string, Point[]>();
  const cell = (value: number): number => Math.floor(value / (16 * tolerance));
  return ([x, y]) => {
    for (let i = cell(x - tolerance); i <= cell(x + tolerance); i++) {
      for (let j = cell(y - tolerance); j <= cell(y + tolerance); j++) {
        const node = cells.get(`${i} ${j}`)?.find((near) => distance(near, [x, y]) <= tolerance);
        if (node) return node;
      }
    }
    const node: Point = [x, y];
    append(cells, `${cell(x)} ${cell(y)}`, node);
    return node;
  };
}

/** The edges of the curves in order, parted at the cuts. */
export function edgesOf(curves: Curve[], tolerance: number, cuts?: Map<Segment, Cut[]>): Edge[] {
  const nodeAt = nodeFinder(tolerance);
  const edges: Edge[] = [];
  for (const curve of curves) {
    for (const segment of curve.segments) {
      const inner = cuts?.get(segment)?.sort((a, b) => a.t - b.t) ?? [];
      let [from, start] = [0, nodeAt(startOf(segment))];
      for (const { t, point } of [...inner, { t: 1, point: endOf(segment) }]) {
        const end = nodeAt(point);
        const middle = pointAt(segment, (from + t) / 2);
        if (end === start && distance(middle, end) <= 2 * tolerance) continue;
        edges.push({ curve, segment, range: [from, t], nodes: [start, end] });
        [from, start] = [t, end];
      }
    }
  }
  return edges;
}

/** For each edge that repeats an earlier one, that earlier edge, turned to run the same way. */
export function findRepeats(edges: Edge[], tolerance: number): Map<Edge, Edge> {
  const numbers = new Map<Point, number>();
  const numberOf = (node: Point): number =>
    numbers.get(node) ?? numbers.set(node, numbers.size).size - 1;
  const earlier = new Map<string, Edge[]>();
  const repeats = new Map<Edge, Edge>();
  for (const edge of edges) {
    const key = edge.nodes.map(numberOf).sort().join();
    // Hundreds of different curves between two nodes are left to the search for contacts.
    for (const other of earlier.get(key)?.slice(-16) ?? []) {
      const [own, others] = [shapeOf(edge), shapeOf(other)];
      const found = [0.5, 0.2].map((t) => nearestOn(others, pointAt(own, t)));
      if (found.some(({ gap }) => gap > tolerance)) continue;
      const isSameWay = dot(velocityAt(own, 0.5), velocityAt(others, found[0].t)) > 0;
      repeats.set(edge, isSameWay ? other : flipped(other));
    }
    if (!repeats.has(edge)) append(earlier, key, edge);
  }
  return repeats;
}

/** The edges at each node. One that starts and ends there is listed twice. */
export function edgesByNode(edges: Edge[]): Map<Point, Edge[]> {
  const byNode = new Map<Point, Edge[]>();
  for (const edge of edges) for (const node of edge.nodes) append(byNode, node, edge);
  return byNode;
}

/** The groups of items that are linked through their neighbours. */
export function groupsOf<Item>(
  items: Item[],
  neighbours: (item: Item) => Iterable<Item>,
): Item[][] {
  const first = new Map<Item, Item>();
  const groups = new Map<Item, Item[]>();
  for (const item of items) {
    const found = new Set(first.has(item) ? [] : [item]);
    for (const member of found) {
      first.set(member, item);
      for (const neighbour of neighbours(member)) found.add(neighbour);
    }
    append(groups, first.get(item) as Item, item);
  }
  return [...groups.values()];
}

/** The curve along consecutive edges. Stretches of one segment become whole again. */
export function curveAlong(edges: Edge[], closed: boolean): Curve {
  const whole: Edge[] = [];
  for (const edge of edges) {
    const last = whole.at(-1);
    const sense = ({ range }: Edge): boolean => range[1] > range[0];
    const isSameSegment = last?.segment === edge.segment && sense(last) === sense(edge);
    if (last && isSameSegment && last.range[1] === edge.range[0]) {
      last.range = [last.range[0], edge.range[1]];
      last.nodes = [last.nodes[0], edge.nodes[1]];
    } else whole.push({ ...edge });
  }
  const sources = [...new Set(edges.map(({ curve }) => curve))];
  const [{ name, layers }] = sources;
  return {
    segments: whole.map(shapeOf),
    closed,
    name: sources.length > 1 ? `the curve with ${name.replace(/^the curve with /, "")}` : name,
    layers,
    isHole: sources.every(({ isHole }) => isHole === false) ? false : undefined,
  };
}
