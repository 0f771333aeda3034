import { messageOf } from "../../../wasm/src/errors.ts";
import { type ErrorCode, PenumbraError } from "../../../wasm/src/index.ts";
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
