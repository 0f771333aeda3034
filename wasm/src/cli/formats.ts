import { type Command, Option } from "commander";
import type { HeaderStyle } from "../csv.ts";
import { isList, isRecord } from "../validation/schema.ts";

export interface OutputFlags {
  format?: "json" | "csv";
  header: HeaderStyle;
  output?: string;
}

/** JSON is made in pieces of this many numbers, and so is never held whole. */
const batch = 4096;

export function addOutputFlags(command: Command): Command {
  return command
    .optionsGroup("Output:")
    .option("-o, --output <file>", "write to this file, whole or not at all")
    .addOption(
      new Option("--format <name>", "json, unless --output ends in .csv").choices(["json", "csv"]),
    )
    .addOption(
      new Option("--header <style>", "the CSV's line of column names")
        .choices(["comment", "plain", "none"])
        .default("comment"),
    );
}

export function wantsCsv({ format, output = "" }: OutputFlags): boolean {
  return format ? format === "csv" : /\.csv$/i.test(output);
}

/** JSON writes infinities as null, which scripts take for 0. A bound keeps its order instead. */
function bounded(key: string, value: unknown): unknown {
  if (!(value instanceof Float64Array && (key === "errorDb" || key === "floorDb"))) return value;
  return value.map((each) => Math.max(-Number.MAX_VALUE, Math.min(each, Number.MAX_VALUE)));
}

/** Objects are indented down to `depth`. Each list stays on one line, unless it holds objects or rows. */
function* jsonValue(value: unknown, indent: string, depth: number): Generator<string> {
  const isNested =
    isRecord(value) ||
    (Array.isArray(value) && (isRecord(value[0]) || ArrayBuffer.isView(value[0])));
  if (isNested && depth > 0) {
    const [open, close] = Array.isArray(value) ? "[]" : "{}";
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    yield open;
    for (const [i, [key, item]] of entries.entries()) {
      yield `${i > 0 ? "," : ""}\n${indent}  ${open === "{" ? `"${key}": ` : ""}`;
      yield* jsonValue(bounded(key, item), `${indent}  `, depth - 1);
    }
    yield `\n${indent}${close}`;
  } else if (isList(value)) {
    if (value.length === 0) yield "[";
    for (let first = 0; first < value.length; first += batch) {
      const part = JSON.stringify(Array.prototype.slice.call(value, first, first + batch));
      yield (first === 0 ? "[" : ",") + part.slice(1, -1);
    }
    yield "]";
  } else {
    yield JSON.stringify(value, (key, given) => {
      const part = bounded(key, given);
      return ArrayBuffer.isView(part) && isList(part) ? Array.from(part) : part;
    });
  }
}

export function* jsonChunks(value: unknown): Generator<string> {
  let chunk = "";
  for (const piece of jsonValue(value, "", 2)) {
    chunk += piece;
    if (chunk.length < 16 * batch) continue;
    yield chunk;
    chunk = "";
  }
  yield `${chunk}\n`;
}
