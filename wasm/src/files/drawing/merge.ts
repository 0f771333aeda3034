import { fileError } from "../decode.ts";
import { chordsOf, indexOf, windingOf } from "./chords.ts";
import { append, type Contacts } from "./contacts.ts";
import { type Curve, type Drawing, some } from "./drawing.ts";
import {
  curveAlong,
  type Edge,
  edgesOf,
  findRepeats,
  flipped,
  lengthOf,
  shapeOf,
} from "./graph.ts";
import {
  anticlockwise,
  areaOf,
  bearing,
  boxOf,
  brief,
  distance,
  leftOf,
  minus,
  norm,
  type Point,
  place,
  plus,
  turn,
} from "./plane.ts";
import {
  endOf,
  flatten,
  isLine,
  line,
  pointAt,
  type Segment,
  startOf,
  velocityAt,
} from "./segments.ts";

type Parents = Map<Curve, Curve | undefined>;

/** The least width of the neck that joins bodies which touch at a point, in tolerances. */
const neckWidth = 200;

/** Whether a point lies in one of the loops' bodies, and in none of that body's holes. */
function solidTest(outlines: Map<Curve, Segment[]>, parents: Parents): (point: Point) => boolean {
  const loops = [...outlines].map(([curve, segments]) => {
    const chords = segments.flatMap(chordsOf);
    const margin = chords.reduce((most, { bulge }) => Math.max(most, bulge), 0);
    const [xMin, yMin, xMax, yMax] = boxOf(flatten(segments));
    const box = boxOf([
      [xMin - margin, yMin - margin],
      [xMax + margin, yMax + margin],
    ]);
    return { curve, box, winding: windingOf(segments) };
  });
  const index = indexOf(loops.map(({ box }) => box));
  const holes = [...outlines.keys()].filter(({ isHole }) => isHole);
  const bodiesAround = [...new Set(holes.map((hole) => parents.get(hole)))].filter(
    (body) => !body || !outlines.has(body),
  );
  return (point) => {
    const near = index.search(...point, ...point).map((i) => loops[i]);
    const around = near.filter(({ winding }) => winding(point) !== 0).map(({ curve }) => curve);
    const pierced = new Set(around.filter(({ isHole }) => isHole).map((hole) => parents.get(hole)));
    const bodies = [...bodiesAround, ...around.filter(({ isHole }) => !isHole)];
    return bodies.some((body) => !pierced.has(body));
  };
}

/** Moves an edge's start along it, to a distance from its node. */
function shortened(edge: Edge, by: number): Edge {
  const [from, to] = edge.range;
  let [near, far] = [from, (from + to) / 2];
  for (let step = 0; step < 40; step++) {
    const t = (near + far) / 2;
    if (distance(pointAt(edge.segment, t), edge.nodes[0]) < by) near = t;
    else far = t;
  }
  return { ...edge, range: [far, to], nodes: [pointAt(edge.segment, far), edge.nodes[1]] };
}

/**
 * Where bodies meet at a point, their edges are cut back and each wedge of air between them is
 * closed by a short line. Gives those lines.
 */
function bridge(node: Point, arriving: Edge[], leaving: Edge[], width: number): Edge[] {
  const lengths = [...arriving, ...leaving].map((edge) => lengthOf([shapeOf(edge)]));
  const most = Math.min(...lengths) / 3;
  for (let by = Math.min(width, most); ; by = Math.min(2 * by, most)) {
    const ends = arriving.map((edge) => flipped(shortened(flipped(edge), by)));
    const starts = leaving.map((edge) => shortened(edge, by));
    const bridges = ends.map(({ curve, nodes: [, from] }): Edge => {
      const wedge = (to: Point): number => anticlockwise(bearing(node, to) - bearing(node, from));
      const to = starts.map(({ nodes }) => nodes[0]).sort((a, b) => wedge(a) - wedge(b))[0];
      return { curve, segment: line(from, to), range: [0, 1], nodes: [from, to] };
    });
    if (by < most && bridges.some(({ nodes }) => distance(...nodes) < width)) continue;
    // An edge that both arrives and leaves is cut at each end.
    for (const [side, edges, cut] of [
      [1, arriving, ends] as const,
      [0, leaving, starts] as const,
    ]) {
      for (const [i, edge] of edges.entries()) {
        edge.range[side] = cut[i].range[side];
        edge.nodes[side] = cut[i].nodes[side];
      }
    }
    return bridges;
  }
}

