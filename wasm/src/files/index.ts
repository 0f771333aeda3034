import type { Geometry, ReadOptions } from "../types/files.ts";
import type { CheckedProblem } from "../types/problem.ts";
import { checkProblem } from "../validation/problem-schema.ts";
import type { FileContent } from "./decode.ts";

export type { FileContent, Geometry, ReadOptions };

// The readers load on first use, so that a page that opens no file never downloads them.

/** The scene in a table, an aerofoil file, or an SVG, DXF, Gmsh, GeoJSON or WKT file. */
export async function readGeometry(content: FileContent, options?: ReadOptions): Promise<Geometry> {
  const { parseGeometry } = await import("./geometry.ts");
  return parseGeometry(content, options);
}

/** The points of a file's one outline, for `{ type: "points", points }`. */
export async function readOutline(
  content: FileContent,
  options?: ReadOptions,
): Promise<[number, number][]> {
  const { parseOutline } = await import("./geometry.ts");
  return parseOutline(content, options);
}

/** The points of a list of receivers, for `nearField`. No row is dropped. */
export async function readReceivers(
  content: FileContent,
  options?: Omit<ReadOptions, "layers">,
): Promise<{ x: number[]; y: number[] }> {
  const { parseReceivers } = await import("./geometry.ts");
  return parseReceivers(content, options);
}

/** The problem in a problem file or in a saved solution. */
export async function readProblem(content: FileContent): Promise<CheckedProblem> {
  const { parseProblem } = await import("./json.ts");
  return checkProblem(await parseProblem(content));
}
