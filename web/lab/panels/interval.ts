import { html, nothing } from "lit-html";
import { type BasisFunctions, basisFunctions, type Interval } from "../../../wasm/src/index.ts";
import { dropdown } from "../controls/widgets.ts";
import type { Job } from "../model/job.ts";
import type { Lab } from "../model/lab.ts";
import { type Run, wallIn } from "../model/run.ts";
import { suitsThePaper } from "../model/study.ts";
import type { Wall } from "../model/wall.ts";
import type { Range } from "../numbers.ts";
import type { Chart } from "../plot/chart.ts";
import type { Zoom } from "../plot/plot.ts";
import { defaultsOf } from "../settings/keys.ts";
import type { View } from "../view.ts";
import type { ChartView } from "./chart-panel.ts";
import { failureView } from "./panel.ts";

/** Enough for the highest degree, and for a map that gathers its points at one end. */
const samples = 1201;
/** On either side of the chosen one. */
const intervalsListed = 200;

/** The chosen interval's place in the solution's list, or −1 if that is empty. */
export function chosenInterval(lab: Lab, { solution }: Run): number {
  return Math.min(lab.settings.interval, solution.intervals.length) - 1;
}

function intervalList(lab: Lab, run: Run): View {
  const chosen = chosenInterval(lab, run);
  const names = run.solution.intervals
    .map(({ name }, i) => [i + 1, `Patch ${i + 1}: ${name}`])
    .slice(Math.max(0, chosen - intervalsListed), chosen + intervalsListed);
  const value = String(chosen + 1);
  const choose = (text: string): void =>
    lab.edit({ ...defaultsOf(["basisRange", "mapRange"]), interval: Number(text) });
  return dropdown({ label: "Interval", value }, Object.fromEntries(names), choose);
}

/** The way from a stand-in to a basis that the solve itself uses. */
function galerkinButton(lab: Lab): View {
  const use = (): void => lab.edit({ ...defaultsOf(["tolerance"]), method: "algebraic-cov" });
  const offered = lab.basisRun !== lab.run && lab.shows("method") && suitsThePaper(lab.settings);
  return offered ? html`<button @click=${use}>Use a Galerkin space</button>` : nothing;
}

/** Says so where the basis on show is not the solve's own. */
export function standInNote({ run, basisRun }: Lab): string {
  if (!run || !basisRun || run === basisRun) return "";
  return `The method ${run.solution.method} needs no patches; these are what ${basisRun.solution.method} would use.`;
}

/** What takes a chart's place while there is no basis to show. */
export function withoutBasis(lab: Lab, title: string): ChartView {
  const { status, error } = lab.standIn;
  const message =
    status === "failed" ? failureView(lab, error, "There is no basis to show.") : undefined;
  return { title, fresh: false, message };
}

/** A chart of one interval of the approximation space. */
export interface IntervalChart {
  title: string;
  zoom(interval: Interval): Zoom;
  draw(basis: BasisFunctions, interval: Interval, range: Range, wall: Wall): Chart;
}

export function intervalView(lab: Lab, job: Job<Chart>, chart: IntervalChart): ChartView {
  const run = lab.basisRun;
  const { title, draw } = chart;
  const index = run ? chosenInterval(lab, run) : -1;
  if (!run || index < 0) {
    job.withdraw();
    return withoutBasis(lab, title);
  }
  const interval = run.solution.intervals[index];
  const zoom = chart.zoom(interval);
  job.request([run, index, ...zoom.range], async ({ options }) =>
    draw(
      await basisFunctions(run.solution, index, samples, options),
      interval,
      zoom.range,
      await wallIn(run, interval.obstacle ?? 0, options),
    ),
  );
  const fresh = lab.upToDate && job.status === "done" && lab.standIn.status !== "busy";
  return {
    title,
    tools: [galerkinButton(lab), intervalList(lab, run)],
    chart: job.value,
    fresh,
    zoom,
  };
}
