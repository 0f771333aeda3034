import { html, nothing } from "lit-html";
import { pulseFrame } from "../../../wasm/src/index.ts";
import { control, textBox } from "../controls/widgets.ts";
import { Animation } from "../field/animation.ts";
import { Backdrop } from "../field/backdrop.ts";
import { type Colouring, strengthOf, swinging } from "../field/colours.ts";
import { FieldPanel } from "../field/field-panel.ts";
import { canvasOf, compose } from "../field/painter.ts";
import type { Viewport } from "../field/viewport.ts";
import { rounded, roundedTo, short, withMinus } from "../format.ts";
import type { Job } from "../model/job.ts";
import type { Lab } from "../model/lab.ts";
import type { Run } from "../model/run.ts";
import { clamp, twoPi, wrap } from "../numbers.ts";
import { failureView, type Panel } from "../panels/panel.ts";
import { receiverButton } from "../panels/receivers.ts";
import type { Table } from "../plot/chart.ts";
import { pointSources } from "../scene/scene.ts";
import { waveText } from "../scene/words.ts";
import type { View } from "../view.ts";
import { burstOf, perUnitTime } from "./burst.ts";
import { type Film, shoot } from "./shoot.ts";

const periodsASecond = 3.5;
const sliderSteps = 500;

/** Cells inside a wall, which hold 0, take a neighbour's value, so that the wave meets it without steps. */
function continued(values: Float32Array, columns: number): Float32Array {
  return values.map(
    (value, i) =>
      value || values[i - 1] || values[i + 1] || values[i - columns] || values[i + columns] || 0,
  );
}

/** A pulse that crosses the scene. Its frames are sums of fields that were solved once. */
class FilmView extends Backdrop {
  readonly title = "Pulse";
  colouring: Colouring = swinging("u", 1);

