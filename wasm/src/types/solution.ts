import type { FourierCurve, Method, Problem } from "./problem.ts";

export type UsedMethod = Exclude<Method, "auto">;

/** L² errors over the boundary and over the shadow, each relative to η's norm there. */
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
}

/** The smooth curve that stands for a `points` shape. */
export interface OutlineFit {
  curve: FourierCurve;
  /** The largest and the root-mean-square distance from the points, in their unit. */
  maxDistance: number;
  rmsDistance: number;
  /** What holds at every k, such as corners that were rounded. The solution repeats them. */
  warnings: string[];
}

/** A problem with the defaults that its method used. It solves again to the same result. */
export type SolvedProblem = Problem &
  Required<Pick<Problem, "incidenceDeg" | "method" | "tolerance" | "equation">>;

/** Plain data that still works after `JSON.parse(JSON.stringify(solution))`. */
export interface Solution {
  formatVersion: 1;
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
  /** Only for a `points` shape. */
  fit?: OutlineFit;
  /** The current in the solver's own frame. Read it with `surfaceCurrent`. */
  current: { readonly kind: "expansion" | "nodal" | "circle" };
}
