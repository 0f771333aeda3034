/** The solves that go with the lab's own. */
import { type Method, type Problem, planSolve } from "../../../wasm/src/index.ts";
import type { Outlines } from "../scene/outlines.ts";
import type { Settings } from "../settings/keys.ts";
import { problemOf } from "../settings/problem.ts";
import { parseQuery } from "../settings/query.ts";
import type { Job } from "./job.ts";
import { type Measurement, measure, type Run, runOf } from "./run.ts";

/** The run that the plots are compared with. */
export interface Pin {
  run: Run;
  measurement?: Measurement;
}

/** What these solves read of the lab. */
interface LabState {
  readonly settings: Settings;
  readonly outlines: Outlines;
  readonly run: Run | undefined;
  readonly measurement: Measurement | undefined;
}

export function advancePin(job: Job<Pin>, lab: LabState): void {
  const { pinned: query } = lab.settings;
  if (query === undefined) {
    job.withdraw();
    return;
  }
  job.request([query], async ({ options, publish }) => {
    const { settings, faults } = parseQuery(query);
    if (faults.length > 0) throw new Error(faults[0].message);
    const shown = lab.run?.query === query && !lab.run.coarse ? lab.run : undefined;
    const run =
      shown ?? (await runOf(problemOf(settings), { query, outlines: lab.outlines }, options));
    if (lab.measurement?.run === run) return { run, measurement: lab.measurement };
    publish({ run });
    return { run, measurement: await measure(run, options) };
  });
}

/** Solves by the first of the methods with patches that takes the problem. */
export async function withPatches<T>(
  { equation, quadrature, degree, parameters, ...problem }: Problem,
  solve: (problem: Problem) => Promise<T>,
): Promise<T> {
  const by = (method: Method) => ({ ...problem, method }) as Problem;
  return solve(
    await planSolve(by("creeping")).then(
      () => by("creeping"),
      () => by("panels"),
    ),
  );
}

/** Where the run has no basis to show, solves its problem again by a method that has one. */
export function advanceStandIn(job: Job<Run>, lab: LabState): void {
  const { run, settings, outlines } = lab;
  const wanted = settings.panels.some((name) => ["basis", "map", "patches"].includes(name));
  if (!wanted || !run || run.solution.intervals.length > 0) {
    job.withdraw();
    return;
  }
  job.request([run], ({ options }) =>
    withPatches(run.solution.problem, (problem) =>
      runOf(problem, { query: run.query, outlines }, options),
    ),
  );
}
