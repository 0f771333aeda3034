import type { CheckedProblem, FourierCurve, Method, ProblemSettings, Trace } from "./problem.ts";

export type UsedMethod = Exclude<Method, "auto">;

/** L² errors over the boundary and over the shadow, each relative to the true norm there. */
export interface RelativeErrors {
  global: number;
  shadow: number;
}

/** The support of one summand of the approximation space. */
export interface Interval {
  name: string;
  /** The user's t, with 0 ≤ from < 2π and from < to ≤ from + 2π: `to` may pass 2π. */
  from: number;
  to: number;
  degree: number;
  /** The phase taken out: the incident wave's, or a creeping wave's towards larger or smaller t. */
  phase: "incident" | "forward" | "backward" | "none";
  /** Left out where it is 0. */
  obstacle?: number;
  /** The boundary value that it stands for. Left out where that is the current. */
  trace?: Trace;
}

/** A closed outline that is smooth between its vertices. */
export interface FittedPieces {
  vertices: number[][];
  /** The solver's own record of the curve from each vertex to the next. Empty if all are straight. */
  curves: { bulge?: number[][]; arc?: { middle: number[]; along: number[]; sweep: number } }[];
}

/** What stands for a `points` shape, before the obstacle is scaled, turned and moved. */
export interface OutlineFit {
  /** Where corners were kept, it is absent and `pieces` takes its place. */
  curve: FourierCurve;
  pieces?: FittedPieces;
  /** The largest and the root-mean-square distance from the points, in their unit. */
  maxDistance: number;
  rmsDistance: number;
  /** What holds at every k, such as corners that were rounded. The solution repeats them. */
  warnings: string[];
}

/**
 * A problem with the defaults that its method used. It solves again to the same result. Beside
 * `sources` it has no `incidenceDeg`.
 */
export type SolvedProblem = CheckedProblem &
  Required<Pick<ProblemSettings, "incidenceDeg" | "method" | "tolerance" | "equation">>;

/** Plain data that still works after `JSON.parse(JSON.stringify(solution))`. */
export interface Solution {
  /** New solutions have 2. */
  formatVersion: 1 | 2;
  problem: SolvedProblem;
  method: UsedMethod;
  /** The number of unknowns. */
  dofs: number;
  errorEstimate: RelativeErrors;
  /** False when a tolerance was not met; a warning then says why. */
  converged: boolean;
  warnings: string[];
  /** Of the linear system, where there is one. */
  conditionNumber?: number;
  /** Empty for `nystrom` and `series`. A `creeping` current is 0 where no interval lies. */
  intervals: Interval[];
  /** Only where `shape` is of the type `points`. */
  fit?: OutlineFit;
  /** Only where some of `obstacles` are: the fit of each, and null for the other shapes. */
  fits?: (OutlineFit | null)[];
  /** The solver's own record. Read it with `surfaceCurrent` and `surfaceField`. */
  current: { readonly kind: "expansion" | "nodal" | "circle" };
}
