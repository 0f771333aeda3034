import { dataOf, messageOf, PenumbraError, type Refusal } from "../../../wasm/src/errors.ts";
import type { Point } from "../numbers.ts";
import type { Fault } from "../settings/keys.ts";

/** What went wrong, as the `error` event gives it. */
export type Failure = Refusal;

export function failureOf(error: unknown): Failure {
  if (error instanceof PenumbraError) return dataOf(error);
  return { code: "internal", field: "", path: [], message: messageOf(error) };
}

export function failureOfFault({ key, message }: Fault): Failure {
  return { code: "invalid-input", field: key, path: [key], message };
}

export const emptyScene: Failure = {
  code: "invalid-input",
  field: "obstacles",
  path: ["obstacles"],
  message: "There is nothing to scatter the wave yet. Add an obstacle.",
};

/** The obstacles and the place that a refusal names. */
export function blameOf({ path, related = [], place }: Failure): {
  obstacles: number[];
  place?: Point;
} {
  const obstacles = [path, related].flatMap(([name, index]) =>
    name === "shape" ? [0] : name === "obstacles" && typeof index === "number" ? [index] : [],
  );
  return { obstacles, place };
}

/** The solver counts from 0, as in `obstacles[1]`; the page counts from 1. */
export const inPageWords = (message: string): string =>
  message
    .replace(/\b(obstacle|source)s\[(\d+)\]/g, (_, kind, index) => `${kind} ${Number(index) + 1}`)
    .replace(/^(obstacle|source) \d/, (start) => start[0].toUpperCase() + start.slice(1))
    .replace(/(?<=(?:bstacle|ource) \d+)\.(?=[a-z])/g, "’s ");
