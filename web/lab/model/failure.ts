import { messageOf } from "../../../wasm/src/errors.ts";
import { type ErrorCode, PenumbraError } from "../../../wasm/src/index.ts";
import type { Point } from "../numbers.ts";
import type { Fault } from "../settings/keys.ts";

/** What went wrong, as the `error` event gives it. */
export interface Failure {
  code: ErrorCode;
  field: string;
  message: string;
}

export function failureOf(error: unknown): Failure {
  const { code, field } =
    error instanceof PenumbraError ? error : ({ code: "internal", field: "" } as const);
  return { code, field, message: messageOf(error) };
}

export function failureOfFault({ key, message }: Fault): Failure {
  return { code: "invalid-input", field: key, message };
}

export const emptyScene: Failure = {
  code: "invalid-input",
  field: "obstacles",
  message: "There is nothing to scatter the wave yet. Add an obstacle.",
};

const decimal = "(-?\\d[\\d.]*(?:e[+-]?\\d+)?)";
const pair = new RegExp(`[([]${decimal}, ?${decimal}[)\\]]`);
const listed = /\b(obstacle|source)s\[(\d+)\]/g;

/** The obstacles and the place that a refusal names. */
export function blameOf({ field, message }: Failure): { obstacles: number[]; place?: Point } {
  const named = [...`${field} ${message}`.matchAll(listed)].filter(
    ([, kind]) => kind === "obstacle",
  );
  const [, x, y] = pair.exec(message) ?? [];
  return {
    obstacles: field.startsWith("shape") ? [0] : named.map(([, , index]) => Number(index)),
    place: x === undefined ? undefined : [Number(x), Number(y)],
  };
}

/** The solver counts from 0, as in `obstacles[1]`; the page counts from 1. */
export const inPageWords = (message: string): string =>
  message
    .replace(listed, (_, kind, index) => `${kind} ${Number(index) + 1}`)
    .replace(/^(obstacle|source) \d/, (start) => start[0].toUpperCase() + start.slice(1))
    .replace(/(?<=(?:bstacle|ource) \d+)\.(?=[a-z])/g, "’s ");
