import type { Numbers } from "./problem.ts";
import type { Points } from "./results.ts";

/**
 * Each source sends g(t) = cos(ωt) · exp(−(ωt / (π·cycles))²), with the problem's own ω. The speed
 * is 1 where the problem gives `k`.
 */
export interface PulseSpectraRequest extends Points {
  /** Default 3. */
  cycles?: number;
  /** Relative to the field's peak. The default is 1e-3 for `pulse`, and 1e-2 for `pulseSpectra`. */
  tolerance?: number;
  /** After this many solves, a scene that still rings gives `converged: false`. Default 2000. */
  maxSolves?: number;
}

export interface PulseRequest extends PulseSpectraRequest {
  times: Numbers;
}

export interface PulseAccuracy {
  /** The largest error at any time, over the field's peak. */
  errorEstimate: number;
  /** False when the tolerance was not met; a warning then says why. */
  converged: boolean;
  warnings: string[];
  /** How many frequencies were solved. */
  solves: number;
}

export interface Pulse extends PulseAccuracy {
  /** values[i][j] is the real total field at point i and time j. */
  values: Float64Array[];
}

/** The field at many points and every frequency of a pulse, from which `pulseFrame` plays it. */
export interface PulseSpectra extends PulseAccuracy {
  /** From before the pulse reaches any point until its first echoes have passed them all. */
  duration: { from: number; to: number };
  /** The largest modulus in time, at a sample of the points: a scale for colours. */
  peak: number;
  /** The wavenumbers that are summed, ascending, and for each the field at every point. */
  k: Float64Array;
  re: Float32Array[];
  im: Float32Array[];
  /** The solver's own record of how they are summed. */
  band: object;
}
