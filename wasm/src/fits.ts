import { runBatch } from "./batch.ts";
import { errorOf, PenumbraError } from "./errors.ts";
import type { Fits } from "./packed/geometry.ts";
import type { FitNote } from "./pool/operations.ts";
import { run } from "./pool/shared.ts";
import { obstaclesOf } from "./scene.ts";
import type { CallOptions, ProblemKeys, Shape } from "./types/problem.ts";
import type { OutlineFit } from "./types/solution.ts";
import { plainCopy } from "./validation/schema.ts";

/** The latest fits by the JSON of their shapes, oldest first. Nothing that users hold is in it. */
const recent = new Map<string, OutlineFit>();
const mostCharacters = 2 ** 24;
let characters = 0;

function remember(key: string, fit: OutlineFit): void {
  if (!recent.delete(key)) characters += key.length;
  recent.set(key, fit);
  for (const oldest of recent.keys()) {
    if (characters <= mostCharacters || oldest === key) break;
    recent.delete(oldest);
    characters -= oldest.length;
  }
}

async function fitShape(
  { points, corners = "round" }: Extract<Shape, { type: "points" }>,
  options: CallOptions,
): Promise<OutlineFit> {
  const x = Float64Array.from(points, (point) => point[0]);
  const y = Float64Array.from(points, (point) => point[1]);
  // The copy turns −0 into the 0 that JSON would make of it.
  return plainCopy(await run("fit", { x, y, corners }, options), "") as OutlineFit;
}

/** The error of a shape, under the key of its obstacle and at its place in the scene. */
function ofObstacle(
  { field, path, message, place, ...rest }: PenumbraError,
  index: number,
  { at, rotateDeg, scale }: ReturnType<typeof obstaclesOf>[number],
): PenumbraError {
  const turn = (rotateDeg * Math.PI) / 180;
  const [cos, sin] = [scale * Math.cos(turn), scale * Math.sin(turn)];
  return errorOf({
    ...rest,
    field: `obstacles.${field}`,
    path: ["obstacles", index, ...path],
    message: `obstacles[${index}].${message}`,
    place: place && [
      at[0] + cos * place[0] - sin * place[1],
      at[1] + sin * place[0] + cos * place[1],
    ],
  });
}

/** Fits each `points` shape of a checked problem, unless an equal one was fitted lately. */
export async function fitsOf(problem: ProblemKeys, options: CallOptions): Promise<Fits> {
  const shapes = obstaclesOf(problem).map(({ shape }) => shape);
  const keys = shapes.map((shape) => (shape.type === "points" ? JSON.stringify(shape) : ""));
  const found = new Map(keys.map((key) => [key, recent.get(key)]));
  const fitOne = async (key: string, call: CallOptions): Promise<void> => {
    const index = keys.indexOf(key);
    const fit = await fitShape(JSON.parse(key), call).catch((error) => {
      if (!problem.obstacles || !(error instanceof PenumbraError) || !error.field) throw error;
      throw ofObstacle(error, index, obstaclesOf(problem)[index]);
    });
    found.set(key, fit);
  };
  const missing = [...found.keys()].filter((key) => key && !found.get(key));
  if (missing.length > 0) await runBatch("fitting", missing, fitOne, options);
  for (const [key, fit] of found) if (fit) remember(key, fit);
  return keys.map((key) => found.get(key));
}

/** Obstacles that share a fit and a scale share its warnings, which are then given once. */
export function fitNotes(problem: ProblemKeys, fits: Fits): FitNote[] {
  const groups = new Map<string, Omit<FitNote, "label"> & { indices: number[] }>();
  for (const [index, fit] of fits.entries()) {
    if (!fit) continue;
    const maxDistance = fit.maxDistance * (problem.obstacles?.[index].scale ?? 1);
    const key = `${maxDistance} ${fit.warnings}`;
    const group = groups.get(key) ?? { maxDistance, warnings: fit.warnings, indices: [] };
    groups.set(key, group);
    group.indices.push(index);
  }
  return Array.from(groups.values(), ({ indices, ...note }) => {
    const others = indices.length > 1 ? ` and ${indices.length - 1} more like it` : "";
    return { ...note, label: problem.obstacles ? `obstacles[${indices[0]}]${others}: ` : "" };
  });
}

/** The keys under which a solution or a description holds the fits, as copies. */
export function storedFits(
  problem: ProblemKeys,
  fits: Fits,
): { fit?: OutlineFit; fits?: (OutlineFit | null)[] } {
  if (!fits.some(Boolean)) return {};
  const copies = fits.map((fit) => (fit ? (plainCopy(fit, "") as OutlineFit) : null));
  return problem.obstacles ? { fits: copies } : { fit: copies[0] as OutlineFit };
}