/** Makes one side of lines that continue each other. */
function straightened(segments: Segment[]): Segment[] {
  const side = (segment: Segment): Point => minus(endOf(segment), startOf(segment));
  const continues = (first: Segment, second: Segment): boolean =>
    isLine(first) && isLine(second) && Math.abs(turn(side(first), side(second))) < 1e-9;
  const start = segments.findIndex((own, i) => !continues(segments.at(i - 1) as Segment, own));
  const kept: Segment[] = [];
  for (const segment of [...segments.slice(start), ...segments.slice(0, start)]) {
    const last = kept.at(-1);
    if (!last || !continues(last, segment)) kept.push(segment);
    else kept[kept.length - 1] = line(startOf(last), endOf(segment));
  }
  return kept;
}

/** The loops along edges that have the body on their left, or nothing if they do not close. */
function loopsAlong(edges: Edge[], tolerance: number, drawing: Drawing): Curve[] | undefined {
  const [arriving, leaving] = [new Map<Point, Edge[]>(), new Map<Point, Edge[]>()];
  for (const edge of edges) {
    append(leaving, edge.nodes[0], edge);
    append(arriving, edge.nodes[1], edge);
  }
  const all = [...edges];
  for (const [node, out] of leaving) {
    if (out.length !== arriving.get(node)?.length || out.length > 100) return undefined;
    if (out.length === 1) continue;
    const bridges = bridge(node, arriving.get(node) as Edge[], out, neckWidth * tolerance);
    all.push(...bridges);
    const width = brief(distance(...bridges[0].nodes), 2);
    drawing.note("A point of contact was widened to a neck", `${width} across at ${place(node)}`);
  }
  const next = new Map(all.map((edge) => [edge.nodes[0], edge]));
  const loops: Curve[] = [];
  for (const [start, first] of next) {
    const walk: Edge[] = [];
    for (let edge: Edge | undefined = first; edge; edge = next.get(edge.nodes[1])) {
      next.delete(edge.nodes[0]);
      walk.push(edge);
    }
    if (walk[walk.length - 1].nodes[1] !== start) return undefined;
    const loop = curveAlong(walk, true);
    const segments = straightened(loop.segments);
    loops.push({ ...loop, segments, isHole: areaOf(flatten(segments)) < 0 });
  }
  return loops;
}

/** The outlines of the area that a group of touching or crossing loops covers. */
export function merge(
  group: Curve[],
  parents: Parents,
  { cuts }: Contacts,
  tolerance: number,
  drawing: Drawing,
): Curve[] {
  const edges = edgesOf(group, 2 * tolerance, cuts);
  const repeats = findRepeats(edges, 4 * tolerance);
  const outlines = new Map<Curve, Segment[]>();
  for (const edge of edges) append(outlines, edge.curve, shapeOf(repeats.get(edge) ?? edge));
  const isSolid = outlines.size > 0 ? solidTest(outlines, parents) : () => false;

  const boundary = edges.flatMap((edge) => {
    if (repeats.has(edge)) return [];
    const shape = shapeOf(edge);
    const normal = leftOf(velocityAt(shape, 0.47));
    const step = tolerance / 16 / norm(normal);
    const [left, right] = [step, -step].map((by) =>
      isSolid(plus(pointAt(shape, 0.47), normal, by)),
    );
    return left === right ? [] : [left ? edge : flipped(edge)];
  });

  const used = new Set(boundary.map(({ curve }) => curve));
  for (const { name } of group.filter((curve) => !used.has(curve))) {
    drawing.note("Left out as copies, or because they add no area", name);
  }
  const [only] = used;
  const isIntact = (edge: Edge): boolean => edge.curve !== only || !repeats.has(edge);
  const nodes = new Set(boundary.map(({ nodes }) => nodes[0]));
  const ownEdges = edges.filter(({ curve }) => curve === only).length;
  const isSimple = nodes.size === boundary.length && boundary.length === ownEdges;
  if (used.size === 1 && isSimple && edges.every(isIntact)) return [only];

  for (const { name } of used) {
    drawing.note("Replaced by the outline of their area, because they touch or cross", name);
  }
  const loops = loopsAlong(boundary, tolerance, drawing);
  if (loops) return loops;
  throw fileError(
    `These run too close along each other to be told apart or merged: ${some(group.map(({ name }) => name))}. Unite or part them in the drawing, or choose \`layers\` (--layers).`,
    { related: ["layers"] },
  );
}
