import { type Command, Option } from "commander";
import { csvChunks, type Table } from "../csv.ts";
import { paperStudies, type Study, type StudyResult, study } from "../index.ts";
import { isRecord } from "../validation/schema.ts";
import { prepareOutput } from "./files.ts";
import { addOutputFlags, jsonChunks, type OutputFlags, wantsCsv } from "./formats.ts";
import {
  addShapeFlags,
  addSpaceFlags,
  badFlags,
  type Description,
  given,
  readDescription,
  type ShapeFlags,
  type SpaceFlags,
  spaceKeys,
  withShapeFlags,
} from "./problem-flags.ts";
import { callOptions, exitStatus, warn } from "./terminal.ts";
import { numbers, words } from "./values.ts";

interface Flags extends ShapeFlags, SpaceFlags, OutputFlags {
  preset?: keyof typeof paperStudies;
  k?: number[];
  degrees?: number[];
  degree?: number[];
  methods?: string[];
  method?: string[];
  tune?: boolean;
  keepGoing?: boolean;
}

const defaults = { degrees: [4, 8, 12, 16, 20], methods: ["algebraic-cov"] };

/** A problem file gives a study its shape, incidence, k and space. */
function asStudy(description: Description): Description {
  const { formatVersion: _version, $schema: _schema, ...rest } = description;
  if (typeof rest.k !== "number") return rest;
  const { k, method, degree: _degree, tolerance: _tolerance, ...others } = rest;
  const space = spaceKeys(others);
  for (const key of Object.keys(space)) delete others[key];
  const hasDegree = ![undefined, "auto", "nystrom", "series", "panels"].includes(method as string);
  return { k: [k], ...(hasDegree && { methods: [{ method, ...space }] }), ...others };
}

async function startingPoint(file: string | undefined, flags: Flags): Promise<Description> {
  if (!flags.preset) return asStudy(await readDescription(file, flags));
  if (file !== undefined)
    throw badFlags("file", "--preset and a file both give a study. Keep one.");
  return { ...paperStudies[flags.preset] };
}

async function studyOf(file: string | undefined, flags: Flags): Promise<Study> {
  const base = await withShapeFlags(await startingPoint(file, flags), flags);
  const { k, degrees = flags.degree, methods = flags.method, tune } = flags;
  const plan: Description = { ...defaults, ...base, ...given({ k, degrees, methods, tune }) };
  if (Array.isArray(plan.methods)) {
    const withFlags = (method: unknown) => ({
      ...(isRecord(method) ? method : { method }),
      ...spaceKeys(flags),
    });
    plan.methods = plan.methods.map(withFlags);
  }
  // `study` checks it.
  return plan as unknown as Study;
}

function tableOf(results: StudyResult[]): Table {
  const column = (pick: (result: StudyResult) => number | string) => results.map(pick);
  return {
    k: column(({ k }) => k),
    degree: column(({ degree }) => degree),
    dofs: column(({ dofs }) => dofs),
    global: column(({ global }) => global),
    shadow: column(({ shadow }) => shadow),
    estimatedGlobal: column(({ errorEstimate }) => errorEstimate.global),
    estimatedShadow: column(({ errorEstimate }) => errorEstimate.shadow),
    conditionNumber: column(({ conditionNumber }) => conditionNumber ?? ""),
    method: column(({ label }) => label),
    reference: column(({ reference }) => reference),
  };
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  const plan = await studyOf(file, flags);
  const write = await prepareOutput(flags.output);
  const outcomes = await study(plan, { ...callOptions, keepGoing: flags.keepGoing ?? false });
  for (const outcome of outcomes) {
    const texts = "error" in outcome ? [`left out: ${outcome.error.message}`] : outcome.warnings;
    const { label, k, degree } = outcome;
    warn(texts.map((text) => `${label}, k = ${k}, degree ${degree}: ${text}`));
  }
  const results = outcomes.filter((outcome): outcome is StudyResult => !("error" in outcome));
  await write(wantsCsv(flags) ? csvChunks(tableOf(results), flags.header) : jsonChunks(outcomes));
  if (results.length < outcomes.length) process.exitCode = exitStatus.notConverged;
}

const examples = `
Examples:
  penumbra study --shape circle --k 50,400 --degrees 4,8,12 --format csv
  penumbra study --preset ellipse -o ellipse.csv`;

export function addStudy(program: Command): void {
  const command = program
    .command("study")
    .description("measure errors over methods, degrees and wavenumbers")
    .argument("[file]", "a study or a problem in JSON, which flags override; - is standard input")
    .addOption(
      new Option("--preset <name>", "one of the paper's comparisons").choices(
        Object.keys(paperStudies),
      ),
    );
  addShapeFlags(command)
    .option("-k, --k <list>", "wavenumbers, such as 50,100,200", numbers)
    .optionsGroup("Methods:")
    .option(
      "--methods <list>",
      `the paper's spaces or creeping (default: ${defaults.methods})`,
      words,
    )
    .option("--degrees <list>", `(default: ${defaults.degrees})`, numbers)
    .option("--keep-going", "leave out the cases that are refused, and measure the rest");
  // The spellings of `solve` work too.
  command.addOption(new Option("--method <list>").argParser(words).hideHelp());
  command.addOption(new Option("--degree <list>").argParser(numbers).hideHelp());
  addOutputFlags(addSpaceFlags(command)).addHelpText("after", examples).action(run);
}
