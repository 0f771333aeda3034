import type { Command } from "commander";
import {
  boundary,
  checkProblem,
  farField,
  measureError,
  methods,
  nearField,
  type Problem,
  readOutline,
  type Solution,
  solve,
  surfaceCurrent,
  tune,
} from "../index.ts";
import { prepareOutput, readInput } from "./files.ts";
import {
  addOutputFlags,
  type Columns,
  csvChunks,
  jsonChunks,
  type OutputFlags,
  wantsCsv,
} from "./formats.ts";
import {
  addShapeFlags,
  addSpaceFlags,
  badFlags,
  given,
  readDescription,
  type ShapeFlags,
  type SpaceFlags,
  spaceKeys,
  withShapeFlags,
} from "./problem-flags.ts";
import { callOptions, exitStatus, tell } from "./terminal.ts";
import { type Grid, gridOrFile, number, numbers, samples } from "./values.ts";

/** Where to evaluate the solution. */
interface Requests {
  current?: Float64Array;
  farField?: Float64Array;
  nearField?: Grid;
}

interface Flags extends ShapeFlags, SpaceFlags, OutputFlags, Omit<Requests, "nearField"> {
  k?: number;
  method?: string;
  tolerance?: number;
  degree?: number[];
  tune?: boolean;
  nearField?: Grid | string;
  measureError?: boolean;
}

async function problemOf(file: string | undefined, flags: Flags): Promise<Problem> {
  const base = await withShapeFlags(await readDescription(file, flags), flags);
  const { k, method, tolerance } = flags;
  const degree = flags.degree?.length === 1 ? flags.degree[0] : flags.degree;
  return checkProblem({ ...base, ...given({ k, method, tolerance, degree }), ...spaceKeys(flags) });
}

async function gridOf(request?: Grid | string): Promise<Grid | undefined> {
  if (typeof request !== "string") return request;
  const points = await readInput(request, readOutline);
  const column = (axis: 0 | 1) => Float64Array.from(points, (point) => point[axis]);
  return { x: column(0), y: column(1) };
}

async function requestsOf(flags: Flags): Promise<Requests> {
  const { current, farField } = flags;
  const requests = { current, farField, nearField: await gridOf(flags.nearField) };
  const count = Object.keys(given(requests)).length;
  if (!wantsCsv(flags) || count === 1) return requests;
  if (count === 0) return { farField: samples(360)("360") };
  throw badFlags(
    "format",
    "A CSV file holds one table. Keep one of --current, --far-field and --near-field, or use --format json.",
  );
}

async function evaluate(solution: Solution, requests: Requests): Promise<Record<string, Columns>> {
  const { current: t, farField: anglesDeg, nearField: grid } = requests;
  const tables: Record<string, Columns> = {};
  if (t) {
    const { x, y } = await boundary(solution, t, callOptions);
    tables.surfaceCurrent = { t, x, y, ...(await surfaceCurrent(solution, t, callOptions)) };
  }
  if (anglesDeg) {
    const { re, im, scatteringWidth } = await farField(solution, anglesDeg, callOptions);
    tables.farField = { anglesDeg, re, im, scatteringWidth };
  }
  if (grid) tables.nearField = { ...grid, ...(await nearField(solution, grid, callOptions)) };
  return tables;
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  const problem = await problemOf(file, flags);
  const requests = await requestsOf(flags);
  const write = await prepareOutput(flags.output);

  const tuned = flags.tune ? (await tune(problem, callOptions)).problem : problem;
  const solution = await solve(tuned, callOptions);
  for (const warning of solution.warnings) tell(`warning: ${warning}`);
  const measuredError = flags.measureError ? await measureError(solution, callOptions) : undefined;
  const tables = await evaluate(solution, requests);

  if (wantsCsv(flags)) {
    if (measuredError) tell(`measured error: ${JSON.stringify(measuredError)}`);
    await write(csvChunks(Object.values(tables)[0], flags.header));
  } else {
    await write(jsonChunks({ ...solution, measuredError, ...tables }));
  }
  if (!solution.converged) process.exitCode = exitStatus.notConverged;
}

const examples = `
<samples> is a count of equal steps all round (360), a range FROM:TO:COUNT
(0:180:19) or a list (0,90,180; one value is written 180,).

Examples:
  penumbra solve problem.json
  penumbra solve --shape ellipse --a 2 --b 1 --k 400 --far-field 360 --format csv
  penumbra solve --points outline.csv --k 100 --near-field -4:4:81,-3:3:61 -o u.csv`;

export function addSolve(program: Command): void {
  const command = program
    .command("solve")
    .description("solve one problem, and evaluate its current and fields")
    .argument("[file]", "a problem in JSON, which flags override; - is standard input");
  addShapeFlags(command)
    .option("-k, --k <number>", "wavenumber, in the inverse of the length unit", number)
    .optionsGroup("Method:")
    .option("--method <name>", `${methods.join(", ")} (default: auto)`)
    .option("--tolerance <number>", "bound on the relative error (default: 1e-6)", number)
    .option("--degree <list>", "one degree, or one for each interval", numbers);
  addSpaceFlags(command)
    .optionsGroup("Results:")
    .option("--current <samples>", "the current at curve parameters t", samples(2 * Math.PI))
    .option("--far-field <samples>", "the far field at angles in degrees", samples(360))
    .option(
      "--near-field <where>",
      "the total field at X,Y (each a number or a range) or at a file's points",
      gridOrFile,
    )
    .option("--measure-error", "measure the error against a reference solution");
  addOutputFlags(command).addHelpText("after", examples).action(run);
}
