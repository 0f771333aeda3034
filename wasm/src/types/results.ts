import type { CheckedProblem, FourierCurve, Numbers } from "./problem.ts";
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

/** Powers over the intensity of the incident plane wave, which makes them lengths. */
export interface CrossSections {
  scattering: number;
  absorption: number;
  extinction: number;
}

export interface EstimatedCrossSections extends CrossSections {
  /** Each is relative to its own cross-section. */
  errorEstimate: CrossSections;
  /** One for each cross-section that may miss 100 times the problem's tolerance. */
  warnings: string[];
}

/** What a microphone at each point would read. */
export interface ReceiverReadings {
  /** 20 log₁₀|u|, which is −∞ where there is no field. */
  levelDb: Float64Array;
  /** The argument of u, from −180 to 180. It grows with the delay. */
  phaseDeg: Float64Array;
  /** The level without the obstacles, less the level with them. It is 0 where both are −∞. */
  insertionLossDb: Float64Array;
}

export interface BoundedReadings extends ReceiverReadings {
  /**
   * Bounds the error of `levelDb` and `insertionLossDb`. It is Infinity where the field is smaller
   * than its own error, and 0 inside opaque obstacles and under the ground.
   */
  errorDb: Float64Array;
  /** The level of the bound on the field's error. A level below it is noise. */
  floorDb: Float64Array;
}

/** Root-mean-square moduli near each point; both are 0 inside opaque obstacles. */
export interface MeanField {
  total: Float64Array;
  scattered: Float64Array;
}

/** `auto` is the quickest that is accurate enough. */
export type ReferenceMethod = "auto" | "series" | "nystrom" | "creeping" | "panels";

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

export interface Bounds {
  xMin: number;
  xMax: number;
  yMin: number;
  yMax: number;
}

/** A place where an outline's tangent jumps, or an end of a screen. */
export interface Corner {
  t: number;
  x: number;
  y: number;
  /** Inside the obstacle. On a screen it is on the left of the travel, and 0 at the ends. */
  angleDeg: number;
}

/** One obstacle, where the problem places it. */
export interface ObstacleDescription {
  /** False for a screen. */
  closed: boolean;
  /** False inside an opaque obstacle. */
  reached: boolean;
  /** The innermost obstacle that this one lies in. */
  parent?: number;
  perimeter: number;
  bounds: Bounds;
  anticlockwise: boolean;
  convex: boolean;
  /** By ascending t. */
  corners: Corner[];
  /** For drawing: a line through every corner, within a thousandth of the obstacle's size. */
  outline: { x: Float64Array; y: Float64Array; t: Float64Array };
  /** Only for a `points` shape. */
  fit?: OutlineFit;
}

export interface ProblemDescription {
  /** Also where the problem gives `frequency` and `speed`. */
  k: number;
  /** Of all outlines together, with a screen's length counted once. */
  perimeter: number;
  /** k × perimeter / 2π. */
  wavelengths: number;
  bounds: Bounds;
  obstacles: ObstacleDescription[];
  /** Absent unless the problem has a `shape` that is a Fourier curve, or is fitted by one. */
  curve: FourierCurve;
  /** Of the first obstacle. */
  anticlockwise: boolean;
  /** Whether there is one obstacle, and it is convex. */
  convex: boolean;
  /** Where the first source's rays graze a smooth part of the first obstacle, by ascending t. */
  shadowBoundaries: ShadowBoundary[];
  /** One soft Fourier curve in one plane wave: what `nystrom` and the paper's spaces take. */
  simple: boolean;
  /** About obstacles that are left out. */
  warnings: string[];
  /** Only where `shape` is of the type `points`. */
  fit?: OutlineFit;
}

export interface BoundarySamples {
  x: Float64Array;
  y: Float64Array;
  /** The outward unit normal ν. On a screen it points right of the direction of travel. */
  normalX: Float64Array;
  normalY: Float64Array;
  /** From t = 0, growing with t. */
  arcLength: Float64Array;
  /** |γ′(t)|. */
  speed: Float64Array;
  /** Positive where the obstacle is convex. */
  curvature: Float64Array;
  /** 1 where the wall faces away from every source, otherwise 0. */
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
  problem: CheckedProblem;
  /** The wavenumber at which the errors were minimised and measured. */
  k: number;
  before: RelativeErrors;
  after: RelativeErrors;
  /** How many sets of parameters were tried. */
  trials: number;
}

/** What `solve` would try first, and about how large that is. */
export interface SolvePlan {
  method: UsedMethod;
  dofs: number;
  /** The peak of its memory. */
  bytes: number;
}
