import type { ErrorCode, ErrorDetails } from "../errors.ts";
import type { PackedGeometry } from "../packed/geometry.ts";
import type { PackedPatches } from "../packed/patches.ts";
import type { FrequencyResult, SweepResult } from "../types/batches.ts";
import type { ProblemKeys, ProgressReport, SpaceParameters, Trace } from "../types/problem.ts";
import type * as Results from "../types/results.ts";
import type { OutlineFit, Solution, SolvedProblem } from "../types/solution.ts";

/** What a solve must say of the fit of some obstacles, after `label`. */
export interface FitNote extends Pick<OutlineFit, "maxDistance" | "warnings"> {
  label: string;
}

export interface EngineProblem extends Omit<ProblemKeys, "shape" | "obstacles" | "material"> {
  geometry: PackedGeometry;
  fitNotes: FitNote[];
}

export type EngineCurrent =
  | { kind: "circle" }
  | ({ kind: "nodal" } & Results.ComplexArray)
  | ({ kind: "expansion"; patches: PackedPatches } & Results.ComplexArray);

/** The part of a solution that the engine reads. */
export interface EngineSolution
  extends Pick<Solution, "method" | "dofs" | "errorEstimate" | "converged"> {
  problem: EngineProblem;
  current: EngineCurrent;
}

/** A solution as the engine writes it. */
export interface SolverOutput
  extends Omit<EngineSolution, "problem">,
    Pick<Solution, "warnings" | "conditionNumber"> {
  /** The keys that choose the method and its space, as they were used. */
  settings: Pick<SolvedProblem, "method" | "tolerance" | "equation">;
  intervals: PackedPatches;
}

/** What one solve gives where it is looked at. */
export type Response = Omit<FrequencyResult, "index" | "k">;

export type Backscatter = Omit<SweepResult, "incidenceDeg">;

/** `PulseBand` of penumbra/solvers/pulse.hpp, with its wavenumbers. Only the engine reads the rest. */
export interface PulseBand {
  wavenumbers: Float64Array;
  begins: number;
  ends: number;
  solves: number;
}

/** `SpectrumSample` of the same header. */
export interface SpectrumSample extends Results.ComplexArray {
  error: number;
  warnings: string[];
}

type Solved = { solution: EngineSolution };
type Posed = { problem: EngineProblem };
type Along = { t: Float64Array; obstacle: number };
type At = { x: Float64Array; y: Float64Array };
type Judged = Solved & { reference?: Results.ReferenceMethod | EngineSolution };
type Precise = { precision: "full" | "picture" };
type Sampled = { band: PulseBand; samples: SpectrumSample[] };

/** What wasm/bindings exposes. Every input has been validated. */
export interface Operations {
  fit(input: At & { corners: "round" | "keep" }): OutlineFit;
  solve(input: Posed): SolverOutput;
  tune(input: Posed): Omit<Results.Tuning, "problem"> & { parameters: SpaceParameters };
  boundaryValues(input: Solved & Along & { trace: Trace }): Results.ComplexArray;
  slowAmplitude(input: Solved & Along & { trace: Trace }): Results.ComplexArray;
  farField(input: Solved & { anglesDeg: Float64Array }): Results.FarField;
  totalCrossSection(input: Solved): number;
  crossSections(input: Solved): Results.EstimatedCrossSections;
  nearField(input: Solved & At & Precise): Results.ComplexArray;
  receiverReadings(input: Solved & At): Pick<Response, "nearField" | "receivers">;
  meanField(input: Solved & At & { width: number }): Results.MeanField;
  reference(input: Judged): SolverOutput;
  measureError(input: Judged): Results.MeasuredErrors;
  pointwiseError(input: Judged & Along): Float64Array;
  plan(input: Posed & { manyIncidences?: boolean }): Results.SolvePlan;
  describe(input: Posed): Results.ProblemDescription;
  locate(input: Posed & At): Int32Array;
  incidentField(input: Posed & At): Results.ComplexArray;
  boundary(input: Posed & Along): Results.BoundarySamples;
  physicalOptics(input: Posed & Along & { trace: Trace }): Results.ComplexArray;
  basis(input: Solved & { intervalIndex: number; samples: number }): Results.BasisFunctions;
  respond(input: Posed & Partial<At> & { anglesDeg: Float64Array }): Response;
  /** Emits a `Backscatter` for each incidence. */
  monostaticSweep(input: Posed & { incidencesDeg: Float64Array }): undefined;
  planPulse(
    input: Posed & At & Precise & { cycles: number; tolerance: number; maxSolves: number },
  ): PulseBand;
  sampleSpectrum(input: Posed & At & { band: PulseBand; k: number }): SpectrumSample;
  reviewPulse(input: Sampled): {
    band: PulseBand;
    finished: boolean;
    errorEstimate: number;
    peak: number;
    converged: boolean;
    warnings: string[];
  };
  pulseValues(input: Sampled & { times: Float64Array }): Float64Array[];
  pulseWeights(input: { band: PulseBand; time: number }): Results.ComplexArray;
}

/** A part of an operation's result that is sent ahead travels as a report of progress. */
export interface Report extends ProgressReport {
  emitted?: unknown;
}

export interface Task {
  operation: keyof Operations;
  /** Its own `Float64Array`s move to the worker, so they must be copies made for this task. */
  input: object;
  reportsProgress: boolean;
}

export interface Failure extends Pick<ErrorDetails, "value" | "limit" | "place"> {
  code: ErrorCode;
  /** This and `related` are keys with their indices. */
  field: string;
  related?: string;
  message: string;
}

export type Outcome = { value: unknown } | { error: Failure };

export interface MemoryUse {
  heapBytes: number;
  allocatedBytes: number;
}

/** `rest` is the engine's second module, which each worker is sent once. */
export type ToWorker =
  | { type: "start"; module: WebAssembly.Module }
  | ({ type: "run"; rest?: WebAssembly.Module } & Task);

/** `needs-rest` hands the task back. After `crashed` the worker is of no further use. */
export type FromWorker =
  | { type: "ready"; memory: MemoryUse }
  | { type: "progress"; report: Report }
  | { type: "finished"; outcome: Outcome; memory: MemoryUse }
  | { type: "needs-rest"; task: Task }
  | { type: "crashed"; error: Failure };
