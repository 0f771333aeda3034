// The tokens and arithmetic of Gmsh's .geo language. Nothing here reaches outside the file.
import { show } from "../../validation/messages.ts";
import { fileError } from "../decode.ts";
import type { Drawing } from "../drawing/drawing.ts";

const token =
  /\s+|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|("[^"]*"|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?|[A-Za-z_]\w*|\+\+|--|[-+*/<>=!]=|&&|\|\||[\s\S])/g;

type Operation = (a: number, b: number) => number | boolean;

const sharedWithMath =
  "abs acos asin atan atan2 ceil cos cosh exp floor hypot log log10 max min round sin sinh sqrt tan tanh";
/** Gmsh spells these with a capital; some scripts do not. */
const functions = new Map<string, Operation>([
  ...sharedWithMath.split(" ").map((name): [string, Operation] => [name, Math[name as "max"]]),
  ["fabs", Math.abs],
  ["fmod", (a, b) => a % b],
  ["modulo", (a, b) => a % b],
]);

/** By ascending precedence. */
const operators: Record<string, Operation>[] = [
  { "||": (a, b) => Boolean(a || b) },
  { "&&": (a, b) => Boolean(a && b) },
  { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
  { "<": (a, b) => a < b, ">": (a, b) => a > b, "<=": (a, b) => a <= b, ">=": (a, b) => a >= b },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => a / b, "%": (a, b) => Math.trunc(a) % Math.trunc(b) },
];
const binary = new Map(
  operators.flatMap((level, rank) =>
    Object.entries(level).map(([sign, apply]) => [sign, { rank, apply }] as const),
  ),
);

/** A cursor over a script's tokens, which evaluates expressions. Every value is a list. */
export class Script {
  readonly variables = new Map<string, number[]>([["Pi", [Math.PI]]]);
  at = 0;
  readonly #tokens: string[] = [];
  readonly #offsets: number[] = [];
  readonly #text: string;
  readonly #drawing: Drawing;
  /** Gives the value of a name such as newp, or of Point{tag}. */
  readonly #builtIn: (name: string) => number[] | undefined;
  #depth = 0;

  constructor(text: string, drawing: Drawing, builtIn: (name: string) => number[] | undefined) {
    this.#text = text;
    this.#drawing = drawing;
    this.#builtIn = builtIn;
    for (const { 1: found, index } of text.matchAll(token)) {
      if (found === undefined) continue;
      this.#tokens.push(found);
      this.#offsets.push(index);
      this.spend(1);
    }
  }

  /** Eight tokens or values make a step. */
  spend(count: number): void {
    this.#drawing.step(this.#depth, count / 8);
  }

  get line(): number {
    return this.#text.slice(0, this.#offsets[Math.max(this.at - 1, 0)]).split("\n").length;
  }

  fault(what: string): Error {
    return fileError(`Line ${this.line}: ${what}.`);
  }

  /** Empty at the end. */
  peek(ahead = 0): string {
    return this.#tokens[this.at + ahead] ?? "";
  }

  next(): string {
    this.spend(1);
    if (this.at < this.#tokens.length) return this.#tokens[this.at++];
    throw this.fault("the script ends within a statement. Copy it again, or add what it lacks");
  }

  take(wanted: string): boolean {
    return this.peek() === wanted && this.next() === wanted;
  }

  expect(wanted: string): void {
    const found = this.next();
    if (found !== wanted) throw this.fault(`${show(found)} stands where "${wanted}" should`);
  }

  /** Passes all up to `end` and that too, with brackets as wholes. */
  skipPast(end: string): void {
    for (let open = 0, found = this.next(); open > 0 || found !== end; found = this.next()) {
      open += Number("([{".includes(found)) - Number(")]}".includes(found));
    }
  }

  number(): number {
    return this.#single(this.#choice());
  }

  /** The rest of a range such as 1:48 or 0:1:0.1. In a list, 5:1 runs downwards. */
  range(from: number, mayDescend: boolean): number[] {
    const to = this.number();
    const step = this.take(":") ? this.number() : mayDescend && to < from ? -1 : 1;
    if (step === 0) throw this.fault("the step of a range is 0");
    const count = Math.max(Math.floor((to - from) / step + 1e-9) + 1, 0);
    this.spend(count);
    return Array.from({ length: count }, (_, i) => from + i * step);
  }

  values(): number[] {
    const first = this.#choice();
    return this.take(":") ? this.range(this.#single(first), true) : first;
  }

  /** The values before a closing bracket, parted by commas. */
  list(end: string): number[] {
    const items: number[][] = [];
    while (!this.take(end)) {
      if (items.length > 0) this.expect(",");
      items.push(this.values());
    }
    return items.flat();
  }

  /** A variable's name, with any suffixes as in x~{i}. */
  name(first: string): string {
    let name = first;
    while (this.take("~")) {
      this.expect("{");
      name += `_${this.list("}")}`;
    }
    return name;
  }

  #single(values: number[]): number {
    if (values.length === 1 && Number.isFinite(values[0])) return values[0];
    throw this.fault(
      `${values.length === 1 ? "a value that is not finite" : "a list"} stands where a number should`,
    );
  }

  #choice(): number[] {
    const test = this.#operation(0);
    if (!this.take("?")) return test;
    this.#depth++;
    const first = this.#choice();
    this.expect(":");
    const second = this.#choice();
    this.#depth--;
    return this.#single(test) ? first : second;
  }

  #operation(least: number): number[] {
    let left = this.#signed();
    for (;;) {
      const found = binary.get(this.peek());
      if (!found || found.rank < least) return left;
      this.next();
      left = [
        Number(found.apply(this.#single(left), this.#single(this.#operation(found.rank + 1)))),
      ];
    }
  }

  #signed(): number[] {
    this.#depth++;
    let values: number[];
    if (this.take("-")) values = this.#signed().map((value) => -value);
    else if (this.take("!")) values = [Number(!this.#single(this.#signed()))];
    else if (this.take("#")) values = [this.#signed().length];
    else if (this.take("+") || this.take("--")) values = this.#signed();
    else {
      values = this.#primary();
      if (this.take("^")) values = [this.#single(values) ** this.#single(this.#signed())];
    }
    this.#depth--;
    this.spend(values.length);
    return values;
  }

  #primary(): number[] {
    const found = this.next();
    if (/^\.?\d/.test(found)) return [Number(found)];
    if (found === "(" || found === "{") return this.list(found === "(" ? ")" : "}");
    if (!/^[a-z_]/i.test(found)) throw this.fault(`${show(found)} stands where a value should`);
    const name = this.name(found);
    const end = this.take("(") ? ")" : this.take("[") ? "]" : undefined;
    const variable = this.variables.get(name);
    if (variable) {
      const indices = end ? this.list(end) : [];
      const stray = indices.find((i) => variable[i] === undefined);
      if (stray !== undefined) throw this.fault(`${show(name)} has no entry ${stray}`);
      if (this.take("++")) this.variables.set(name, [variable[0] + 1]);
      return indices.length > 0 ? indices.map((i) => variable[i]) : variable;
    }
    const apply = functions.get(name.toLowerCase());
    if (end && apply) return [Number(apply(...(this.list(end).slice(0, 8) as [number, number])))];
    if (end && name === "DefineNumber") {
      const value = this.number();
      this.skipPast(end);
      return [value];
    }
    const builtIn = this.#builtIn(name);
    if (builtIn) return builtIn;
    throw this.fault(
      `${show(name)} is no variable or function that is known here. Define it, or mesh the script with gmsh -1 and give the .msh`,
    );
  }
}
