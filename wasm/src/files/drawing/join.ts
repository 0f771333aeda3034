import { indexOf } from "./chords.ts";
import { append } from "./contacts.ts";
import type { Curve, Drawing } from "./drawing.ts";
import {
  curveAlong,
  type Edge,
  edgesByNode,
  findRepeats,
  flipped,
  groupsOf,
  lengthOf,
  shapeOf,
} from "./graph.ts";
import { areaOf, bearing, brief, distance, type Point, place } from "./plane.ts";
import { flatten, isLine, pointAt } from "./segments.ts";

export function noteGap(drawing: Drawing, gap: number, where: Point): void {
  drawing.note("Gaps of rounding size were closed", `${brief(gap, 2)} at ${place(where)}`);
}

/** Moves each free end to the nearest node within reach. Gives the widest gap that was closed. */
function closeGaps(edges: Edge[], reach: number, drawing: Drawing): number {
  const byNode = edgesByNode(edges);
  const nodes = [...byNode.keys()];
  const index = indexOf(nodes.map((node) => [...node, ...node]));
  const lengths = new Map<Curve, number>();
  const moved = new Map<Point, Point>();
  const now = (node: Point): Point => (moved.has(node) ? now(moved.get(node) as Point) : node);
  let widest = 0;
  for (const [node, [edge, second]] of byNode) {
    if (second) continue;
    if (!lengths.has(edge.curve)) lengths.set(edge.curve, lengthOf(edge.curve.segments));
    const most = Math.min(reach, (lengths.get(edge.curve) as number) / 10);
    const isCandidate = (other: Point): boolean => {
      const [first, ...more] = byNode.get(other)?.slice(0, 2) ?? [];
      // The vertices along a finely divided curve are no gap from its own end.
      return other !== node && (more.length === 0 || first.curve !== more[0].curve);
    };
    const near = index.neighbors(...node, 8, most).map((i) => nodes[i]);
    const other = near.find((other) => isCandidate(other) && !edge.nodes.includes(other));
    const target = other ?? (isLine(edge.segment) ? undefined : near.find(isCandidate));
    if (!target || now(target) === now(node)) continue;
    // A line can follow its end anywhere, but an arc cannot.
    const isFirm = !isLine(edge.segment) && byNode.get(target)?.length === 1;
    if (isFirm) moved.set(now(target), now(node));
    else moved.set(now(node), now(target));
    widest = Math.max(widest, distance(node, target));
    noteGap(drawing, distance(node, target), node);
  }
  for (const edge of edges) edge.nodes = [now(edge.nodes[0]), now(edge.nodes[1])];
  return widest;
}

/** The edges that are left once every dead end has been cut back. */
function withoutDeadEnds(edges: Edge[]): Edge[] {
  const byNode = edgesByNode(edges);
  const degrees = new Map([...byNode].map(([node, list]) => [node, list.length]));
  const kept = new Set(edges);
  const ends = [...degrees.keys()].filter((node) => degrees.get(node) === 1);
  for (const end of ends) {
    const edge = byNode.get(end)?.find((edge) => kept.has(edge));
    if (!edge) continue;
    kept.delete(edge);
    for (const node of edge.nodes) {
      degrees.set(node, (degrees.get(node) as number) - 1);
      if (degrees.get(node) === 1) ends.push(node);
    }
  }
  return [...kept];
}

/** Of the walks round the faces of a connected network, the one that encloses most. */
function outerWalk(edges: Edge[]): Edge[] {
  // Edge i is walked forwards as side 2i, and backwards as side 2i + 1.
  const sides = edges.flatMap((edge) => [edge, flipped(edge)]);
  const leaving = new Map<Point, number[]>();
  for (const [i, { nodes }] of sides.entries()) append(leaving, nodes[0], i);
  const next: number[] = [];
  for (const [node, around] of leaving) {
    const angle = (i: number): number => bearing(node, pointAt(shapeOf(sides[i]), 0.01));
    if (around.length > 2) around.sort((i, j) => angle(i) - angle(j));
    for (const [place, i] of around.entries()) next[i ^ 1] = around[(place + 1) % around.length];
  }
  const seen = new Set<number>();
  let best = { walk: [] as Edge[], area: -1 };
  for (const first of sides.keys()) {
    const walk: Edge[] = [];
    for (let i = first; !seen.has(i); i = next[i]) {
      seen.add(i);
      walk.push(sides[i]);
    }
    const area = Math.abs(areaOf(flatten(walk.map(shapeOf))));
    if (area > best.area * (1 + 1e-9)) best = { walk, area };
  }
  return best.walk;
}

/** The runs of a tree between its ends and forks. */
function runsOf(edges: Edge[]): Edge[][] {
  const byNode = edgesByNode(edges);
  const left = new Set(edges);
  const onwards = (node: Point): Edge[] => {
    const run: Edge[] = [];
    for (let at = node; byNode.get(at)?.length === 2; at = run[run.length - 1].nodes[1]) {
      const edge = byNode.get(at)?.find((edge) => left.has(edge)) as Edge;
      left.delete(edge);
      run.push(edge.nodes[0] === at ? edge : flipped(edge));
    }
    return run;
  };
  const runs: Edge[][] = [];
  for (const edge of left) {
    left.delete(edge);
    runs.push([...onwards(edge.nodes[0]).map(flipped).reverse(), edge, ...onwards(edge.nodes[1])]);
  }
  return runs;
}

/** Joins edges end to end, across gaps up to `reach`, into loops and open curves. */
export function join(all: Edge[], tolerance: number, reach: number, drawing: Drawing): Curve[] {
  let edges = all;
  // Copies hide each other's free ends, and closing gaps shows more copies.
  for (let pass = 0, gap = 0; edges.length > 0; pass++) {
    const repeats = findRepeats(edges, tolerance + 2 * gap);
    for (const { curve } of repeats.keys()) drawing.note("Left out as copies", curve.name);
    edges = edges.filter((edge) => !repeats.has(edge));
    gap = pass < 3 ? closeGaps(edges, reach, drawing) : 0;
    if (gap === 0) break;
  }

  const byNode = edgesByNode(edges);
  const neighbours = (node: Point): Point[] => byNode.get(node)?.flatMap((e) => e.nodes) ?? [];
  const groups = groupsOf([...byNode.keys()], neighbours);
  const numbers = new Map(groups.flatMap((nodes, i) => nodes.map((node) => [node, i] as const)));
  const networks = new Map<unknown, Edge[]>();
  for (const edge of edges) append(networks, numbers.get(edge.nodes[0]), edge);

  return [...networks.values()].flatMap((network) => {
    const cycles = withoutDeadEnds(network);
    if (cycles.length === 0) return runsOf(network).map((run) => curveAlong(run, false));
    const walk = outerWalk(cycles);
    const used = new Set(walk.map(({ segment }) => segment));
    for (const { curve, segment } of network) {
      if (!used.has(segment)) drawing.note(strayNote, curve.name);
    }
    return [curveAlong(walk, true)];
  });
}

export const strayNote = "Left out, because they cross, divide or branch off another curve";
