import { type Problem, type Solution, solve } from "../../../wasm/src/index.ts";
import { scientific } from "../format.ts";
import { withPatches } from "../model/companions.ts";
import type { JobContext } from "../model/job.ts";
import { caption, type Run } from "../model/run.ts";
import { type Chart, logAxis, type Series } from "../plot/chart.ts";
import { posedIn } from "../settings/problem.ts";
import type { ChartKind } from "./chart-panel.ts";

const tolerances = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9];

function refinementChart(solutions: readonly Solution[], run: Run): Chart {
  const found = solutions.toSorted((a, b) => a.dofs - b.dofs);
  const x = found.map(({ dofs }) => dofs);
  const [global, shadow] = (["global", "shadow"] as const).map((region) =>
    found.map(({ errorEstimate }) => errorEstimate[region]),
  );
  const series: Series[] = [
    { label: "whole wall", x, y: global, ink: "first", style: "joined-dots" },
  ];
  if (shadow.some((value, i) => value !== global[i])) {
    series.push({ label: "shadow side", x, y: shadow, ink: "second", style: "joined-dots" });
  }
  return {
    x: { label: "unknowns", symbol: "N", domain: [0, 1.08 * Math.max(...x)], scale: "integer" },
    y: logAxis("estimated relative error", series, 1e-16),
    series,
    note: `Each dot is this scene solved by the method ${found[0].method}, asked for one more correct digit than the last.`,
    description: `The estimated error for ${caption(run)} falls to ${scientific(Math.min(...global))} with ${x.at(-1)} unknowns.`,
    table: {
      tolerance: found.map(({ problem }) => problem.tolerance),
      unknowns: x,
      global_error: global,
      shadow_error: shadow,
    },
  };
}

/** One method serves every tolerance, so that the curve is that method's. */
async function refine(posed: Problem, run: Run, { options, publish }: JobContext<Chart>) {
  const { signal, onProgress } = options;
  const at = (problem: Problem, tolerance: number) => solve({ ...problem, tolerance }, { signal });
  const { method } = run.solution;
  const adaptive = method === "creeping" || method === "panels";
  const first = (problem: Problem) => at(problem, tolerances[0]);
  const solutions = [await (adaptive ? first({ ...posed, method }) : withPatches(posed, first))];
  for (const tolerance of tolerances.slice(1)) {
    publish(refinementChart(solutions, run));
    onProgress({ stage: "refining", fraction: solutions.length / tolerances.length });
    solutions.push(await at({ ...posed, method: solutions[0].method }, tolerance));
    if (!solutions.at(-1)?.converged) break;
  }
  return refinementChart(solutions, run);
}

/** The error of the lab's own problem as its tolerance falls. */
export const refinement: ChartKind = {
  activity: "Refining",
  view(lab, job) {
    const { run, settings } = lab;
    if (run && lab.upToDate)
      job.request([run], (context) => refine(posedIn(settings), run, context));
    else job.withdraw();
    return { title: "Error against effort", chart: job.value, fresh: job.valueIsForRequest };
  },
};
