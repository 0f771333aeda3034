// What a problem is made of. The time factor is e^{−iωt}, and ν points out of the obstacle.

/** An array or a typed array. */
export type Numbers = ArrayLike<number>;

export type ComplexValue = number | { re: number; im: number };

/** Σ cos[n]·cos nt + sin[n]·sin nt from n = 0. A missing list is empty. */
export interface FourierSeries {
  cos?: Numbers;
  sin?: Numbers;
}

/**
 * A curve for t from 0 to 2π, in any length unit, place and orientation.
 * - `points`: a closed curve that is fitted to them. Corners are rounded unless they are kept.
 * - `polygon`: closed, with straight sides.
 * - `polyline`: open, and so a soft or hard screen of no thickness.
 * - `path`: one subpath of SVG path data, with y upward. An open path is a screen.
 *
 * On the last three, and where corners are kept, t grows in proportion to arc length.
 */
export type Shape =
  | { type: "circle"; radius?: number }
  | { type: "ellipse"; a: number; b: number }
  | { type: "kite" }
  | { type: "fourier"; x: FourierSeries; y: FourierSeries }
  | { type: "points"; points: readonly Numbers[]; corners?: "round" | "keep" }
  | { type: "polygon"; points: readonly Numbers[] }
  | { type: "polyline"; points: readonly Numbers[] }
  | { type: "path"; d: string };

/** A `fourier` shape as the library returns it. */
export interface FourierCurve {
  type: "fourier";
  x: { cos: number[]; sin: number[] };
  y: { cos: number[]; sin: number[] };
}

/**
 * - `soft`: u = 0.
 * - `hard`: ∂u/∂ν = 0.
 * - `impedance` Z, over ρc: ∂u/∂ν + iku/Z = 0, with Re Z ≥ 0.
 * - `index` n and `density` ρ, relative to the outermost medium: inside, the wavenumber is nk with
 *   Im n ≥ 0, and u and (1/ρ) ∂u/∂ν are continuous. The default of ρ is 1.
 */
export type Material =
  "soft" | "hard" | { impedance: ComplexValue } | { index: ComplexValue; density?: ComplexValue };

/** A shape that is scaled, turned anticlockwise about its origin, and then moved to `at`. */
export interface Obstacle {
  shape: Shape;
  /** The default is the problem's. */
  material?: Material;
  /** [x, y]. */
  at?: Numbers;
  rotateDeg?: number;
  scale?: number;
}

/**
 * `amplitude`, by default 1, times one of these.
 * - `plane`: e^{ikα·x}, where α is the direction of travel, anticlockwise from +x. Default 0.
 * - `point`: (i/4) H₀⁽¹⁾(k|x − at|), in the outermost medium.
 * - `dipole`: the derivative of that by `at`, along `directionDeg`, over k. Default 0.
 */
export type Source =
  | { type: "plane"; incidenceDeg?: number; amplitude?: ComplexValue }
  | { type: "point"; at: Numbers; amplitude?: ComplexValue }
  | { type: "dipole"; at: Numbers; directionDeg?: number; amplitude?: ComplexValue };

/** A plane with the scene above it. Obstacles may stand on it. */
export interface Ground {
  material: "soft" | "hard";
  /** Default 0. */
  y?: number;
}
