import { segments, select } from "../controls/widgets.ts";
import type { Job } from "../model/job.ts";
import type { Lab } from "../model/lab.ts";
import type { Run } from "../model/run.ts";
import { roundBelow, twoPi } from "../numbers.ts";
import type { Table } from "../plot/chart.ts";
import type { View } from "../view.ts";
import { Animation } from "./animation.ts";
import { Backdrop } from "./backdrop.ts";
import { type Colouring, colouringOf, strengthOf } from "./colours.ts";
import { layerTable } from "./figure.ts";
import type { Layer, Subject } from "./layer.ts";
import { Painter } from "./painter.ts";
import { blursEdges, preview, resolves, samplesNeeded, sharpen, sharpenEdges } from "./picture.ts";
import type { Viewport } from "./viewport.ts";

const periodMilliseconds = 1400;

/** The close views of the shadow boundaries, where there are any. */
export function windowList(lab: Lab): View {
  if (lab.run && (lab.run.wall.edges.length < 2 || lab.run.outlines.length > 1)) return [];
  const places = { all: "Whole view", t1: "Close to t₁", t2: "Close to t₂" };
  return select(lab, "window", "Part of the plane", places, "Zoomed");
}

/** The steady wave. */
export class FieldView extends Backdrop {
  readonly title = "Wave field";
  colouring: Colouring;

  readonly #jobs: Record<"preview" | "sharp" | "edges", Job<Layer>>;
  readonly #colouring: Job<void>;
  readonly #painter = new Painter();
  readonly #animation = new Animation(this.canvas, (now) => {
    this.#phase = (twoPi * (now % periodMilliseconds)) / periodMilliseconds;
    return this.#paint();
  });
  /** Whether the pixels are too coarse for the wave, so that its mean is shown. */
  #averaged = false;
  /** ωt, which is 0 unless it is playing, so that a still picture shows the real part itself. */
  #phase = 0;
  #view?: Viewport;

  constructor(lab: Lab) {
    super(lab);
    this.colouring = colouringOf(lab.settings, false);
    this.#jobs = {
      preview: lab.jobs.add("Drawing the field"),
      sharp: lab.jobs.add("Sharpening the field"),
      edges: lab.jobs.add("Sharpening the edges"),
    };
    this.#colouring = lab.jobs.add("Colouring the field");
  }

  get run(): Run | undefined {
    const { status, value } = this.#jobs.preview;
    return status === "failed" ? undefined : value?.subject.run;
  }

  get moves(): boolean {
    return this.colouring.part === "real";
  }

  get note(): string {
    return this.#averaged
      ? "The waves are finer than the pixels, so this is their mean strength. Zoom in to see them."
      : "";
  }

  get caption(): string {
    return this.note.replace(/ Zoom in.*/, "");
  }

  get subject(): string {
    return `The ${this.lab.settings.field} field, ${this.colouring.label}`;
  }

  request(run: Run, view: Viewport): void {
    const { field, fieldPart: part } = this.lab.settings;
    const subject: Subject = { run, view, field };
    const jobs = this.#jobs;
    const inputs = [run, field, samplesNeeded(part), ...Object.values(view)];
    jobs.preview.request(inputs, (context) => preview(subject, part, context));
    // While another solve is on its way, the workers are better spent on that.
    const free = this.lab.solving.status !== "busy" && !run.coarse;
    const done = (job: Job<Layer>) => (free && job.status === "done" ? job.value : undefined);
    const first = done(jobs.preview);
    if (first) jobs.sharp.request([first], (context) => sharpen(first.subject, part, context));
    else if (jobs.sharp.status === "busy") jobs.sharp.withdraw();
    const sharp = first && done(jobs.sharp);
    if (sharp && blursEdges(sharp)) {
      jobs.edges.request([sharp], (context) => sharpenEdges(sharp, context));
    } else if (jobs.edges.status === "busy") {
      jobs.edges.withdraw();
    }
  }

  show(run: Run, view: Viewport): void {
    const { settings } = this.lab;
    const moved = JSON.stringify(view) !== JSON.stringify(this.#view);
    this.#view = view;
    this.#averaged = !resolves({ run, view }, settings.fieldPart);
    this.colouring = colouringOf(settings, this.#averaged, this.#strengthOf(run));
    const playing = this.moves && this.playing;
    const stopped = this.#animation.playing && !playing;
    this.#animation.playing = playing;
    if (!playing) this.#phase = 0;
    if (stopped && this.moves) this.#painter.colourStill(this.#layers, this.colouring);
    if (moved || stopped) this.#painter.draw(this.canvas, view);
    const { label, domain } = this.colouring;
    const layers = this.#layers.flatMap(({ id, filled }) => [id, filled]);
    this.#colouring.request([label, ...domain, ...layers], () => this.#paint());
  }

  tools(): View {
    const { lab } = this;
    const hints = { scattered: "What the obstacles add to the wave" };
    const parts = { real: "Real", modulus: "Modulus", db: "dB" };
    return [
      segments(lab, "field", "Field", { total: "Total", scattered: "Scattered" }, hints),
      segments(lab, "fieldPart", "Part of the field", parts),
      windowList(lab),
    ];
  }

  still(): HTMLCanvasElement {
    const [canvas, painter] = [document.createElement("canvas"), new Painter()];
    painter.colourStill(this.#layers, this.colouring);
    if (this.#view) painter.draw(canvas, this.#view);
    return canvas;
  }

  table(): (() => Table) | undefined {
    const layers = this.#layers;
    const whole = layers.findLastIndex(({ complete }) => complete);
    if (whole < 0) return undefined;
    return () => layerTable(layers[whole], whole === 1 ? layers[2] : undefined);
  }

  override dispose(): void {
    super.dispose();
    for (const job of Object.values(this.#jobs)) this.lab.jobs.remove(job);
    this.lab.jobs.remove(this.#colouring);
    this.#animation.dispose();
    this.#painter.dispose();
  }

  /** From coarse to fine. They all show one subject. */
  get #layers(): Layer[] {
    const first = this.#jobs.preview.value;
    return Object.values(this.#jobs).flatMap(({ value }) =>
      value && value.subject === first?.subject ? value : [],
    );
  }

  /** That of the incident wave, unless a resonance or a focus fills much of the picture. */
  #strengthOf(run: Run): number {
    const [usual, bright] = [strengthOf(run), this.#jobs.preview.value?.bright ?? 0];
    return bright > 2.5 * usual ? roundBelow(bright) : usual;
  }

  async #paint(): Promise<void> {
    await this.#painter.colour(this.#layers, this.colouring, this.#phase);
    if (this.#view) this.#painter.draw(this.canvas, this.#view);
  }
}
