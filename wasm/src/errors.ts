export type ErrorCode = "invalid-input" | "unsupported" | "too-large" | "internal";

/** What every call rejects with, unless aborted. The message names field, value and remedy. */
export class PenumbraError extends Error {
  override readonly name = "PenumbraError";
  readonly code: ErrorCode;
  /** The input at fault, as in "k", "shape.a" or "parameters.xi". Empty when no input is. */
  readonly field: string;

  constructor(code: ErrorCode, field: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    this.field = field;
  }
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
  return new PenumbraError(error.code, error.field, `${context}: ${error.message}`);
}
