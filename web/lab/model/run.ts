import {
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
import { short } from "../format.ts";
import type { Outline } from "../scene/outline.ts";
import type { Outlines } from "../scene/outlines.ts";
import { type Scene, sceneOf } from "../scene/scene.ts";
import { shapeName, waveText } from "../scene/words.ts";
import { type Wall, wallOf } from "./wall.ts";

/** A solved problem with what the panels need to draw it. */
export interface Run {
  solution: Solution;
  geometry: ProblemDescription;
  scene: Scene;
  /** Of each obstacle, where it stands. */
  outlines: (Outline | undefined)[];
  /** Of the first obstacle. */
  wall: Wall;
  /** Whether it is the rough solve that follows a drag. */
  coarse: boolean;
  milliseconds: number;
  /** The problem's query. */
  query: string;
}

export interface Measurement {
  run: Run;
  reference: Solution;
  errors: MeasuredErrors;
}

/** Whether the solver has been loaded, which the time shown for a solve should not include. */
let warm = false;

export async function runOf(
  problem: Problem,
  { query, outlines, coarse = false }: { query: string; outlines: Outlines; coarse?: boolean },
  options: CallOptions,
): Promise<Run> {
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
  const scene = sceneOf(problem);
  const [geometry] = await Promise.all([
    describeProblem(solution, options),
    outlines.load(scene.obstacles, options),
  ]);
  const wall = await wallOf(solution, geometry, 0, options);
  const drawn = scene.obstacles.map((body) => outlines.of(body));
  return { solution, geometry, scene, outlines: drawn, wall, coarse, milliseconds, query };
}

/** The wall of an obstacle, or of the last if there are fewer. */
export function wallIn(run: Run, obstacle: number, options: CallOptions): Promise<Wall> | Wall {
  const index = Math.min(obstacle, run.scene.obstacles.length - 1);
  return index === 0 ? run.wall : wallOf(run.solution, run.geometry, index, options);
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
export function caption({ solution: { problem }, scene: { obstacles, sources } }: Run): string {
  const bodies = obstacles.length > 1 ? `${obstacles.length} obstacles` : shapeName(obstacles[0]);
  const [first] = sources;
  const single =
    first.type === "plane" ? `${short(first.incidenceDeg, 4)}°` : `${first.type} source`;
  return `${bodies}, ${waveText(problem)}, ${sources.length > 1 ? `${sources.length} sources` : single}`;
}
