export * from "./api.ts";
export { type ErrorCode, PenumbraError } from "./errors.ts";
export { limits } from "./limits.ts";
export { paperStudies } from "./presets.ts";
export type * from "./types/batches.ts";
export type * from "./types/problem.ts";
export { methods, paperMethods } from "./types/problem.ts";
export type * from "./types/results.ts";
export type * from "./types/solution.ts";
