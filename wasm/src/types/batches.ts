import type { Refusal } from "../errors.ts";
import type { Declares } from "./keys.ts";
import type { Method, Numbers, ProblemSettings, Shape } from "./problem.ts";
import type { BoundedReadings, ComplexArray, FarField, MeasuredErrors } from "./results.ts";
import type { Interval, RelativeErrors, SolvedProblem, UsedMethod } from "./solution.ts";

export type { Refusal };

/** The methods that take a degree. */
export type StudyMethodName = Exclude<Method, "auto" | "nystrom" | "series" | "panels">;

export interface StudyMethod
  extends Pick<ProblemSettings, "intervals" | "levels" | "parameters" | "equation" | "quadrature"> {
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

/** What `study` takes: a `Study`, whose shape may come from the spread of a `Problem`. */
export type StudyInput = Omit<Study, "shape"> &
  Partial<Pick<Study, "shape">> &
  NoInfer<Declares<Study, "shape"> | { obstacles: never }>;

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
  /** Whether the reference's own error is too close to these errors to trust them. */
  doubtful: boolean;
  /** Solves to this result. */
  problem: SolvedProblem;
}

/** With `keepGoing`, a case of a study that could not be solved or measured. */
export interface RefusedCase
  extends Pick<StudyResult, "label" | "methodIndex" | "method" | "k" | "degree"> {
  error: Refusal;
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

/** With `keepGoing`, an incidence that could not be solved. */
export interface RefusedIncidence extends Pick<SweepResult, "index" | "incidenceDeg"> {
  error: Refusal;
}

/** The backscatter at each incidence, in the order given. It is NaN where that was refused. */
export interface Sweep extends FarField {
  /** The largest over the sweep. */
  errorEstimate: RelativeErrors;
  /** Whether every incidence was solved, and converged. */
  converged: boolean;
  warnings: string[];
  /** Only with `keepGoing`. */
  errors?: RefusedIncidence[];
}

/** Where to look at each wavenumber or frequency, of which one list is given. */
export type FrequencySweepRequest = ({ k: Numbers } | { frequency: Numbers }) & {
  /** For the far field. */
  anglesDeg?: Numbers;
  /** The receivers. */
  x?: Numbers;
  y?: Numbers;
};

interface SweptFrequency {
  /** The place in the list; results arrive in any order. */
  index: number;
  k: number;
  /** Only where the problem gives `speed`. */
  frequency?: number;
}

export interface FrequencyResult extends SweptFrequency {
  method: UsedMethod;
  dofs: number;
  converged: boolean;
  errorEstimate: RelativeErrors;
  warnings: string[];
  farField: FarField;
  /** The total field at the receivers. */
  nearField: ComplexArray;
  receivers: BoundedReadings;
  error?: undefined;
}

export interface RefusedFrequency extends SweptFrequency {
  error: Refusal;
}