  readonly #shooting: Job<Film>;
  readonly #showing: Job<void>;
  readonly #image = document.createElement("canvas");
  readonly #slider = Object.assign(document.createElement("input"), {
    type: "range",
    max: sliderSteps,
  });
  readonly #readout = Object.assign(document.createElement("span"), { className: "time" });
  readonly #animation = new Animation(this.canvas, (now) => this.#advance(now));
  #frame?: { film: Film; time: number; values: Float32Array };
  #view?: Viewport;
  #lastNow = 0;

  constructor(lab: Lab) {
    super(lab);
    this.#shooting = lab.jobs.add("Solving the pulse’s frequencies", { shownInPanel: true });
    this.#showing = lab.jobs.add("Drawing the pulse");
    this.#slider.ariaLabel = "Time";
    this.#slider.addEventListener("input", () => {
      const { from = 0, to = 0 } = this.#film?.spectra.duration ?? {};
      this.#standAt(from + ((to - from) * this.#slider.valueAsNumber) / sliderSteps);
    });
  }

  /** The outlines follow the lab's run at once, and the film is shown only while it is of that. */
  get run(): undefined {
    return undefined;
  }

  get moves(): boolean {
    return this.#film !== undefined;
  }

  get note(): string {
    const film = this.#film;
    const { frequency, k, pulseAt } = this.lab.settings;
    if (!film) return "";
    const lowered = pulseAt === undefined && film.burst.centre < (frequency ?? k);
    const why = `Centred on ${waveText(film.burst.problem)}, so that its waves show across the whole scene.`;
    return [lowered ? why : "", ...film.spectra.warnings.slice(0, 1)].join(" ").trim();
  }

  override get wavelength(): number | undefined {
    const { run } = this.lab;
    return run && burstOf(this.lab, run).wavelength;
  }

  get caption(): string {
    return `The pulse at ${this.#readout.textContent}.`;
  }

  get subject(): string {
    return "A pulse crossing the scene";
  }

  get #film(): Film | undefined {
    const { value } = this.#shooting;
    const { run } = this.lab;
    return run && value?.burst.key === burstOf(this.lab, run).key ? value : undefined;
  }

  override play(animate: boolean): void {
    if (!animate && this.#frame) this.#standAt(this.#frame.time);
    else super.play(animate);
  }

  request(run: Run, view: Viewport): void {
    const burst = burstOf(this.lab, run);
    const inputs = [burst.key, ...Object.values(view)];
    if (this.lab.upToDate && !this.lab.gesture.dragging) {
      this.#shooting.request(inputs, (context) => shoot(burst, view, context));
    } else if (!this.#shooting.wasAsked(inputs)) {
      this.#shooting.withdraw();
    }
  }

  show(run: Run, view: Viewport): void {
    const film = this.#film;
    this.#view = view;
    this.#animation.playing = film !== undefined && this.playing;
    if (film !== this.#frame?.film) this.#frame = undefined;
    this.#draw();
    if (!film) return;
    // The wave of a point source is much weaker by the time that it has crossed the picture.
    const fading = pointSources(run.scene).length > 0 ? 0.5 : 1;
    this.colouring = swinging("u", fading * strengthOf(run, twoPi / film.burst.wavelength));
    if (this.playing) {
      this.#showing.withdraw();
      return;
    }
    const { from, to } = film.spectra.duration;
    const time = this.lab.settings.pulseTime ?? from + 0.4 * (to - from);
    this.#showing.request([film, time], () => this.#showTime(film, clamp(time, from, to)));
  }

  tools(): View {
    const { lab } = this;
    const hertz = lab.settings.frequency !== undefined;
    const placeholder = lab.run ? String(burstOf(lab, lab.run).centre) : "";
    return [
      lab.settings.receivers ? nothing : receiverButton(lab),
      control(lab, ["pulseAt"], hertz ? "Centre" : html`Centre <var>k</var>`, [
        textBox(lab, "pulseAt", { name: "Centre of the pulse", placeholder, width: "narrow" }),
        hertz ? html`<span>Hz</span>` : nothing,
      ]),
      control(
        lab,
        ["cycles"],
        "Cycles",
        textBox(lab, "cycles", { name: "Cycles in the pulse", width: "narrow" }),
      ),
    ];
  }

  override extras(): { over: View; under: View } {
    const { lab } = this;
    const [film, { status, error, progress }] = [this.#film, this.#shooting];
    const waiting = html`<p>Solving the scene at each frequency of the pulse…</p>
      <progress aria-label="Frequencies solved" value=${progress?.fraction ?? nothing}></progress>`;
    const message =
      status === "failed" ? failureView(lab, error) : !film && status === "busy" && waiting;
    this.#slider.disabled = !film;
    return {
      over: message
        ? html`<div class="message" role="status"><div>${message}</div></div>`
        : nothing,
      under: html`<div class="transport">${this.#slider}${this.#readout}</div>`,
    };
  }

  still(): HTMLCanvasElement {
    return this.canvas;
  }

  table(): (() => Table) | undefined {
    if (!this.#film) return undefined;
    return (): Table => {
      if (!this.#frame) return {};
      const { film, time, values } = this.#frame;
      const u = Array.from(values, (value) => rounded(value, 4));
      return { ...film.points, time: u.map(() => time), u };
    };
  }

  override dispose(): void {
    super.dispose();
    this.lab.jobs.remove(this.#shooting);
    this.lab.jobs.remove(this.#showing);
    this.lab.clock.moveTo(undefined);
    this.#animation.dispose();
  }

  #standAt(time: number): void {
    const period = this.#film?.burst.period ?? 1;
    this.lab.edit({ animate: false, pulseTime: roundedTo(time, period / 100) });
  }

  async #advance(now: number): Promise<void> {
    const film = this.#film;
    const seconds = Math.min(0.1, (now - this.#lastNow) / 1000);
    this.#lastNow = now;
    if (!film) return;
    const { from, to } = film.spectra.duration;
    const speed = clamp(periodsASecond * film.burst.period, (to - from) / 20, (to - from) / 5);
    const elapsed = (this.#frame?.time ?? from) - from + speed * seconds;
    await this.#showTime(film, from + wrap(elapsed, to - from));
  }

  async #showTime(film: Film, time: number): Promise<void> {
    const values = await pulseFrame(film.spectra, time);
    this.#frame = { film, time, values };
    canvasOf(
      { re: continued(values, film.columns), columns: film.columns },
      this.colouring,
      this.#image,
    );
    this.#draw();
    const { from, to } = film.spectra.duration;
    const unit = perUnitTime(this.lab);
    const decimals = clamp(2 - Math.floor(Math.log10(unit * (to - from))), 0, 12);
    const text = decimals < 6 ? (unit * time).toFixed(decimals) : short(unit * time);
    this.#readout.textContent = `t = ${withMinus(text)}${unit === 1 ? "" : " ms"}`;
    this.#slider.valueAsNumber = (sliderSteps * (time - from)) / (to - from);
    this.#slider.ariaValueText = this.#readout.textContent;
    this.lab.clock.moveTo(time);
  }

  #draw(): void {
    const images = this.#frame ? [{ ...this.#frame.film, image: this.#image }] : [];
    if (this.#view) compose(this.canvas, this.#view, images);
  }
}

export const makePanel = (lab: Lab): Panel => new FieldPanel(lab, "pulse", new FilmView(lab));
