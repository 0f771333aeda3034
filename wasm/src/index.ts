export type { BatchOptions, KeepGoing } from "./batch.ts";
export {
  basisFunctions,
  boundary,
  describeProblem,
  incidentField,
  locate,
  physicalOptics,
} from "./describe.ts";
export { type ErrorCode, type ErrorDetails, type InputPath, PenumbraError } from "./errors.ts";
export {
  crossSections,
  farField,
  meanField,
  nearField,
  receiverReadings,
  slowAmplitude,
  surfaceCurrent,
  surfaceField,
  totalCrossSection,
} from "./fields.ts";
export {
  type FileContent,
  type Geometry,
  type ReadOptions,
  readGeometry,
  readOutline,
  readProblem,
  readReceivers,
} from "./files/index.ts";
export { frequencySweep } from "./frequency-sweep.ts";
export { limits } from "./limits.ts";
export { type MeasureOptions, measureError, pointwiseError, referenceSolution } from "./measure.ts";
export type { Diagnostics } from "./pool/pool.ts";
export { paperStudies } from "./presets.ts";
export { pulse, pulseFrame, pulseSpectra } from "./pulse.ts";
export { obstaclesOf, sourcesOf, wavenumberOf } from "./scene.ts";
export { planSolve, solve, tune } from "./solve.ts";
export { study } from "./study.ts";
export { monostaticSweep } from "./sweep.ts";
export type * from "./types/batches.ts";
export type * from "./types/problem.ts";
export { methods, paperMethods } from "./types/problem.ts";
export type * from "./types/pulse.ts";
export type * from "./types/results.ts";
export type * from "./types/solution.ts";
export { checkProblem } from "./validation/problem-schema.ts";
export { configure, diagnostics, type Settings, warmUp } from "./workers.ts";
