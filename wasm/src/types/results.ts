import type { FourierCurve, Numbers, Problem } from "./problem.ts";
import type { OutlineFit, RelativeErrors, UsedMethod } from "./solution.ts";

export interface ComplexArray {
  re: Float64Array;
  im: Float64Array;
}

/** Two lists of equal length. */
export interface Points {
  x: Numbers;
  y: Numbers;
}

export interface FarField extends ComplexArray {
  /** The bistatic scattering width 2π|u∞|², a length. */
  scatteringWidth: Float64Array;
}

/** Root-mean-square moduli near each point; both are 0 inside the obstacle. */
export interface MeanField {
  total: Float64Array;
  scattered: Float64Array;
}

/** `auto` is the quickest that is accurate enough. */
export type ReferenceMethod = "auto" | "series" | "nystrom" | "creeping";

export interface MeasuredErrors extends RelativeErrors {
  /** The method of the solution that it was measured against. */
  reference: UsedMethod;
  /** Not empty when the reference's own error is too close to these to trust them. */
  warnings: string[];
}

export interface ShadowBoundary {
  t: number;
  x: number;
  y: number;
  /** The width of the boundary layer there, as arc length in the user's unit. */
  fockLength: number;
}

export interface ProblemDescription {
  perimeter: number;
  /** k × perimeter / 2π. */
  wavelengths: number;
  bounds: { xMin: number; xMax: number; yMin: number; yMax: number };
  curve: FourierCurve;
  anticlockwise: boolean;
  convex: boolean;
  /** Where α·ν changes sign, by ascending t in [0, 2π). */
  shadowBoundaries: ShadowBoundary[];
  /** Only for a `points` shape. */
  fit?: OutlineFit;
}

export interface BoundarySamples {
  x: Float64Array;
  y: Float64Array;
  /** The outward unit normal ν. */
  normalX: Float64Array;
  normalY: Float64Array;
  /** From t = 0, growing with t. */
  arcLength: Float64Array;
  /** |γ′(t)|. */
  speed: Float64Array;
  /** Positive where the obstacle is convex. */
  curvature: Float64Array;
  /** 1 in the shadow region α·ν > 0, otherwise 0. */
  shadow: Uint8Array;
}

export interface BasisFunctions {
  /** The local variable, equally spaced on [−1, 1]. */
  u: Float64Array;
  /** The user's parameter at each u, between the interval's `from` and `to`. */
  t: Float64Array;
  /** The map φ: the arc length at each u. */
  arcLength: Float64Array;
  /** The partition-of-unity hat, or 1. */
  window: Float64Array;
  /** Window times local basis, without the oscillating phase. */
  functions: ComplexArray[];
}

export interface Tuning {
  /** The problem as given, with optimised `parameters` that also serve every larger k. */
  problem: Problem;
  /** The wavenumber at which the errors were minimised and measured. */
  k: number;
  before: RelativeErrors;
  after: RelativeErrors;
  /** How many sets of parameters were tried. */
  trials: number;
}
