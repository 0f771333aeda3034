// What `solve` and `study` share: a description from a file, with flags laid over it.
import type { Command } from "commander";
import { PenumbraError } from "../errors.ts";
import { readOutline } from "../files/index.ts";
import { parseProblem } from "../files/json.ts";
import { refuse } from "../validation/messages.ts";
import { isRecord } from "../validation/schema.ts";
import { readInput } from "./files.ts";
import { json, number } from "./values.ts";

export type Description = Record<string, unknown>;

export interface ShapeFlags {
  shape?: string;
  radius?: number;
  a?: number;
  b?: number;
  points?: string;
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
    .option("--shape <name>", "circle, ellipse or kite")
    .option("--radius <length>", "the circle's radius (default: 1)", number)
    .option("--a <length>", "the ellipse's semi-axis along x", number)
    .option("--b <length>", "the ellipse's semi-axis along y", number)
    .option("--points <file>", "an outline of x, y rows; - is standard input")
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

const noShape = "No shape is given. Name a problem file, or use --shape or --points. See --help.";

/** Standard input serves when nothing else gives a shape and no one is typing at it. */
export async function readDescription(
  file: string | undefined,
  flags: ShapeFlags,
): Promise<Description> {
  if (file === undefined && (flags.shape || flags.points)) return {};
  if (file === undefined && process.stdin.isTTY) throw badFlags("shape", noShape);
  if (file === "-" && flags.points === "-") {
    throw badFlags("file", "The problem and --points both name standard input. Put one in a file.");
  }
  const description = await readInput(file ?? "-", async (bytes) =>
    file === undefined && bytes.length === 0 ? undefined : parseProblem(bytes),
  );
  if (description === undefined) throw badFlags("shape", noShape);
  if (!isRecord(description)) throw refuse("problem", description, "an object with shape and k");
  return description;
}

async function shapeOf(base: unknown, flags: ShapeFlags): Promise<unknown> {
  const sizes = given({ radius: flags.radius, a: flags.a, b: flags.b });
  if (flags.points !== undefined) {
    if (flags.shape !== undefined && flags.shape !== "points") {
      throw badFlags("shape", `--shape ${flags.shape} and --points both give a shape. Keep one.`);
    }
    return { type: "points", points: await readInput(flags.points, readOutline), ...sizes };
  }
  if (!isRecord(base) && flags.shape === undefined) return base;
  const keepsBase = isRecord(base) && (flags.shape ?? base.type) === base.type;
  return { ...(keepsBase ? base : { type: flags.shape }), ...sizes };
}

export async function withShapeFlags(base: Description, flags: ShapeFlags): Promise<Description> {
  const shape = await shapeOf(base.shape, flags);
  return { ...base, ...given({ shape, incidenceDeg: flags.incidence }) };
}
