import type { Declares, ReadAsPresent, With } from "./keys.ts";
import type { Ground, Material, Obstacle, Shape, Source } from "./scene.ts";

export type * from "./scene.ts";

/** The paper's four spaces. */
export const paperMethods = ["algebraic-cov", "trig-cov", "algebraic", "trig"] as const;
export const methods = [
  "auto",
  "creeping",
  ...paperMethods,
  "nystrom",
  "series",
  "panels",
] as const;
export type Method = (typeof methods)[number];

/** One value for both shadow boundaries, or the values where the light begins and ends. */
export type Sides = number | readonly number[];

/** Lengths are arc lengths on the obstacle scaled to perimeter 2π. Defaults come from the shape. */
export interface SpaceParameters {
  xi?: Sides;
  xiPrime?: Sides;
  zeta?: Sides;
  zetaPrime?: Sides;
  /** ε₁ > … > ε_m, for `algebraic` and `trig`. */
  epsilon?: readonly number[];
  /** How far neighbouring intervals overlap: one value, or one for each junction. */
  overlap?: number | readonly number[];
  /** The steepness of the hats: one value, or one for each junction. */
  hatShape?: number | readonly number[];
}

/** The keys that every problem may have. */
export interface ProblemSettings {
  /** In place of `shape`. */
  obstacles?: readonly Obstacle[];
  /** For `shape`, and for each obstacle that names none. Default `soft`. */
  material?: Material;
  /** With `speed`, in place of k = 2π · frequency / speed. */
  frequency?: number;
  /** Of the wave in the outermost medium. */
  speed?: number;
  /** In place of `incidenceDeg`. Their fields add. */
  sources?: readonly Source[];
  ground?: Ground;
  /** The direction of travel, anticlockwise from +x. Default 0. */
  incidenceDeg?: number;
  /** Default `auto`. */
  method?: Method;
  /** Bounds the global and the shadow error, except in the paper's spaces. Default 1e-6. */
  tolerance?: number;
  /**
   * One degree, or one for each interval. The default is 12 for the paper's spaces. For `creeping`
   * it takes the place of `tolerance`.
   */
  degree?: number | readonly number[];
  /** J = 6, 7 or 8, for the `-cov` spaces. With `trig`, 7 merges two intervals. Default 6. */
  intervals?: number;
  /** m, for the 4m intervals of `algebraic` and `trig`. Default 2. */
  levels?: number;
  parameters?: SpaceParameters;
  /** The combined-field or the star-combined equation. Default `cfie`. */
  equation?: "cfie" | "star";
  /** The default is `levin` where the equation has it. */
  quadrature?: "levin" | "trapezoidal";
  /** For problem files. This release reads versions 1 and 2. */
  formatVersion?: number;
  /** For editors of problem files; the solver ignores it. */
  $schema?: string;
}

/** Every key of a problem, with none required: for code that builds or inspects any problem. */
export interface ProblemKeys extends ProblemSettings {
  shape?: Shape;
  /** The wavenumber, in the inverse of the shape's length unit. */
  k?: number;
}

/**
 * A problem has `shape` or `obstacles`, and `k` or both `frequency` and `speed`. So that programs
 * for one shape need no checks, `shape` and `k` read as if they were always there. Where they may
 * not be, use `obstaclesOf` and `wavenumberOf`.
 */
export interface Problem extends ProblemSettings, ReadAsPresent<Pick<ProblemKeys, "shape" | "k">> {}

/** A problem as the library returns it. As in `Problem`, `shape` or `k` may in fact be absent. */
export interface CheckedProblem extends ProblemSettings, With<ProblemKeys, "shape" | "k"> {}

/** What functions take: a `Problem`, or any value with the keys that a problem needs. */
export type ProblemInput = ProblemKeys &
  NoInfer<Declares<ProblemKeys, "shape"> | With<ProblemKeys, "obstacles">> &
  NoInfer<Declares<ProblemKeys, "k"> | With<ProblemKeys, "frequency" | "speed">>;

export interface ProgressReport {
  stage: string;
  /** How much of this stage is done, from 0 to 1. */
  fraction: number;
}

export interface CallOptions {
  /** Aborting rejects the call at once with an `AbortError`. */
  signal?: AbortSignal;
  onProgress?: (progress: ProgressReport) => void;
}

/** The last argument of the functions that take curve parameters t. */
export interface BoundaryOptions extends CallOptions {
  /** The place in the problem's `obstacles`. Default 0. */
  obstacle?: number;
}

/** A boundary value: the current η = ∂u/∂ν on the outer side, or the field u. */
export type Trace = "current" | "field";
