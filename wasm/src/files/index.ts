import type { CheckedProblem } from "../types/problem.ts";
import { checkProblem } from "../validation/problem-schema.ts";
import type { FileContent } from "./decode.ts";

export type { FileContent };

// The readers load on first use, so that a page that opens no file never downloads them.

/** The points of an outline file, for `{ type: "points", points }`. */
export async function readOutline(content: FileContent): Promise<[number, number][]> {
  const { parseOutline } = await import("./outline.ts");
  return parseOutline(content);
}

/** The problem in a problem file or in a saved solution. */
export async function readProblem(content: FileContent): Promise<CheckedProblem> {
  const { parseProblem } = await import("./json.ts");
  return checkProblem(await parseProblem(content));
}
