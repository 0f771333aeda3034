import type { Lab } from "../model/lab.ts";
import type { Run } from "../model/run.ts";
import type { Table } from "../plot/chart.ts";
import type { View } from "../view.ts";
import type { Colouring } from "./colours.ts";
import type { Viewport } from "./viewport.ts";

/** The canvas behind a scene's outlines, and the work that fills it. */
export abstract class Backdrop {
  readonly canvas = Object.assign(document.createElement("canvas"), { role: "img" });
  abstract readonly title: string;
  abstract readonly colouring: Colouring;
  /** The run in the picture, which may be behind the lab's. */
  abstract readonly run: Run | undefined;
  /** Whether it has anything to play. */
  abstract readonly moves: boolean;
  /** Says where the picture shows something other than the plain values. */
  abstract readonly note: string;
  /** The words under an export. */
  abstract readonly caption: string;
  /** Completes "…, in a window 5 wide". */
  abstract readonly subject: string;

  protected readonly lab: Lab;
  /** The reader may play the animation in spite of a wish for reduced motion. */
  #insists = false;
  readonly #calm = matchMedia("(prefers-reduced-motion: reduce)");

  constructor(lab: Lab) {
    this.lab = lab;
    this.#calm.addEventListener("change", lab.notify);
  }

  /** The wavelength on show, where that is not the run's own. */
  get wavelength(): number | undefined {
    return undefined;
  }

  get playing(): boolean {
    return this.lab.settings.animate && (this.#insists || !this.#calm.matches);
  }

  play(animate: boolean): void {
    this.#insists = animate;
    this.lab.edit({ animate });
  }

  /** Asks for a picture of the run in this viewport. */
  abstract request(run: Run, view: Viewport): void;
  abstract show(run: Run, view: Viewport): void;
  /** For the panel's head. */
  abstract tools(): View;
  /** What lies on the picture, and what lies under it in the panel. */
  extras?(): { over: View; under: View };
  /** The picture as an export shows it. */
  abstract still(): HTMLCanvasElement;
  /** The maker of its values, once there are any. */
  abstract table(): (() => Table) | undefined;

  dispose(): void {
    this.#calm.removeEventListener("change", this.lab.notify);
  }
}
