import type { Obstacle } from "./scene.ts";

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
  /** The option that would overrule a guess which the warnings name. */
  choice?: "columns" | "layers";
}
