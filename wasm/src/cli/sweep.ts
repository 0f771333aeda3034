import type { Command } from "commander";
import { csvChunks, type Table } from "../csv.ts";
import { errorOf } from "../errors.ts";
import {
  type FrequencyResult,
  type FrequencySweepRequest,
  frequencySweep,
  type RefusedFrequency,
} from "../index.ts";
import { prepareOutput } from "./files.ts";
import { addOutputFlags, jsonChunks, type OutputFlags, wantsCsv } from "./formats.ts";
import { badFlags, given } from "./problem-flags.ts";
import {
  addMethodFlag,
  addSceneFlags,
  receiversOf,
  type SceneFlags,
  sceneOf,
} from "./scene-flags.ts";
import { callOptions, exitStatus, warn } from "./terminal.ts";
import { gridOrFile, number, samples, series } from "./values.ts";

interface Flags extends SceneFlags, OutputFlags {
  k?: Float64Array;
  frequency?: Float64Array;
  tolerance?: number;
  farField?: Float64Array;
}

/** One row for each solve and each of its points or angles. */
function tableOf(results: FrequencyResult[], places: Table): Table {
  const count = Object.values(places)[0].length;
  const table: Record<string, (number | string)[]> = {};
  for (const { k, frequency, farField, nearField, receivers, errorEstimate } of results) {
    const { errorDb, floorDb, ...levels } = receivers;
    const isNear = "x" in places;
    const columns = { ...places, ...(isNear ? { ...nearField, ...levels } : farField) };
    for (let j = 0; j < count; j++) {
      const own = Object.entries(columns).map(([name, column]) => [name, column[j]]);
      const row = {
        k,
        frequency,
        ...Object.fromEntries(own),
        estimatedGlobal: errorEstimate.global,
        ...(isNear && { errorDb: errorDb[j], floorDb: floorDb[j] }),
      };
      for (const [name, cell] of Object.entries(given(row))) {
        table[name] ??= [];
        table[name].push(cell as number);
      }
    }
  }
  return table;
}

/** Each text once, with the first place where it holds. */
function warnOnce(outcomes: (FrequencyResult | RefusedFrequency)[], key: "k" | "frequency"): void {
  const places = new Map<string, (number | undefined)[]>();
  for (const outcome of outcomes) {
    for (const text of outcome.error ? [`left out: ${outcome.error.message}`] : outcome.warnings) {
      places.set(text, [...(places.get(text) ?? []), outcome[key]]);
    }
  }
  for (const [text, [first, ...others]] of places) {
    warn([`${key} = ${first}${others.length > 0 ? ` and ${others.length} more` : ""}: ${text}`]);
  }
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  const { k, frequency, farField: anglesDeg, tolerance } = flags;
  if (!k && !frequency) {
    throw badFlags("k", "Nothing is swept. Give --k or --frequency, such as --k 1:10:19.");
  }
  const problem = { ...(await sceneOf(file, flags)), ...given({ tolerance }) };
  const points = await receiversOf(flags);
  if (wantsCsv(flags) && !points === !anglesDeg) {
    throw badFlags(
      "format",
      "A CSV file holds one table. Give one of --far-field and --near-field.",
    );
  }
  const write = await prepareOutput(flags.output);

  const request = given({ k, frequency, anglesDeg, ...points }) as FrequencySweepRequest;
  const outcomes = await frequencySweep(problem, request, callOptions);
  const results = outcomes.filter((outcome): outcome is FrequencyResult => !outcome.error);
  const { error } = outcomes[0];
  if (error && results.length === 0) throw errorOf(error);
  warnOnce(outcomes, k ? "k" : "frequency");

  const places = (points ?? { anglesDeg }) as Table;
  await write(
    wantsCsv(flags) ? csvChunks(tableOf(results, places), flags.header) : jsonChunks(outcomes),
  );
  if (outcomes.some((outcome) => outcome.error || !outcome.converged)) {
    process.exitCode = exitStatus.notConverged;
  }
}

const examples = `
<series> is a list (125,250,500), a range FROM:TO:COUNT, or FROM:TO:COUNT:log.

Examples:
  penumbra sweep barrier.json --frequency 50:2000:40 --near-field 10,1.5 -o loss.csv
  penumbra sweep --shape circle --material hard --k 0.1:100:61:log --far-field 180,`;

export function addSweep(program: Command): void {
  const command = program
    .command("sweep")
    .description("solve at many wavenumbers or frequencies, for receivers and the far field")
    .argument("[file]", "a problem in JSON, which flags override; - is standard input");
  addSceneFlags(command)
    .option("-k, --k <series>", "wavenumbers, in the inverse of the length unit", series)
    .option("--frequency <series>", "frequencies, in place of --k", series);
  addMethodFlag(command)
    .option("--tolerance <number>", "bound on the relative error (default: 1e-6)", number)
    .optionsGroup("Results:")
    .option("--far-field <samples>", "the far field at angles in degrees", samples(360))
    .option(
      "--near-field <where>",
      "field, level and insertion loss at X,Y or a file's points",
      gridOrFile,
    );
  addOutputFlags(command).addHelpText("after", examples).action(run);
}
