import type { Command } from "commander";
import { csvChunks } from "../csv.ts";
import { checkProblem, pulse } from "../index.ts";
import { prepareOutput } from "./files.ts";
import { addOutputFlags, jsonChunks, type OutputFlags, wantsCsv } from "./formats.ts";
import { badFlags } from "./problem-flags.ts";
import {
  addMethodFlag,
  addSceneFlags,
  addWavenumberFlags,
  receiversOf,
  type SceneFlags,
  sceneOf,
  type WavenumberFlags,
} from "./scene-flags.ts";
import { callOptions, exitStatus, warn } from "./terminal.ts";
import { gridOrFile, number, series } from "./values.ts";

interface Flags extends SceneFlags, WavenumberFlags, OutputFlags {
  times?: Float64Array;
  cycles?: number;
  tolerance?: number;
  maxSolves?: number;
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  const problem = checkProblem(await sceneOf(file, flags, flags));
  const points = await receiversOf(flags);
  const { times, cycles, tolerance, maxSolves } = flags;
  if (!points) throw badFlags("x", "No receiver is given. Add one, such as --near-field 3,0.");
  if (!times) throw badFlags("times", "No times are given. Add some, such as --times 0:10:201.");
  const write = await prepareOutput(flags.output);

  const request = { ...points, times, cycles, tolerance, maxSolves };
  const { values, ...accuracy } = await pulse(problem, request, callOptions);
  warn(accuracy.warnings);
  if (wantsCsv(flags)) {
    const traces = Object.fromEntries(values.map((trace, i) => [`u${i}`, trace]));
    await write(csvChunks({ time: times, ...traces }, flags.header));
  } else {
    await write(jsonChunks({ ...accuracy, ...points, times, values }));
  }
  if (!accuracy.converged) process.exitCode = exitStatus.notConverged;
}

const examples = `
Examples:
  penumbra pulse barrier.json --near-field 10,1.5 --times 0.03:0.07:801 -o trace.csv
  penumbra pulse --shape circle --material hard --k 8 --near-field "-3,0;2,0.5" --times -5:10:151`;

export function addPulse(program: Command): void {
  const command = program
    .command("pulse")
    .description("the field in time at receivers, when each source sends a short pulse")
    .argument("[file]", "a problem in JSON, which flags override; - is standard input");
  addMethodFlag(addWavenumberFlags(addSceneFlags(command)))
    .optionsGroup("Pulse:")
    .option("--near-field <where>", "the receivers: X,Y or a file's points", gridOrFile)
    .option("--times <series>", "a list, or FROM:TO:COUNT", series)
    .option("--cycles <number>", "the pulse's length (default: 3)", number)
    .option("--tolerance <number>", "bound on the error, over the peak (default: 1e-3)", number)
    .option(
      "--max-solves <count>",
      "when to give up on a scene that rings (default: 2000)",
      number,
    );
  addOutputFlags(command).addHelpText("after", examples).action(run);
}
