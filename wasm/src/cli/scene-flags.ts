// What `solve`, `sweep` and `pulse` share: any scene, its method, and points to look at.
import type { Command } from "commander";
import { methods, readGeometry, readReceivers } from "../index.ts";
import { readInput } from "./files.ts";
import {
  addShapeFlags,
  badFlags,
  type Description,
  given,
  readDescription,
  type ShapeFlags,
  withShapeFlags,
} from "./problem-flags.ts";
import { ground, material, sources } from "./scene-values.ts";
import { warn } from "./terminal.ts";
import { type Grid, number } from "./values.ts";

export interface SceneFlags extends ShapeFlags {
  geometry?: string;
  material?: unknown;
  source?: unknown[];
  ground?: unknown;
  speed?: number;
  method?: string;
  nearField?: Grid | string;
}

export interface WavenumberFlags {
  k?: number;
  frequency?: number;
}

export function addSceneFlags(command: Command): Command {
  return addShapeFlags(command)
    .option("--geometry <file>", "every outline of a drawing or a table, with its corners")
    .option("--material <value>", "soft, hard, impedance=4+3i or index=1.5,density=2", material)
    .option(
      "--source <value>",
      "X,Y for a point source, X,Y,dipole=DEGREES, or plane=DEGREES; may repeat",
      sources,
    )
    .option("--ground <value>", "soft or hard, as in hard,y=-1; or none", ground)
    .option("--speed <number>", "the wave's speed, with --frequency", number);
}

export function addWavenumberFlags(command: Command): Command {
  return command
    .option("-k, --k <number>", "wavenumber, in the inverse of the length unit", number)
    .option("--frequency <number>", "with --speed, in place of --k", number);
}

export function addMethodFlag(command: Command): Command {
  return command
    .optionsGroup("Method:")
    .option("--method <name>", `${methods.join(", ")} (default: auto)`);
}

async function withGeometry(base: Description, flags: SceneFlags): Promise<Description> {
  const { geometry: file, columns, layers } = flags;
  if (file === undefined) return base;
  const other = Object.keys(given({ ...flags })).find((flag) =>
    ["shape", "points", "path", "radius", "a", "b", "corners"].includes(flag),
  );
  if (other) throw badFlags("shape", `--geometry and --${other} both give a shape. Keep one.`);
  const read = (bytes: Uint8Array) => readGeometry(bytes, { columns, layers });
  const { obstacles, warnings, unit } = await readInput(file, read);
  warn(warnings);
  if (unit !== undefined && unit !== "m" && (flags.speed ?? base.speed) !== undefined) {
    warn([`The unit of ${file} is ${unit}, so the speed and all places are in ${unit} too.`]);
  }
  return given({ ...base, shape: undefined, obstacles });
}

/** A flag also takes the place of the file's keys that stand for the same thing. */
export async function sceneOf(
  file: string | undefined,
  flags: SceneFlags,
  { k, frequency }: WavenumberFlags = {},
): Promise<Description> {
  const { material, source: sources, ground, speed, method } = flags;
  const base = await withGeometry(await readDescription(file, flags), flags);
  if (k !== undefined) Object.assign(base, { frequency: undefined, speed: undefined });
  if (frequency !== undefined) base.k = undefined;
  if (sources !== undefined) base.incidenceDeg = undefined;
  const changes = given({ material, sources, ground, speed, method, k, frequency });
  const scene = { ...(await withShapeFlags(base, flags)), ...changes };
  return given({ ...scene, ...(ground === "none" && { ground: undefined }) });
}

export async function receiversOf({ nearField }: SceneFlags): Promise<Grid | undefined> {
  if (typeof nearField !== "string") return nearField;
  const onWarning = (text: string): void => warn([`${nearField}: ${text}`]);
  const { x, y } = await readInput(nearField, (bytes) => readReceivers(bytes, { onWarning }));
  return { x: Float64Array.from(x), y: Float64Array.from(y) };
}
