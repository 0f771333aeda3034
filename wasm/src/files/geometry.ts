import * as v from "valibot";
import type { Geometry } from "../types/files.ts";
import type { Obstacle } from "../types/scene.ts";
import { show } from "../validation/messages.ts";
import { filledList, isRecord, keys, parse, whole } from "../validation/schema.ts";
import { decode, type FileContent, fileError } from "./decode.ts";
import { ambiguous, type Curve, Drawing, some } from "./drawing/drawing.ts";
import { obstacleOf, samplesOf } from "./drawing/obstacles.ts";
import type { Point } from "./drawing/plane.ts";
import { projectionOf } from "./drawing/space.ts";
import { tidy } from "./drawing/tidy.ts";
import { isGeoJson, jsonIn, readerOf } from "./formats.ts";
import { assemble, type Run } from "./tables/assemble.ts";
import { listsIn } from "./tables/lists.ts";
import { addRuns, readRuns } from "./tables/outlines.ts";
import { readReceiverTable } from "./tables/receivers.ts";

function optionsSchema(mostColumns: number) {
  const wanted = `a list of ${mostColumns === 2 ? "2" : "2 to 4"} names or numbers, as in ["x", "z"] or [2, 3]`;
  const column = v.union([v.string(), whole(1, 1000)], "a name, or a number from 1");
  const columns = v.pipe(
    v.array(column, wanted),
    v.minLength(2, wanted),
    v.maxLength(mostColumns, wanted),
  );
  return keys({
    columns: v.optional(columns),
    layers: v.optional(filledList(v.string("a name"), "a list of names")),
    onWarning: v.optional(v.function("a function")),
  });
}

type Options = v.InferOutput<ReturnType<typeof optionsSchema>>;

/** Checks the options, and passes on the warnings of a reading that succeeds. */
async function reading<Result>(
  content: FileContent,
  given: unknown,
  mostColumns: number,
  read: (text: string, options: Options, drawing: Drawing) => Promise<Result>,
): Promise<Result> {
  // As in `files.map(readGeometry)`.
  const isAbsent = given === undefined || typeof given === "number";
  const options = parse(optionsSchema(mostColumns), isAbsent ? {} : given, "", "options");
  const drawing = new Drawing();
  const result = await read(await decode(content), options, drawing);
  for (const warning of drawing.warnings) options.onWarning?.(warning);
  return result;
}

/** Reads a drawing's curves into `drawing`, or else gives the runs of a table or a list. */
async function readAny(
  text: string,
  json: unknown[] | undefined,
  { columns, layers }: Options,
  drawing: Drawing,
): Promise<Run[] | undefined> {
  const read = json ? undefined : await readerOf(text);
  const isMap = json?.some(isGeoJson);
  if (columns && (read || json))
    drawing.note("`columns` was not used, because the file is no table.");
  if (read) read(text, drawing);
  else if (json && isMap) (await import("./gis/geojson.ts")).readGeoJson(json, drawing);
  if (read || isMap) return undefined;

  if (layers) drawing.note("`layers` was not used, because the file is no drawing.");
  if (!json) return readRuns(text, columns, drawing);
  const lists = listsIn(json.length === 1 ? json[0] : json);
  const project = projectionOf(lists.flat(), "list of points", drawing);
  const blocks = lists.map((list, i) => ({
    points: list.map(project),
    name: `list ${i + 1}`,
    after: "mark" as const,
  }));
  return assemble(blocks, [], drawing);
}

