import { html, nothing } from "lit-html";
import { type BasisFunctions, basisFunctions, type Interval } from "../../../wasm/src/index.ts";
import { dropdown, type View } from "../controls/widgets.ts";
import type { Job } from "../model/job.ts";
import type { Lab } from "../model/lab.ts";
import type { Run } from "../model/run.ts";
import type { Range } from "../numbers.ts";
import type { Chart } from "../plot/chart.ts";
import type { Zoom } from "../plot/plot.ts";
import { defaultsOf } from "../settings/keys.ts";
import type { ChartView } from "./chart-panel.ts";

/** Enough for the highest degree, and for a map that gathers its points at one end. */
const samples = 1201;

/** The chosen interval's place in the solution's list, or −1 if that is empty. */
export function chosenInterval(lab: Lab, { solution }: Run): number {
  return Math.min(lab.settings.interval, solution.intervals.length) - 1;
}

function intervalList(lab: Lab, run: Run): View {
  const names = run.solution.intervals.map(({ name }, i) => [i + 1, `Interval ${i + 1}: ${name}`]);
  const value = String(chosenInterval(lab, run) + 1);
  const choose = (text: string): void =>
    lab.edit({ ...defaultsOf(["basisRange", "mapRange"]), interval: Number(text) });
  return dropdown({ label: "Interval", value }, Object.fromEntries(names), choose);
}

function noIntervals(lab: Lab, { solution }: Run): View {
  const useGalerkin = (): void =>
    lab.edit({ ...defaultsOf(["tolerance"]), method: "algebraic-cov" });
  return html`<p>This run used the method ${solution.method}, which has no intervals or basis functions.</p>
    ${lab.shows("method") ? html`<button @click=${useGalerkin}>Use a Galerkin space</button>` : nothing}`;
}

/** A chart of one interval of the approximation space. */
export interface IntervalChart {
  title: string;
  zoom(interval: Interval): Zoom;
  draw(basis: BasisFunctions, interval: Interval, range: Range, run: Run): Chart;
}

export function intervalView(lab: Lab, job: Job<Chart>, chart: IntervalChart): ChartView {
  const { run } = lab;
  const { title, draw } = chart;
  const index = run ? chosenInterval(lab, run) : -1;
  if (!run || index < 0) {
    job.withdraw();
    return { title, fresh: false, message: run && noIntervals(lab, run) };
  }
  const interval = run.solution.intervals[index];
  const zoom = chart.zoom(interval);
  job.request([run, index, ...zoom.range], async ({ options }) =>
    draw(await basisFunctions(run.solution, index, samples, options), interval, zoom.range, run),
  );
  const fresh = lab.upToDate && job.status === "done";
  return { title, tools: intervalList(lab, run), chart: job.value, fresh, zoom };
}
