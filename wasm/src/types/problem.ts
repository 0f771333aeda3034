/** An array or a typed array. */
export type Numbers = ArrayLike<number>;

/** Σ cos[n]·cos nt + sin[n]·sin nt from n = 0. A missing list is empty. */
export interface FourierSeries {
  cos?: Numbers;
  sin?: Numbers;
}

/** A closed curve for t in [0, 2π), in any length unit, place and orientation. */
export type Shape =
  | { type: "circle"; radius?: number }
  | { type: "ellipse"; a: number; b: number }
  | { type: "kite" }
  | { type: "fourier"; x: FourierSeries; y: FourierSeries }
  | { type: "points"; points: readonly Numbers[] };

/** A `fourier` shape as the library returns it. */
export interface FourierCurve {
  type: "fourier";
  x: { cos: number[]; sin: number[] };
  y: { cos: number[]; sin: number[] };
}

/** The paper's four spaces. */
export const paperMethods = ["algebraic-cov", "trig-cov", "algebraic", "trig"] as const;
export const methods = ["auto", "creeping", ...paperMethods, "nystrom", "series"] as const;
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

export interface Problem {
  shape: Shape;
  /** The wavenumber, in the inverse of the shape's length unit. */
  k: number;
  /** The direction of travel, anticlockwise from +x. Default 0. */
  incidenceDeg?: number;
  /** Default `auto`. */
  method?: Method;
  /** Bounds the global and the shadow error, for `auto`, `creeping` and `nystrom`. Default 1e-6. */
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
  /** For problem files. This release reads version 1. */
  formatVersion?: number;
  /** For editors of problem files; the solver ignores it. */
  $schema?: string;
}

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
