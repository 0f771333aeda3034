import type { Job } from "../model/job.ts";
import type { Lab } from "../model/lab.ts";
import type { Run } from "../model/run.ts";
import { Animation } from "./animation.ts";
import { type Colouring, colouringOf } from "./colours.ts";
import type { Layer, Subject } from "./layer.ts";
import { Painter } from "./painter.ts";
import { preview, resolves, samplesNeeded, sharpen } from "./picture.ts";
import type { Viewport } from "./viewport.ts";

/** The canvas that shows the wave, and the work that fills it. */
export class FieldView {
  readonly canvas = Object.assign(document.createElement("canvas"), { role: "img" });
  /** Whether the pixels are too coarse for the wave, so that its mean is shown. */
  averaged = false;
  colouring: Colouring;

  readonly #lab: Lab;
  readonly #previewing: Job<Layer>;
  readonly #sharpening: Job<Layer>;
  readonly #painter = new Painter();
  readonly #animation = new Animation(this.canvas, () => this.#paint());
  /** The reader may play the animation in spite of a wish for reduced motion. */
  #insists = false;
  readonly #calm = matchMedia("(prefers-reduced-motion: reduce)");
  #view?: Viewport;
  #painted = "";

  constructor(lab: Lab) {
    this.#lab = lab;
    this.colouring = colouringOf(lab.settings, false);
    this.#calm.addEventListener("change", lab.notify);
    this.#previewing = lab.jobs.add("Drawing the field");
    this.#sharpening = lab.jobs.add("Sharpening the field");
  }

  /** From coarse to fine. They all show one run, which may be behind the lab's. */
  get layers(): Layer[] {
    const first = this.#previewing.value;
    return [first, this.#sharpening.value].filter(
      (layer): layer is Layer => first !== undefined && layer?.subject === first.subject,
    );
  }

  /** The run in the picture. */
  get run(): Run | undefined {
    return this.#previewing.status === "failed" ? undefined : this.#previewing.value?.subject.run;
  }

  get moves(): boolean {
    return this.colouring.part === "real";
  }

  get playing(): boolean {
    return this.#lab.settings.animate && (this.#insists || !this.#calm.matches);
  }

  set playing(animate: boolean) {
    this.#insists = animate;
    this.#lab.edit({ animate });
  }

  /** Asks for a picture of the run in this viewport. */
  request(run: Run, view: Viewport): void {
    const { field, fieldPart: part } = this.#lab.settings;
    const subject: Subject = { run, view, field };
    const inputs = [run, field, samplesNeeded(part), ...Object.values(view)];
    this.#previewing.request(inputs, (context) => preview(subject, part, context));
    // While another solve is on its way, the workers are better spent on that.
    const first = this.#previewing.status === "done" ? this.#previewing.value : undefined;
    if (first && this.#lab.solving.status !== "busy") {
      this.#sharpening.request([first], (context) => sharpen(first.subject, part, context));
    } else if (this.#sharpening.status === "busy") {
      this.#sharpening.withdraw();
    }
  }

  show(run: Run, view: Viewport): void {
    const { settings } = this.#lab;
    this.#view = view;
    this.averaged = !resolves({ run, view }, settings.fieldPart);
    this.colouring = colouringOf(settings, this.averaged);
    this.#animation.playing = this.moves && this.playing;
    const layers = this.layers.map(({ id, filled }) => [id, filled]);
    const state = JSON.stringify([view, layers, this.colouring.label, this.playing]);
    if (state !== this.#painted) this.#animation.repaint();
    this.#painted = state;
  }

  /** The picture at the time 0. */
  still(): HTMLCanvasElement {
    const canvas = document.createElement("canvas");
    if (this.#view) this.#painter.paint(canvas, this.#view, this.layers, this.colouring, 0);
    return canvas;
  }

  dispose(): void {
    this.#lab.jobs.remove(this.#previewing);
    this.#lab.jobs.remove(this.#sharpening);
    this.#animation.dispose();
    this.#calm.removeEventListener("change", this.#lab.notify);
  }

  #paint(): void {
    if (!this.#view) return;
    this.#painter.paint(
      this.canvas,
      this.#view,
      this.layers,
      this.colouring,
      this.#animation.phase,
    );
  }
}
