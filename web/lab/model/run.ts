import {
  boundary,
  type CallOptions,
  describeProblem,
  type MeasuredErrors,
  measureError,
  type Problem,
  type ProblemDescription,
  type ProgressReport,
  type RelativeErrors,
  referenceSolution,
  type Solution,
  solve,
  warmUp,
} from "../../../wasm/src/index.ts";
import { short, subscript } from "../format.ts";
import { type Range, spaced, twoPi } from "../numbers.ts";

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

export interface Geometry extends ProblemDescription {
  edges: Edge[];
  /** The shadow region, as ranges of t that may pass 2π. */
  shadows: Range[];
  /** The shortest step in t that covers one wavelength. */
  wavelengthInT: number;
}

/** A solved problem with what the panels need to draw it. */
export interface Run {
  solution: Solution;
  geometry: Geometry;
  milliseconds: number;
  /** The problem's query. */
  query: string;
}

export interface Measurement {
  run: Run;
  reference: Solution;
  errors: MeasuredErrors;
}

const speedSamples = 257;

async function geometryOf(solution: Solution, options: CallOptions): Promise<Geometry> {
  const description = await describeProblem(solution, options);
  const found = description.shadowBoundaries;
  const count = found.length;
  const arcs = found.map(({ t }, i): Range => [t, found[i + 1]?.t ?? found[0].t + twoPi]);
  const t = [
    ...found.map((edge) => edge.t),
    ...arcs.map(([from, to]) => (from + to) / 2),
    ...spaced([0, twoPi], speedSamples),
  ];
  const { speed, shadow, normalX, normalY } = await boundary(solution, t, options);
  const darkAfter = (i: number): boolean => shadow[count + i] === 1;

  const { anticlockwise } = description;
  const first = found.findIndex((_, i) => darkAfter(i) !== anticlockwise);
  const edges = found.map((_, place) => {
    const i = (first + (anticlockwise ? place : count - place) + count) % count;
    const { t, x, y, fockLength } = found[i];
    const name = `t${subscript(place + 1)}`;
    return {
      name,
      t,
      x,
      y,
      normalX: normalX[i],
      normalY: normalY[i],
      layer: fockLength / speed[i],
    };
  });
  return {
    ...description,
    edges,
    shadows: arcs.filter((_, i) => darkAfter(i)),
    wavelengthInT: twoPi / solution.problem.k / Math.max(...speed),
  };
}

/** Whether the solver has been loaded, which the time shown for a solve should not include. */
let warm = false;

export async function runOf(problem: Problem, query: string, options: CallOptions): Promise<Run> {
  if (!warm) await warmUp({ signal: options.signal });
  warm = true;
  // The clock starts when a worker takes the solve up, not while it waits behind other work.
  let start = performance.now();
  const onProgress = (report: ProgressReport): void => {
    if (report.stage === "starting") start = performance.now();
    options.onProgress?.(report);
  };
  const solution = await solve(problem, { ...options, onProgress });
  const milliseconds = performance.now() - start;
  return { solution, geometry: await geometryOf(solution, options), milliseconds, query };
}

export async function measure(run: Run, options: CallOptions): Promise<Measurement> {
  const reference = await referenceSolution(run.solution, { ...options, method: "auto" });
  return { run, reference, errors: await measureError(run.solution, { ...options, reference }) };
}

/** An error as it is reported. */
export interface Verdict {
  value: number;
  measured: boolean;
}

/** The measured error where the reference is clearly more accurate than that, or else the estimate. */
export function verdictOf(
  run: Run,
  measurement: Measurement | undefined,
  region: keyof RelativeErrors,
): Verdict {
  const estimate = { value: run.solution.errorEstimate[region], measured: false };
  if (!measurement) return estimate;
  const { errors, reference } = measurement;
  const trusted = errors[region] >= 3 * reference.errorEstimate[region];
  return trusted ? { value: errors[region], measured: true } : estimate;
}

/** As in "ellipse, k = 400, 18.4°". */
export function caption({ solution: { problem } }: Run): string {
  return `${problem.shape.type}, k = ${short(problem.k, 6)}, ${short(problem.incidenceDeg, 4)}°`;
}