/** The curves on the layers that were asked for, less those that the file itself sets aside. */
function chosenCurves(drawing: Drawing, layers: string[] | undefined): Curve[] {
  const known = new Set(drawing.curves.flatMap((curve) => curve.layers));
  const lowered = new Set([...known].map((name) => name.toLowerCase()));
  const stranger = layers?.find((name) => !lowered.has(name.toLowerCase()));
  if (stranger !== undefined) {
    const choices = known.size > 0 ? `It has ${some([...known].map(show), 20)}` : "It names none";
    throw ambiguous(
      "layers",
      `layers holds ${show(stranger)}, but the file has no curves on such a layer. ${choices}.`,
    );
  }
  const wanted = new Set(layers?.map((name) => name.toLowerCase()));
  const isWanted = (name?: string): boolean => name !== undefined && wanted.has(name.toLowerCase());
  const offered = layers
    ? drawing.curves.filter((curve) => curve.layers.some(isWanted))
    : drawing.curves;
  const plain = offered.filter(({ aside }) => !aside || isWanted(aside.layer));
  const kept = new Set(plain.length > 0 ? plain : offered.filter(({ aside }) => aside?.isGuess));
  for (const curve of offered) {
    const { aside, name } = curve;
    if (!aside || kept.has(curve)) continue;
    if (aside.layer) drawing.guess("layers", aside.reason, show(aside.layer));
    else drawing.note(aside.reason, name);
  }
  return [...kept];
}

function sceneOf(drawing: Drawing, layers?: string[]): Curve[] {
  const curves = chosenCurves(drawing, layers);
  if (layers) drawing.isSheet = false;
  const scene = curves.length > 0 ? tidy(curves, drawing) : [];
  if (scene.length > 0) return scene;
  const reasons = drawing.warnings.slice(0, 4).map((warning) => ` ${warning}`);
  throw fileError(
    `The file holds no outline.${reasons.join("")} Draw the obstacles with lines, arcs or curves.`,
    { related: drawing.choice && [drawing.choice] },
  );
}

/** The obstacles of a problem file, or of a saved solution. */
async function obstaclesIn(json: unknown[] | undefined): Promise<Obstacle[] | undefined> {
  const problem = isRecord(json?.[0]) && isRecord(json[0].problem) ? json[0].problem : json?.[0];
  if (!isRecord(problem) || !(problem.obstacles || isRecord(problem.shape))) return undefined;
  const { checkProblem } = await import("../validation/problem-schema.ts");
  const { obstacles = [{ shape: problem.shape }] } = problem;
  return checkProblem({ obstacles, k: 1 }).obstacles as Obstacle[];
}

export function parseGeometry(content: FileContent, given: unknown): Promise<Geometry> {
  return reading(content, given, 4, async (text, options, drawing) => {
    const json = await jsonIn(text);
    const stored = await obstaclesIn(json);
    if (stored) return { obstacles: stored, warnings: [] };
    const runs = await readAny(text, json, options, drawing);
    if (runs) addRuns(runs, drawing);
    const obstacles = sceneOf(drawing, runs ? undefined : options.layers).map(obstacleOf);
    const { warnings, unit, choice } = drawing;
    return { obstacles, warnings, ...(unit && { unit }), ...(choice && { choice }) };
  });
}

export function parseOutline(content: FileContent, given: unknown): Promise<Point[]> {
  return reading(content, given, 4, async (text, options, drawing) => {
    const runs = await readAny(text, await jsonIn(text), options, drawing);
    // The fit judges a table's points, so that it can count them in its messages.
    if (runs?.length === 1) return runs[0].points;
    const curves = runs ? [] : sceneOf(drawing, options.layers);
    if (curves.length === 1 && curves[0].closed) return samplesOf(curves[0]);
    const names = (runs ?? curves).map(({ name }) => name);
    const found = names.length === 1 ? "an open curve" : `${names.length} outlines or curves`;
    throw fileError(
      `The file holds ${found}, and not one closed outline: ${some(names)}. Read it with readGeometry (--geometry).`,
    );
  });
}

export function parseReceivers(
  content: FileContent,
  given: unknown,
): Promise<{ x: number[]; y: number[] }> {
  return reading(content, given, 2, async (text, { columns }, drawing) => {
    const json = await jsonIn(text);
    if (json ? json.some(isGeoJson) : await readerOf(text)) {
      throw fileError(
        "The file is a drawing or a map. Give the receivers as a table, one a line, as x,y.",
      );
    }
    const listed = json && listsIn(json.length === 1 ? json[0] : json).flat();
    if (listed?.some((position) => position[2] !== listed[0][2]))
      drawing.note("z varies, and was left out.");
    const points = listed ?? readReceiverTable(text, columns, drawing);
    return { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
  });
}
