import * as v from "valibot";
import { faultAt } from "../errors.ts";
import { limits } from "../limits.ts";
import type { ProgressReport } from "../types/problem.ts";
import { refuse } from "./messages.ts";
import { isList, isRecord, keys, oneOf, parse } from "./schema.ts";

/** A copy, so that the caller may reuse the list while the call waits for a worker. */
export function checkNumbers(
  list: unknown,
  field: string,
  most: number = limits.maxEvaluationPoints,
): Float64Array {
  if (!isList(list)) throw refuse(field, list, "an array or a typed array of numbers");
  if (list.length > most) {
    const message = `${field} has ${list.length} entries; the limit is ${most}. Split them over several calls.`;
    throw faultAt(field, message, "too-large", { value: list.length, limit: most });
  }
  const numbers = new Float64Array(list.length);
  for (let j = 0; j < list.length; j++) {
    const value = list[j];
    if (!Number.isFinite(value)) throw refuse(`${field}[${j}]`, value, "a finite number");
    numbers[j] = value as number;
  }
  return numbers;
}

/** Other keys pass, so that the result of `boundary` serves as it is. */
export function checkPoints(points: unknown): { x: Float64Array; y: Float64Array } {
  if (!isRecord(points)) throw refuse("points", points, "two lists, as { x, y }");
  const x = checkNumbers(points.x, "x");
  const y = checkNumbers(points.y, "y");
  if (x.length === y.length) return { x, y };
  const message = `x has ${x.length} entries and y has ${y.length}; give one of each for every point.`;
  throw faultAt("y", message, "invalid-input", {
    value: y.length,
    limit: x.length,
    related: ["x"],
  });
}

export function listener<Argument>() {
  return v.optional(
    v.custom<(argument: Argument) => void>((value) => typeof value === "function", "a function"),
  );
}

const isSignal = (value: unknown): boolean =>
  isRecord(value) && typeof value.addEventListener === "function" && "aborted" in value;

const callEntries = {
  signal: v.optional(v.custom<AbortSignal>(isSignal, "the signal of an AbortController")),
  onProgress: listener<ProgressReport>(),
};

/** A call's last argument: `signal`, `onProgress` and the call's own options. */
export function checkOptions<const Own extends Record<string, v.GenericSchema>>(
  options: unknown,
  own: Own,
) {
  if (isSignal(options)) throw refuse("options", options, "{ signal }, not the signal itself");
  return parse(keys({ ...own, ...callEntries }), options ?? {}, "", "options");
}

export function checkBatchOptions<Result>(options: unknown) {
  return checkOptions(options, {
    onResult: listener<Result>(),
    keepGoing: v.optional(v.boolean("true or false"), false),
  });
}

const place = "a place in the problem's obstacles, counted from 0";

/** Whether the problem has that many obstacles is for the core to say. */
export const obstacleOption = v.optional(
  v.pipe(
    v.number(place),
    v.check((index) => Number.isInteger(index) && index >= 0 && index < 2 ** 31, place),
  ),
  0,
);
export const traceOption = v.optional(oneOf(["current", "field"]), "current");
