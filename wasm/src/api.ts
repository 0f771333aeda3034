import { PenumbraError } from "./errors.ts";
import type { Study, StudyResult, Sweep, SweepResult } from "./types/batches.ts";
import type { CallOptions, Numbers, Problem } from "./types/problem.ts";
import type {
  BasisFunctions,
  BoundarySamples,
  ComplexArray,
  FarField,
  MeanField,
  MeasuredErrors,
  Points,
  ProblemDescription,
  ReferenceMethod,
  Tuning,
} from "./types/results.ts";
import type { Solution } from "./types/solution.ts";

function unbound(): never {
  throw new PenumbraError("internal", "", "The solver is not bound yet.");
}

export const solve: (problem: Problem, options?: CallOptions) => Promise<Solution> = unbound;
export const tune: (problem: Problem, options?: CallOptions) => Promise<Tuning> = unbound;
export const surfaceCurrent: (
  solution: Solution,
  t: Numbers,
  options?: CallOptions,
) => Promise<ComplexArray> = unbound;
export const slowAmplitude: (
  solution: Solution,
  t: Numbers,
  options?: CallOptions,
) => Promise<ComplexArray> = unbound;
export const farField: (
  solution: Solution,
  anglesDeg: Numbers,
  options?: CallOptions,
) => Promise<FarField> = unbound;
export const totalCrossSection: (solution: Solution, options?: CallOptions) => Promise<number> =
  unbound;
export const nearField: (
  solution: Solution,
  points: Points,
  options?: CallOptions & { precision?: "full" | "picture" },
) => Promise<ComplexArray> = unbound;
export const meanField: (
  solution: Solution,
  points: Points,
  options: CallOptions & { width: number },
) => Promise<MeanField> = unbound;
export const referenceSolution: (
  solution: Solution,
  options?: CallOptions & { method?: ReferenceMethod },
) => Promise<Solution> = unbound;
export const measureError: (
  solution: Solution,
  options?: CallOptions & { reference?: ReferenceMethod | Solution },
) => Promise<MeasuredErrors> = unbound;
export const pointwiseError: (
  solution: Solution,
  t: Numbers,
  options?: CallOptions & { reference?: ReferenceMethod | Solution },
) => Promise<Float64Array> = unbound;
export const describeProblem: (
  problem: Problem | Solution,
  options?: CallOptions,
) => Promise<ProblemDescription> = unbound;
export const boundary: (
  problem: Problem | Solution,
  t: Numbers,
  options?: CallOptions,
) => Promise<BoundarySamples> = unbound;
export const physicalOptics: (
  problem: Problem | Solution,
  t: Numbers,
  options?: CallOptions,
) => Promise<ComplexArray> = unbound;
export const basisFunctions: (
  solution: Solution,
  intervalIndex: number,
  samples: number,
  options?: CallOptions,
) => Promise<BasisFunctions> = unbound;
export const study: (
  description: Study,
  options?: CallOptions & { onResult?: (result: StudyResult) => void },
) => Promise<StudyResult[]> = unbound;
export const monostaticSweep: (
  problem: Problem,
  incidencesDeg: Numbers,
  options?: CallOptions & { onResult?: (result: SweepResult) => void },
) => Promise<Sweep> = unbound;
export const checkProblem: (problem: unknown) => Problem = unbound;
export const warmUp: (options?: CallOptions) => Promise<void> = unbound;
export const configure: (settings: { wasmUrl?: string | URL; maxWorkers?: number }) => void =
  unbound;
export const diagnostics: () => {
  workers: number;
  maxWorkers: number;
  running: number;
  queued: number;
  heapBytes: number;
  peakHeapBytes: number;
} = unbound;
