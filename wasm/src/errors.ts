export type ErrorCode = "invalid-input" | "unsupported" | "too-large" | "internal";

/** The names and list indices that lead to an input, as in `["obstacles", 3, "shape"]`. */
export type InputPath = (string | number)[];

/** What a program may need to know of a fault, in the units of the input. */
export interface ErrorDetails {
  /** The field with its indices. Empty when no input is at fault. */
  path: InputPath;
  /** The number at fault: what the field holds, or a count such as the length of its list. */
  value?: number;
  /** The bound that `value` has passed. */
  limit?: number;
  /** Where in the scene the fault is. */
  place?: [x: number, y: number];
  /**
   * A second input that has a part in the fault. Where the field holds no number, `value` and
   * `limit` are this one's.
   */
  related?: InputPath;
}

/** A `PenumbraError` as plain data. */
export interface Refusal extends ErrorDetails {
  code: ErrorCode;
  field: string;
  message: string;
}

/** A key is an input as a message spells it, such as "obstacles[3].shape". */
export function pathOf(key: string): InputPath {
  return Array.from(key.matchAll(/\[(\d+)\]|[^.[\]]+/g), ([name, index]) =>
    index ? Number(index) : name,
  );
}

/** Those that apply, and no others. */
function detailsOf({ value, limit, place, related }: Partial<ErrorDetails>) {
  return {
    ...(Number.isFinite(value) && { value }),
    ...(Number.isFinite(limit) && { limit }),
    ...(place && { place }),
    ...(related && { related }),
  };
}

/** What every call rejects with, unless aborted. The message names field, value and remedy. */
export class PenumbraError extends Error implements Refusal {
  override readonly name = "PenumbraError";
  readonly code: ErrorCode;
  /** The input at fault, as in "k", "shape.a" or "parameters.xi". Empty when no input is. */
  readonly field: string;
  readonly path: InputPath;
  declare readonly value?: number;
  declare readonly limit?: number;
  declare readonly place?: [x: number, y: number];
  declare readonly related?: InputPath;

  constructor(
    code: ErrorCode,
    field: string,
    message: string,
    options?: ErrorOptions & Partial<ErrorDetails>,
  ) {
    super(message, options);
    this.code = code;
    this.field = field;
    this.path = options?.path ?? pathOf(field);
    Object.assign(this, detailsOf(options ?? {}));
  }
}

/** The refusal of a key that was left out. */
export class MissingInput extends PenumbraError {}

export const fieldOf = (key: string): string => key.replace(/\[\d+\]/g, "");

export function faultAt(
  key: string,
  message: string,
  code: ErrorCode = "invalid-input",
  details?: Partial<ErrorDetails>,
): PenumbraError {
  return new PenumbraError(code, fieldOf(key), message, { path: pathOf(key), ...details });
}

export function dataOf(error: Refusal): Refusal {
  const { code, field, message, path } = error;
  return { code, field, message, path, ...detailsOf(error) };
}

export function errorOf(data: Refusal): PenumbraError {
  return new PenumbraError(data.code, data.field, data.message, data);
}

/** An `AbortError` whatever the signal's reason, which becomes its cause. */
export function abortError(signal: AbortSignal): Error {
  const error = new DOMException("The call was aborted.", "AbortError");
  return Object.assign(error, { cause: signal.reason });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Says which of a batch's many solves failed. Other errors pass unchanged. */
export function inContext(context: string, error: unknown): unknown {
  if (!(error instanceof PenumbraError)) return error;
  return errorOf({ ...error, message: `${context}: ${error.message}` });
}
