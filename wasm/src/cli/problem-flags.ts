// What the subcommands share: a description from a file, with flags laid over it.
import type { Command } from "commander";
import { PenumbraError } from "../errors.ts";
import { readOutline } from "../files/index.ts";
import { parseProblem } from "../files/json.ts";
import { refuse } from "../validation/messages.ts";
import { isRecord } from "../validation/schema.ts";
import { readInput } from "./files.ts";
import { warn } from "./terminal.ts";
import { json, number, words } from "./values.ts";

export type Description = Record<string, unknown>;

export interface ShapeFlags {
  shape?: string;
  radius?: number;
  a?: number;
  b?: number;
  points?: string;
  corners?: string;
  path?: string;
  columns?: [string, string];
  layers?: string[];
  incidence?: number;
}

export interface SpaceFlags {
  intervals?: number;
  levels?: number;
  parameters?: unknown;
  equation?: string;
  quadrature?: string;
}

export function addShapeFlags(command: Command): Command {
  return command
    .optionsGroup("Obstacle and wave:")
    .option("--shape <name>", "circle, ellipse or kite; with --points, polygon or polyline")
    .option("--radius <length>", "the circle's radius (default: 1)", number)
    .option("--a <length>", "the ellipse's semi-axis along x", number)
    .option("--b <length>", "the ellipse's semi-axis along y", number)
    .option("--points <file>", "an outline of x, y rows; - is standard input")
    .option("--corners <what>", "round or keep, for --points (default: round)")
    .option("--path <data>", "SVG path data, with y upward, such as 'M 0 0 V 3'")
    .option("--columns <x,y>", "a table's two columns, by name or counted from 1", words)
    .option("--layers <list>", "the layers of a drawing to read", words)
    .option("--incidence <degrees>", "direction of travel, from +x (default: 0)", number);
}

export function addSpaceFlags(command: Command): Command {
  return command
    .option("--intervals <J>", "6, 7 or 8, for the -cov spaces (default: 6)", number)
    .option("--levels <m>", "4m intervals, for algebraic and trig (default: 2)", number)
    .option("--parameters <json>", "the space's xi, zeta, epsilon or overlap", json)
    .option("--equation <name>", "cfie or star (default: cfie)")
    .option("--quadrature <name>", "levin or trapezoidal")
    .option("--tune", "optimise the parameters of the paper's spaces first");
}

export function given(entries: Description): Description {
  return Object.fromEntries(Object.entries(entries).filter(([, value]) => value !== undefined));
}

export function spaceKeys(flags: SpaceFlags | Description): Description {
  const { intervals, levels, parameters, equation, quadrature } = flags;
  return given({ intervals, levels, parameters, equation, quadrature });
}

export function badFlags(field: string, message: string): PenumbraError {
  return new PenumbraError("invalid-input", field, message);
}

const noShape =
  "No shape is given. Name a problem file, or use --shape, --points, --path or --geometry. See --help.";

/** Standard input serves when nothing else gives a shape and no one is typing at it. */
export async function readDescription(
  file: string | undefined,
  flags: ShapeFlags & { geometry?: string },
): Promise<Description> {
  const drawing = flags.points ?? flags.geometry;
  if (drawing === undefined && (flags.columns || flags.layers)) {
    throw badFlags(
      "file",
      "--columns and --layers choose from the file of --points or --geometry. Name one.",
    );
  }
  if (file === undefined && (flags.shape || flags.path || drawing)) return {};
  if (file === undefined && process.stdin.isTTY) throw badFlags("shape", noShape);
  if (file === "-" && drawing === "-") {
    throw badFlags(
      "file",
      "The problem and its shape both name standard input. Put one in a file.",
    );
  }
  const description = await readInput(file ?? "-", async (bytes) =>
    file === undefined && bytes.length === 0 ? undefined : parseProblem(bytes),
  );
  if (description === undefined) throw badFlags("shape", noShape);
  if (!isRecord(description)) throw refuse("problem", description, "an object with shape and k");
  return description;
}

async function shapeOf(base: unknown, flags: ShapeFlags): Promise<unknown> {
  const { shape: type, radius, a, b, corners, path: d, columns, layers } = flags;
  const details = given({ radius, a, b, corners, d });
  if (flags.points !== undefined) {
    if (d !== undefined || ![undefined, "points", "polygon", "polyline"].includes(type)) {
      const other = d === undefined ? `--shape ${type}` : "--path";
      throw badFlags("shape", `${other} and --points both give a shape. Keep one.`);
    }
    const onWarning = (text: string): void => warn([text]);
    const read = (bytes: Uint8Array) => readOutline(bytes, { columns, layers, onWarning });
    return { type: type ?? "points", points: await readInput(flags.points, read), ...details };
  }
  const named = type ?? (d === undefined ? undefined : "path");
  if (named === undefined && !isRecord(base)) {
    const [flag] = Object.keys(details);
    if (flag === undefined) return base;
    throw badFlags(
      "shape",
      `--${flag} changes a shape, but the problem has no single one. Add --shape.`,
    );
  }
  const keepsBase = isRecord(base) && (named ?? base.type) === base.type;
  return { ...(keepsBase ? base : { type: named }), ...details };
}

/** A shape takes the place of the file's `obstacles`, and an incidence that of its `sources`. */
export async function withShapeFlags(base: Description, flags: ShapeFlags): Promise<Description> {
  const shape = await shapeOf(base.shape, flags);
  const { incidence: incidenceDeg } = flags;
  return given({
    ...base,
    ...(shape !== undefined && { shape }),
    ...(shape !== undefined && base.shape === undefined && { obstacles: undefined }),
    ...(incidenceDeg !== undefined && { incidenceDeg, sources: undefined }),
  });
}
