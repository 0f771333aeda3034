import { show } from "../../validation/messages.ts";
import { type Drawing, unsupported } from "../drawing/drawing.ts";
import { Model } from "./model.ts";
import { Script } from "./script.ts";

const curveKind = /^(?:Line|Circle|Ellipse|Spline|BSpline|Bezier|Disk|Rectangle)$/;
/** Statements that concern only the mesh or the display, or give no new curve. */
const harmless =
  /^(?:Mesh|MeshSize\w*|MeshAlgorithm|(?:Reverse|Refine|Recombine|Optimize)Mesh|General|Geometry|View|Print|Printf|Solver|PostProcessing|Field|Background|Transfinite|Recombine|Reverse|Characteristic|Periodic|Smoother|Coherence|Compound|Warning|Save|SetOrder|Draw|BoundingBox|SyncModel|Ruled|Surface|Point|Curve|Line)$/;
const solid = /^(?:Box|Sphere|Cylinder|Cone|Torus|Wedge|Volume)$/;
const textValue = /^(?:"|Str|Sprintf$|DefineString$)/;

/** Passes to the one of `ends` that belongs to the block just opened, and gives it. */
function skipBlock(script: Script, opening: string, ends: string[]): string {
  for (let depth = 0; ; ) {
    const found = script.next();
    if (depth === 0 && ends.includes(found)) return found;
    depth += Number(found === opening) - Number(found === `End${opening}`);
  }
}

function assign(script: Script, first: string): void {
  const name = script.name(first);
  const end = script.take("[") ? "]" : script.take("(") ? ")" : undefined;
  const indices = end ? script.list(end) : [];
  const sign = script.next();
  if (!/^(?:[-+*/]?=|\+\+|--)$/.test(sign))
    throw script.fault(`${show(name)} starts no statement that is known`);
  if (textValue.test(script.peek())) {
    script.skipPast(";");
    return;
  }
  const given = sign.endsWith("=") ? [...script.values()] : [1];
  script.expect(";");
  let values = script.variables.get(name) ?? [];
  const combine = (a: number, b: number): number =>
    ({ "+": a + b, "-": a - b, "*": a * b, "/": a / b })[sign[0]] ?? b;
  if (indices.length > 0) {
    for (const [i, index] of indices.entries()) {
      if (!Number.isInteger(index) || index < 0)
        throw script.fault(`${show(name)} has no entry ${index}`);
      script.spend(Math.max(index - values.length, 0));
      while (values.length <= index) values.push(0);
      values[index] = combine(values[index], given[i] ?? given[0]);
    }
  } else if (sign === "+=" && (end || values.length !== 1)) {
    for (const value of given) values.push(value);
  } else {
    script.spend(values.length);
    values = sign === "=" ? given : values.map((value) => combine(value, given[0]));
  }
  script.variables.set(name, values);
}

/** DefineConstant[ a = 1, b = {2, Name "…"} ] */
function defineConstants(script: Script): void {
  script.expect("[");
  while (!script.take("]")) {
    const name = script.name(script.next());
    const isBraced = script.take("=") && script.take("{");
    const value =
      /^[,\]]/.test(script.peek()) || textValue.test(script.peek()) ? 0 : script.number();
    if (!script.variables.has(name)) script.variables.set(name, [value]);
    if (isBraced) script.skipPast("}");
    else if (textValue.test(script.peek())) script.next();
    script.take(",");
  }
}

/** The rest of a statement such as Line(1) = {2, 3}; */
function definition(script: Script): [tag: number, values: number[]] {
  script.expect("(");
  const tag = script.number();
  script.expect(")");
  script.expect("=");
  const values = [...script.values()];
  if (script.take("Plane")) script.values();
  script.expect(";");
  return [tag, values];
}

