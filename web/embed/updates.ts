/** Reads the messages by which a host page changes the figure. */
import { checkProblem, PenumbraError, type ProblemInput } from "../../wasm/src/index.ts";
import { keyNamed, parseValue } from "../lab/settings/keys.ts";

export type Update = { problem: ProblemInput } | { values: Record<string, string | null> };

const refusal = (field: string, message: string): PenumbraError =>
  new PenumbraError("invalid-input", field, message);

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isScalar = (value: unknown): boolean =>
  ["string", "number", "boolean"].includes(typeof value);

function checkValue(name: string, value: unknown): [string, string | null] {
  const key = keyNamed(name);
  if (!key) throw refusal(name, `${JSON.stringify(name)} is not a setting.`);
  if (value === null) return [key, null];
  const json = ["problem", "obstacles", "sources"].includes(key) && typeof value === "object";
  if (!json && !(Array.isArray(value) ? value : [value]).every(isScalar)) {
    throw refusal(key, `${key} must be a number, a text, a list of them, or null.`);
  }
  const text = json ? JSON.stringify(value) : String(value);
  const parsed = parseValue(key, text);
  if ("fault" in parsed) throw refusal(key, parsed.fault.message);
  return [key, text];
}

/**
 * Nothing for a message that is not ours, since platforms send their frames many others.
 * Throws a `PenumbraError` if any part of one of ours is wrong.
 */
export function readUpdate(data: unknown): Update | undefined {
  if (!isRecord(data) || typeof data.type !== "string") return undefined;
  if (!data.type.startsWith("penumbra:")) return undefined;
  if (data.type === "penumbra:problem") return { problem: checkProblem(data.problem) };
  if (data.type !== "penumbra:set") {
    const given = JSON.stringify(data.type);
    throw refusal("type", `type must be "penumbra:set" or "penumbra:problem", not ${given}.`);
  }
  if (!isRecord(data.values)) throw refusal("values", "values must be an object, as in { k: 50 }.");
  const entries = Object.entries(data.values).map(([name, value]) => checkValue(name, value));
  return { values: Object.fromEntries(entries) };
}
