import type { Command } from "commander";
import { csvChunks, type Table } from "../csv.ts";
import {
  boundary,
  checkProblem,
  crossSections,
  farField,
  measureError,
  nearField,
  type Problem,
  receiverReadings,
  type Solution,
  solve,
  surfaceCurrent,
  surfaceField,
  tune,
} from "../index.ts";
import { prepareOutput } from "./files.ts";
import { addOutputFlags, jsonChunks, type OutputFlags, wantsCsv } from "./formats.ts";
import { addSpaceFlags, badFlags, given, type SpaceFlags, spaceKeys } from "./problem-flags.ts";
import {
  addMethodFlag,
  addSceneFlags,
  addWavenumberFlags,
  receiversOf,
  type SceneFlags,
  sceneOf,
  type WavenumberFlags,
} from "./scene-flags.ts";
import { callOptions, exitStatus, tell, warn } from "./terminal.ts";
import { type Grid, gridOrFile, number, numbers, samples } from "./values.ts";

/** Where to evaluate the solution. */
interface Requests {
  current?: Float64Array;
  surfaceField?: Float64Array;
  farField?: Float64Array;
  nearField?: Grid;
}

interface Flags
  extends SceneFlags,
    WavenumberFlags,
    SpaceFlags,
    OutputFlags,
    Omit<Requests, "nearField"> {
  tolerance?: number;
  degree?: number[];
  tune?: boolean;
  obstacle?: number;
  insertionLoss?: boolean;
  crossSections?: boolean;
  measureError?: boolean;
}

async function problemOf(file: string | undefined, flags: Flags): Promise<Problem> {
  const base = await sceneOf(file, flags, flags);
  const degree = flags.degree?.length === 1 ? flags.degree[0] : flags.degree;
  const settings = { ...given({ tolerance: flags.tolerance, degree }), ...spaceKeys(flags) };
  return checkProblem({ ...base, ...settings });
}

async function requestsOf(flags: Flags): Promise<Requests> {
  const { current, surfaceField, farField } = flags;
  const requests = { current, surfaceField, farField, nearField: await receiversOf(flags) };
  if (flags.insertionLoss && !requests.nearField) {
    throw badFlags("x", "--insertion-loss needs receivers. Add some, such as --near-field 3,0.");
  }
  const count = Object.keys(given(requests)).length;
  if (!wantsCsv(flags) || count === 1) return requests;
  if (count === 0) return { farField: samples(360)("360") };
  throw badFlags(
    "format",
    "A CSV file holds one table. Keep one of --current, --surface-field, --far-field and --near-field, or use --format json.",
  );
}

async function evaluate(
  solution: Solution,
  { current, surfaceField: field, farField: anglesDeg, nearField: grid }: Requests,
  { obstacle, insertionLoss }: Flags,
): Promise<Record<string, Table>> {
  const along = async (t: Float64Array, values: typeof surfaceField): Promise<Table> => {
    const options = { ...callOptions, obstacle };
    const { x, y } = await boundary(solution, t, options);
    return { t, x, y, ...(await values(solution, t, options)) };
  };
  const tables: Record<string, Table> = {};
  if (current) tables.surfaceCurrent = await along(current, surfaceCurrent);
  if (field) tables.surfaceField = await along(field, surfaceField);
  if (anglesDeg) {
    const { re, im, scatteringWidth } = await farField(solution, anglesDeg, callOptions);
    tables.farField = { anglesDeg, re, im, scatteringWidth };
  }
  if (grid) {
    const values = insertionLoss ? receiverReadings : nearField;
    tables.nearField = { ...grid, ...(await values(solution, grid, callOptions)) };
  }
  return tables;
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  const problem = await problemOf(file, flags);
  const requests = await requestsOf(flags);
  const write = await prepareOutput(flags.output);
  // Before the solve, which a wrong number would waste.
  const { obstacle } = flags;
  if (obstacle !== undefined) await boundary(problem, [], { ...callOptions, obstacle });

  const tuned = flags.tune ? (await tune(problem, callOptions)).problem : problem;
  const solution = await solve(tuned, callOptions);
  warn(solution.warnings);
  const measuredError = flags.measureError ? await measureError(solution, callOptions) : undefined;
  const sections = flags.crossSections ? await crossSections(solution, callOptions) : undefined;
  warn(sections?.warnings ?? []);
  const tables = await evaluate(solution, requests, flags);

  if (wantsCsv(flags)) {
    if (measuredError) tell(`measured error: ${JSON.stringify(measuredError)}`);
    if (sections) tell(`cross-sections: ${JSON.stringify(sections)}`);
    await write(csvChunks(Object.values(tables)[0], flags.header));
  } else {
    await write(jsonChunks({ ...solution, measuredError, crossSections: sections, ...tables }));
  }
  if (!solution.converged) process.exitCode = exitStatus.notConverged;
}

const examples = `
<samples> is a count of equal steps all round (360), a range FROM:TO:COUNT
(0:180:19) or a list (0,90,180; one value is written 180,).

Examples:
  penumbra solve problem.json
  penumbra solve --shape ellipse --a 2 --b 1 --k 400 --far-field 360 --format csv
  penumbra solve --points outline.csv --k 100 --near-field -4:4:81,-3:3:61 -o u.csv
  penumbra solve --path 'M 0 0 V 3' --material hard --ground hard --source -5,0.5 \\
    --frequency 500 --speed 343 --near-field 10,1.5 --insertion-loss --format csv`;

export function addSolve(program: Command): void {
  const command = program
    .command("solve")
    .description("solve one problem, and evaluate its boundary values and fields")
    .argument("[file]", "a problem in JSON, which flags override; - is standard input");
  addMethodFlag(addWavenumberFlags(addSceneFlags(command)))
    .option("--tolerance <number>", "bound on the relative error (default: 1e-6)", number)
    .option("--degree <list>", "one degree, or one for each interval", numbers);
  addSpaceFlags(command)
    .optionsGroup("Results:")
    .option("--current <samples>", "the current at curve parameters t", samples(2 * Math.PI))
    .option("--surface-field <samples>", "the field at curve parameters t", samples(2 * Math.PI))
    .option("--obstacle <index>", "whose boundary those are on, from 0 (default: 0)", number)
    .option("--far-field <samples>", "the far field at angles in degrees", samples(360))
    .option(
      "--near-field <where>",
      "the total field at X,Y (each a number or a range) or at a file's points",
      gridOrFile,
    )
    .option("--insertion-loss", "add level, phase, insertion loss and their error to --near-field")
    .option("--cross-sections", "scattering, absorption and extinction, in one plane wave")
    .option("--measure-error", "measure the error against a reference solution");
  addOutputFlags(command).addHelpText("after", examples).action(run);
}
