import type { Method, Numbers, Problem, Shape } from "./problem.ts";
import type { FarField, MeasuredErrors } from "./results.ts";
import type { Interval, RelativeErrors, SolvedProblem } from "./solution.ts";

/** The methods that take a degree. */
export type StudyMethodName = Exclude<Method, "auto" | "nystrom" | "series">;

export interface StudyMethod
  extends Pick<Problem, "intervals" | "levels" | "parameters" | "equation" | "quadrature"> {
  method: StudyMethodName;
  /** Names this method's results. The default is the method's name. */
  label?: string;
}

/** Every method at every k and every degree. */
export interface Study {
  shape: Shape;
  incidenceDeg?: number;
  k: Numbers;
  degrees: Numbers;
  methods: readonly (StudyMethodName | StudyMethod)[];
  /** Tunes each of the paper's spaces once, at the smallest k and the middle degree. */
  tune?: boolean;
}

export interface StudyResult extends MeasuredErrors {
  label: string;
  /** The place in the study's `methods`. */
  methodIndex: number;
  method: StudyMethodName;
  k: number;
  degree: number;
  dofs: number;
  errorEstimate: RelativeErrors;
  conditionNumber?: number;
  intervals: Interval[];
  /** Solves to this result. */
  problem: SolvedProblem;
}

/** The backscatter at one incidence. */
export interface SweepResult {
  /** The place in `incidencesDeg`; results arrive in any order. */
  index: number;
  incidenceDeg: number;
  re: number;
  im: number;
  scatteringWidth: number;
  errorEstimate: RelativeErrors;
  converged: boolean;
  warnings: string[];
}

/** The backscatter at each incidence, in the order given. */
export interface Sweep extends FarField {
  /** The largest over the sweep. */
  errorEstimate: RelativeErrors;
  /** Whether every solve converged. */
  converged: boolean;
  warnings: string[];
}
