import type { PenumbraLab } from "../../lab/index.ts";
import { type Knobs, turnKnobs } from "./scene.ts";

/** A live figure: the element's keys and the knobs of its scene, as one set of settings. */
export class Figure {
  readonly lab: PenumbraLab;
  readonly #scene: unknown;
  readonly #knobs: Knobs;
  readonly #listeners: (() => void)[] = [];

  constructor(lab: PenumbraLab) {
    this.lab = lab;
    this.#scene = JSON.parse(lab.dataset.scene ?? "null");
    this.#knobs = JSON.parse(lab.dataset.knobs ?? "{}");
    lab.addEventListener("change", () => this.#tell());
  }

  get(key: string): string {
    return this.#knobs[key] ?? this.lab.get(key);
  }

  /** `null` restores a key's default. */
  set(values: Record<string, string | null>): void {
    this.lab.set(turnKnobs(this.#scene, this.#knobs, values));
    this.lab.start();
    this.#tell();
  }

  /** Calls the listener now, and after each change of a setting. */
  watch(listener: () => void): void {
    this.#listeners.push(listener);
    listener();
  }

  /** The controls, tables or exercises of this kind that belong to the figure. */
  attached<T extends HTMLElement>(kind: string): T[] {
    return [...document.querySelectorAll<T>(`${kind}[data-figure="${CSS.escape(this.lab.id)}"]`)];
  }

  /** Whether it has been solved or has failed, and has nothing left to draw. */
  get drawn(): boolean {
    return this.answered && !this.lab.hasAttribute("busy");
  }

  get answered(): boolean {
    return this.lab.state === "solved" || this.lab.state === "error";
  }

  /** Starts the figure, and waits for it to be answered or drawn. */
  until(stage: "answered" | "drawn"): Promise<void> {
    this.lab.start();
    return new Promise((resolve) => {
      const look = (): void => {
        if (!this[stage]) return;
        observer.disconnect();
        resolve();
      };
      const observer = new MutationObserver(look);
      observer.observe(this.lab, { attributeFilter: ["state", "busy"] });
      // After the element has taken up any change that is pending.
      setTimeout(look);
    });
  }

  #tell(): void {
    for (const listener of this.#listeners) listener();
  }
}