function physical(script: Script, model: Model): void {
  const kind = script.next();
  script.expect("(");
  const name = script.peek().startsWith('"') ? script.next().slice(1, -1) : `${script.number()}`;
  script.skipPast(")");
  // Queries such as Boundary{…} name no curve that is not drawn anyway.
  const isPlain =
    script.next() !== "-=" &&
    script.peek() === "{" &&
    !/^(?:[A-Z]\w*\{|:)/.test(script.peek(1) + script.peek(2));
  if (isPlain && /^(?:Curve|Line|Surface)$/.test(kind))
    model.name(kind === "Surface" ? "surface" : "curve", script.values(), name);
  script.skipPast(";");
}

/** Reads one statement that is no For or If. */
function statement(word: string, script: Script, model: Model, drawing: Drawing): void {
  const isDefinition = script.peek() === "(";
  if (word === "Point" && isDefinition) model.point(...definition(script));
  else if (curveKind.test(word) && isDefinition) model.curve(word, ...definition(script));
  else if (/^(?:Curve|Line)$/.test(word) && script.take("Loop"))
    model.group("loop", ...definition(script));
  else if (word === "Plane" && script.take("Surface"))
    model.group("surface", ...definition(script));
  else if (word === "Physical") physical(script, model);
  else if (word === "DefineConstant") defineConstants(script);
  else if (word === "SetFactory") {
    model.isCascade = /OpenCASCADE/i.test(script.peek(1));
    script.skipPast(";");
  } else if (/^(?:SystemCall|NonBlockingSystemCall|System)$/.test(word)) {
    drawing.note("The script's system calls were not run.");
    script.skipPast(";");
  } else if (solid.test(word) && isDefinition) {
    throw unsupported(
      `Line ${script.line}: the ${word} makes this a 3D model. Give a plane section of it.`,
    );
  } else if (/^(?:Color|Show|Hide|Recursive)$/.test(word)) {
    while (script.peek() !== ";" && !script.take("{")) script.next();
    if (script.peek() !== ";") script.skipPast("}");
    if (script.take("{")) script.skipPast("}");
  } else if (harmless.test(word) && script.peek() !== "=") script.skipPast(";");
  else if (
    /^(?:[-+*/]?=|\+\+|--|[[~])$/.test(script.peek()) ||
    (isDefinition && /^[a-z]/.test(word))
  )
    assign(script, word);
  else {
    throw unsupported(
      `Line ${script.line}: ${show(word)} is beyond the plain .geo that is read. Mesh the script with gmsh -1 or gmsh -2, and give the .msh.`,
    );
  }
}

interface Loop {
  name?: string;
  values: Iterator<number>;
  /** The token at which its body starts. */
  start: number;
}

/** For i In {1:n}, or For (1:n). */
function loopOf(script: Script): Loop {
  const name = script.take("(") ? undefined : script.next();
  if (name !== undefined) for (const word of ["In", "{"]) script.expect(word);
  const from = script.number();
  script.expect(":");
  const values = script.range(from, false).values();
  script.expect(name === undefined ? ")" : "}");
  return { name, values, start: script.at };
}

/** Evaluates a script's variables, loops and branches, and draws its curves. */
export function readGeo(text: string, drawing: Drawing): void {
  const script: Script = new Script(text, drawing, (name) => model.builtIn(name));
  const model: Model = new Model(script, drawing);
  const loops: Loop[] = [];
  const advance = (loop: Loop): boolean => {
    const { done, value } = loop.values.next();
    if (done) return false;
    if (loop.name) script.variables.set(loop.name, [value]);
    script.at = loop.start;
    drawing.step(loops.push(loop));
    return true;
  };
  const holds = (): boolean => {
    script.expect("(");
    return script.list(")")[0] !== 0;
  };
  while (script.peek() !== "" && script.peek() !== "Exit") {
    let word = script.next();
    if (word === "For") {
      if (!advance(loopOf(script))) skipBlock(script, "For", ["EndFor"]);
    } else if (word === "EndFor") {
      const loop = loops.pop();
      if (!loop) throw script.fault("EndFor has no For");
      advance(loop);
    } else if (word === "If") {
      while (/^(?:If|ElseIf)$/.test(word) && !holds())
        word = skipBlock(script, "If", ["ElseIf", "Else", "EndIf"]);
    } else if (word === "Else" || word === "ElseIf") skipBlock(script, "If", ["EndIf"]);
    else if (word !== "EndIf" && word !== ";") statement(word, script, model, drawing);
  }
  if (loops.length > 0) throw script.fault("the script ends before its EndFor");
  model.draw();
}
