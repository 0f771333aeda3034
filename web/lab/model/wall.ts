import { least, max } from "d3-array";
import {
  type BoundarySamples,
  boundary,
  type CallOptions,
  type ProblemDescription,
  type Solution,
} from "../../../wasm/src/index.ts";
import { subscript } from "../format.ts";
import { type Range, radians, spaced, twoPi } from "../numbers.ts";
import { type Emitter, sceneOf } from "../scene/scene.ts";

/** A shadow boundary. */
export interface Edge {
  /** t₁ where the light begins, going anticlockwise, then t₂ and so on. */
  name: string;
  t: number;
  x: number;
  y: number;
  normalX: number;
  normalY: number;
  /** The Fock length as a step in t. */
  layer: number;
}

/** What the plots along one obstacle's boundary need to know of it. */
export interface Wall {
  obstacle: number;
  closed: boolean;
  edges: Edge[];
  /** The t of each corner. */
  corners: number[];
  /** The shadow region, as ranges of t that may pass 2π. */
  shadows: Range[];
  /** The shortest step in t that covers one wavelength. */
  wavelengthInT: number;
}

const wallSamples = 256;
const arcSamples = 5;
/** An arc that is nowhere this far from grazing is a ripple of a flat side that lies along the rays. */
const grazingCosine = 0.15;

/** The cosine between the rays and the outward normal, which is positive in the shadow. */
function facing(source: Emitter, { x, y, normalX, normalY }: BoundarySamples, i: number): number {
  const angle =
    source.type === "plane"
      ? radians(source.incidenceDeg)
      : Math.atan2(y[i] - source.at[1], x[i] - source.at[0]);
  return Math.cos(angle) * normalX[i] + Math.sin(angle) * normalY[i];
}

/** The shadow boundaries that part real light from real shadow, by ascending t. */
async function edgesOf(
  solution: Solution,
  { shadowBoundaries: found, anticlockwise }: ProblemDescription,
  options: CallOptions,
): Promise<(Edge & { darkAfter: boolean })[]> {
  if (found.length === 0) return [];
  const t = found.flatMap(({ t }, i) => [
    ...spaced([t, found[i + 1]?.t ?? found[0].t + twoPi], arcSamples + 2).subarray(0, -1),
  ]);
  const samples = await boundary(solution, t, options);
  const [source] = sceneOf(solution.problem).sources;
  const arcs = found.map((edge, i) => {
    const at = i * (arcSamples + 1);
    const cosines = Array.from({ length: arcSamples }, (_, j) =>
      facing(source, samples, at + 1 + j),
    );
    return { edge, at, cosine: least(cosines, (cosine) => -Math.abs(cosine)) ?? 0 };
  });
  const clear = arcs.filter(({ cosine }) => Math.abs(cosine) > grazingCosine);
  const changes = clear.filter(({ cosine }, i) => cosine * (clear.at(i - 1)?.cosine ?? 0) < 0);
  const kept = found.length > 4 && changes.length > 0 ? changes : arcs;

  const count = kept.length;
  const first = Math.max(
    0,
    kept.findIndex(({ cosine }) => cosine > 0 !== anticlockwise),
  );
  return kept.map(({ edge: { t, x, y, fockLength }, at, cosine }, i) => ({
    name: `t${subscript(1 + (((anticlockwise ? i - first : first - i) + count) % count))}`,
    t,
    x,
    y,
    normalX: samples.normalX[at],
    normalY: samples.normalY[at],
    layer: fockLength / samples.speed[at],
    darkAfter: cosine > 0,
  }));
}

/** The runs of dark samples, whose ends move to a corner or a shadow boundary if one is near. */
function sampledShadows(dark: Uint8Array, breaks: readonly number[]): Range[] {
  const step = twoPi / dark.length;
  const end = (i: number): number =>
    breaks.find((t) => Math.abs(t - i * step) <= step / 2) ?? i * step;
  const shadows: Range[] = [];
  for (let from = dark.indexOf(1); from >= 0; ) {
    const lit = dark.indexOf(0, from);
    shadows.push([end(from), end(lit < 0 ? dark.length : lit)]);
    from = lit < 0 ? -1 : dark.indexOf(1, lit);
  }
  return shadows;
}

export async function wallOf(
  solution: Solution,
  description: ProblemDescription,
  obstacle: number,
  options: CallOptions,
): Promise<Wall> {
  const { closed, corners: found } = description.obstacles[obstacle];
  const corners = found.map(({ t }) => t);
  const t = Array.from({ length: wallSamples }, (_, i) => (twoPi * (i + 0.5)) / wallSamples);
  const [{ speed, shadow }, edges] = await Promise.all([
    boundary(solution, t, { ...options, obstacle }),
    obstacle === 0 ? edgesOf(solution, description, options) : [],
  ]);
  const { sources, ground } = sceneOf(solution.problem);
  const edgesTellAll = edges.length > 1 && corners.length === 0 && sources.length === 1 && !ground;
  const shadows = edgesTellAll
    ? edges.flatMap(({ t, darkAfter }, i): Range[] =>
        darkAfter ? [[t, edges[i + 1]?.t ?? edges[0].t + twoPi]] : [],
      )
    : sampledShadows(shadow, [...corners, ...edges.map((edge) => edge.t)]);
  return {
    obstacle,
    closed,
    edges: edges.toSorted((a, b) => a.name.length - b.name.length || (a.name < b.name ? -1 : 1)),
    corners,
    shadows,
    wavelengthInT: twoPi / description.k / (max(speed) ?? 1),
  };
}
