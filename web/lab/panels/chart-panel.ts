import { html, nothing, render } from "lit-html";
import { csvOf } from "../export/files.ts";
import { pngOf, standalone } from "../export/images.ts";
import type { Job } from "../model/job.ts";
import type { Lab } from "../model/lab.ts";
import { translates, twoPi, wrap } from "../numbers.ts";
import type { Chart, Table } from "../plot/chart.ts";
import { drawChart } from "../plot/draw.ts";
import { Plot, type Zoom } from "../plot/plot.ts";
import type { PanelName } from "../settings/keys.ts";
import type { View } from "../view.ts";
import {
  type Exports,
  failureView,
  Measure,
  type Panel,
  panelElement,
  panelHead,
  Staleness,
} from "./panel.ts";

/** What a chart's panel shows at present. */
export interface ChartView {
  title: string;
  tools?: View;
  chart?: Chart;
  /** Takes the chart's place. */
  message?: View | string;
  /** Whether the chart answers the present settings. */
  fresh: boolean;
  zoom?: Zoom;
}

/** One kind of chart, whose work gives a `Result`. */
export interface ChartKind<Result = Chart> {
  /** Describes the work, for the progress bar. */
  activity: string;
  /** Whether the element is solved only once this chart is drawn. */
  essential?: boolean;
  /** `job` is the panel's own; `pixels` is about the width of the plot. */
  view(lab: Lab, job: Job<Result>, pixels: number): ChartView;
  /** For charts whose x stands for a point of the boundary: the way there and back. */
  boundary?: {
    toT(chart: Chart, x: number): number;
    fromT(chart: Chart, t: number): number | undefined;
  };
  /** For charts against time: the x of a unit of the film's time. */
  perUnitTime?(lab: Lab): number;
}

/** For charts against t itself. */
export const againstT: ChartKind["boundary"] = {
  toT: (_, x) => wrap(x, twoPi),
  fromT: (chart, t) => translates(t, twoPi, chart.x.domain)[0],
};

export class ChartPanel<Result> implements Panel {
  readonly element: HTMLElement;
  readonly #lab: Lab;
  readonly #name: PanelName;
  readonly #kind: ChartKind<Result>;
  readonly #job: Job<Result>;
  readonly #plot = new Plot((x) => this.#point(x));
  readonly #measure: Measure;
  readonly #staleness = new Staleness();
  readonly #stopListening: () => void;
  #chart?: Chart;
  /** The x that the reader points at in this plot itself. */
  #pointed?: number;

  constructor(lab: Lab, name: PanelName, kind: ChartKind<Result>, id: string = name) {
    this.element = panelElement(id);
    this.#name = name;
    this.#lab = lab;
    this.#kind = kind;
    this.#job = lab.jobs.add(kind.activity, { essential: kind.essential, shownInPanel: true });
    this.#measure = new Measure(this.#plot.element, lab.notify);
    this.#stopListening = (kind.perUnitTime ? lab.clock : lab.pointer).listen(() => this.#mark());
  }

  get table(): Table | undefined {
    return this.#chart?.table;
  }

  update(): void {
    const lab = this.#lab;
    const { size } = this.#measure;
    // In steps, so that a small change of size does not ask for new samples.
    const pixels = 40 * Math.max(2, Math.round((size.width - 60) / 40));
    const view = this.#kind.view(lab, this.#job, pixels);
    const message =
      this.#job.status === "failed" ? failureView(lab, this.#job.error) : view.message;
    const { title, chart, zoom } = view;
    this.#chart = message ? undefined : chart;
    this.#plot.zoom = zoom;
    this.#plot.element.classList.toggle("empty", !this.#chart);
    if (this.#chart) this.#plot.show(this.#chart, size);

    const reset = html`<button class="reset" @click=${zoom?.reset}>Reset zoom</button>`;
    this.element.ariaLabel = title;
    render(
      html`${panelHead(lab, { name: this.#name, title, tools: view.tools, exports: this.#exports() })}
        <div class="panel-body ${this.#staleness.classOf(lab, chart, view.fresh)}">${this.#plot.element}
          ${message ? html`<div class="message" role="status">${message}</div>` : nothing}
          ${zoom?.reset && !message ? reset : nothing}</div>`,
      this.element,
    );
  }

  dispose(): void {
    this.#lab.jobs.remove(this.#job);
    this.#measure.dispose();
    this.#stopListening();
  }

  #exports(): Exports {
    const chart = this.#chart;
    if (!chart) return {};
    const { size } = this.#measure;
    const svg = (): Blob =>
      standalone(this.element, size, (blank) => drawChart(blank, chart, size));
    return { png: () => pngOf(svg()), svg, csv: () => csvOf(chart.table) };
  }

  #point(x: number | undefined): void {
    this.#pointed = x;
    const { boundary } = this.#kind;
    if (boundary && this.#chart) {
      this.#lab.pointer.moveTo(x === undefined ? undefined : boundary.toT(this.#chart, x));
    }
    this.#mark();
  }

  #mark(): void {
    const { boundary, perUnitTime } = this.#kind;
    const { t } = perUnitTime ? this.#lab.clock : this.#lab.pointer;
    const linked =
      t === undefined || !this.#chart
        ? undefined
        : perUnitTime
          ? t * perUnitTime(this.#lab)
          : boundary?.fromT(this.#chart, t);
    this.#plot.mark(this.#pointed ?? linked);
  }
}
