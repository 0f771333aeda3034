import type { ErrorCode } from "../errors.ts";
import type { CheckedProblem, ProgressReport, Shape, SpaceParameters } from "../types/problem.ts";
import type * as Results from "../types/results.ts";
import type { OutlineFit, Solution, SolvedProblem } from "../types/solution.ts";

/** The engine takes curves only: a `points` shape is fitted first. */
export type CurveProblem = CheckedProblem & { shape: Exclude<Shape, { type: "points" }> };

/** The part of a solution that the engine reads. */
export interface EngineSolution
  extends Pick<Solution, "method" | "dofs" | "errorEstimate" | "converged" | "current"> {
  problem: CurveProblem;
}

/** A solution as the engine writes it. */
export interface SolverOutput extends Omit<Solution, "formatVersion" | "problem" | "fit"> {
  problem: Omit<SolvedProblem, "shape">;
}

type Solved = { solution: EngineSolution };
type Posed = { problem: CurveProblem };
type Along = { t: Float64Array };
type At = { x: Float64Array; y: Float64Array };
type Judged = Solved & { reference?: Results.ReferenceMethod | EngineSolution };

/** What wasm/bindings/engine.cpp exposes. Every input has been validated. */
export interface Operations {
  fit(input: At): OutlineFit;
  solve(input: Posed & { fit?: OutlineFit }): SolverOutput;
  tune(input: Posed): Omit<Results.Tuning, "problem"> & { parameters: SpaceParameters };
  surfaceCurrent(input: Solved & Along): Results.ComplexArray;
  slowAmplitude(input: Solved & Along): Results.ComplexArray;
  farField(input: Solved & { anglesDeg: Float64Array }): Results.FarField;
  totalCrossSection(input: Solved): number;
  nearField(input: Solved & At & { precision: "full" | "picture" }): Results.ComplexArray;
  meanField(input: Solved & At & { width: number }): Results.MeanField;
  reference(input: Judged): SolverOutput;
  measureError(input: Judged): Results.MeasuredErrors;
  pointwiseError(input: Judged & Along): Float64Array;
  describe(input: Posed): Results.ProblemDescription;
  boundary(input: Posed & Along): Results.BoundarySamples;
  physicalOptics(input: Posed & Along): Results.ComplexArray;
  basis(input: Solved & { intervalIndex: number; samples: number }): Results.BasisFunctions;
}

export interface Task {
  operation: keyof Operations;
  /** Its own `Float64Array`s move to the worker, so they must be copies made for this task. */
  input: object;
  reportsProgress: boolean;
}

export interface Failure {
  code: ErrorCode;
  field: string;
  message: string;
}

export type Outcome = { value: unknown } | { error: Failure };

export interface MemoryUse {
  heapBytes: number;
  allocatedBytes: number;
}

export type ToWorker = { type: "start"; module: WebAssembly.Module } | ({ type: "run" } & Task);

/** After `crashed` the worker is of no further use. */
export type FromWorker =
  | { type: "ready"; memory: MemoryUse }
  | { type: "progress"; report: ProgressReport }
  | { type: "finished"; outcome: Outcome; memory: MemoryUse }
  | { type: "crashed"; error: Failure };
