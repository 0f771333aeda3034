import { twoPi } from "../numbers.ts";

const periodMilliseconds = 1400;
const frameMilliseconds = 30;

/** Turns the phase ωt for as long as it is playing and its element is on screen. */
export class Animation {
  /** 0 whenever it is not playing, so that a still picture shows the real part itself. */
  phase = 0;
  readonly #paint: () => void;
  readonly #observer: IntersectionObserver;
  #playing = false;
  #onScreen = false;
  #frame = 0;
  #paintedAt = 0;

  constructor(element: Element, paint: () => void) {
    this.#paint = paint;
    this.#observer = new IntersectionObserver((entries) => {
      this.#onScreen = entries[entries.length - 1].isIntersecting;
      this.#schedule();
    });
    this.#observer.observe(element);
  }

  set playing(playing: boolean) {
    if (playing === this.#playing) return;
    this.#playing = playing;
    this.phase = 0;
    this.#schedule();
  }

  /** While it runs, the next frame paints in any case, and one paint serves every change before it. */
  repaint(): void {
    if (this.#playing && this.#onScreen) this.#paintedAt = Number.NEGATIVE_INFINITY;
    else this.#paint();
  }

  dispose(): void {
    this.playing = false;
    this.#observer.disconnect();
  }

  #schedule(): void {
    cancelAnimationFrame(this.#frame);
    if (!this.#playing || !this.#onScreen) return;
    this.#frame = requestAnimationFrame((now) => {
      if (now - this.#paintedAt >= frameMilliseconds) {
        this.#paintedAt = now;
        this.phase = (twoPi * (now % periodMilliseconds)) / periodMilliseconds;
        this.#paint();
      }
      this.#schedule();
    });
  }
}
