import type { Problem } from "../../../wasm/src/index.ts";

/** Indented JSON with each list of numbers on one line. */
function readable(value: object): string {
  const onOneLine = (list: string): string => list.replace(/\s/g, "").replaceAll(",", ", ");
  return JSON.stringify(value, null, 2).replace(/\[[^[\]{}"]*\]/g, onOneLine);
}

const keysSinceVersion1 = ["obstacles", "material", "sources", "ground", "frequency"];

/** Of the oldest format that can hold the problem, so that older releases read what they can solve. */
export function problemFile(problem: Problem): string {
  const newer =
    keysSinceVersion1.some((key) => key in problem) ||
    ["polygon", "polyline", "path"].includes(problem.shape.type) ||
    "corners" in problem.shape ||
    problem.method === "panels";
  return `${readable({ formatVersion: newer ? 2 : 1, ...problem })}\n`;
}

export function scriptFor(problem: Problem): string {
  return `import { measureError, solve } from "penumbra-bem";

const solution = await solve(${readable(problem).replace(/"(\w+)":/g, "$1:")});
console.log(solution.method, solution.dofs, await measureError(solution));
`;
}
