import type { CheckedProblem } from "../types/problem.ts";
import type { Obstacle } from "../types/scene.ts";
import { checkProblem } from "../validation/problem-schema.ts";
import type { FileContent } from "./decode.ts";

export type { FileContent };

export interface ReadOptions {
  /**
   * For tables: the columns of x and y, by their names or counted from 1. For an outline, three are
   * x and two surfaces, and four are x and y of each surface.
   */
  columns?: readonly (string | number)[];
  /** For drawings: the only layers, groups or features to read. */
  layers?: readonly string[];
  /** Hears each guess that the reading rests on, and all that was dropped or joined. */
  onWarning?: (warning: string) => void;
}

export interface Geometry {
  /** One for each outline, ready for a problem. A hole has the material `{ index: 1 }`. */
  obstacles: Obstacle[];
  warnings: string[];
  /** The unit of length that the file declares, such as "mm". Nothing is converted. */
  unit?: string;
}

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
