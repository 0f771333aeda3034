import { printParseErrorCode, visit } from "jsonc-parser";
import { show } from "../validation/messages.ts";
import { isRecord, refuseNewerFormat } from "../validation/schema.ts";
import { decode, type FileContent, fileError } from "./decode.ts";

const deepestNesting = 32;

const faults: Record<string, string> = {
  InvalidSymbol:
    "is not JSON. Put names and words in straight double quotes, and use finite numbers",
  InvalidNumberFormat: "is not a number. Write it like 0.5 or 1e-6",
  UnexpectedEndOfNumber: "is not a number. Write it like 0.5 or 1e-6",
  UnexpectedEndOfString: "lacks its closing quote",
  PropertyNameExpected: "stands where a name in double quotes should. Decimals take a point",
  ValueExpected: "stands where a value should",
  ColonExpected: "needs a colon before it",
  CommaExpected: "needs a comma before it",
  CloseBraceExpected: "comes before the closing }",
  CloseBracketExpected: "comes before the closing ]",
  EndOfFileExpected: "follows the end of the JSON. Keep one problem in a file",
};

/** JSON as people type it, with comments and trailing commas. Faults are named by line. */
export function parseJson(text: string): unknown {
  const fail = (line: number, column: number, what: string): never => {
    throw fileError(`Line ${line + 1}, column ${column + 1}: ${what}.`);
  };
  const top: unknown[] = [];
  const open: (unknown[] | Map<string, unknown>)[] = [top];
  const names: string[] = [];

  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else parent.set(names.pop() as string, value);
  };
  const begin = (container: unknown[] | Map<string, unknown>, line: number, column: number) => {
    if (open.push(container) > deepestNesting) fail(line, column, "the JSON is nested too deeply");
  };

  const visitor: Parameters<typeof visit>[1] = {
    onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
    onObjectBegin: (_offset, _length, line, column) => begin(new Map(), line, column),
    onArrayEnd: () => add(open.pop()),
    onObjectEnd: () => add(Object.fromEntries(open.pop() as Map<string, unknown>)),
    onLiteralValue: add,
    onObjectProperty(name, _offset, _length, line, column) {
      if ((open.at(-1) as Map<string, unknown>).has(name)) {
        fail(line, column, `${show(name)} is given twice. Remove one`);
      }
      names.push(name);
    },
    onError(code, offset, length, line, column) {
      const found = length > 0 ? show(text.slice(offset, offset + length)) : "the end of the file";
      fail(line, column, `${found} ${faults[printParseErrorCode(code)] ?? "is not valid JSON"}`);
    },
  };
  // Text from a web page or a word processor may be indented with no-break spaces.
  visit(text.replaceAll("\u00a0", " "), visitor, { allowTrailingComma: true });
  return top[0];
}

/** What a file gives as its problem, not yet checked: flags may still complete it. */
export async function parseProblem(content: FileContent): Promise<unknown> {
  const data = parseJson(await decode(content));
  refuseNewerFormat(data, "formatVersion");
  return isRecord(data) && isRecord(data.problem) && !("shape" in data) ? data.problem : data;
}
