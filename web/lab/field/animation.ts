const frameMilliseconds = 30;

/** Asks for frames for as long as it is playing and its element is on screen. */
export class Animation {
  readonly #paint: (milliseconds: number) => Promise<void>;
  readonly #observer: IntersectionObserver;
  #playing = false;
  #onScreen = false;
  #painting = false;
  #frame = 0;
  #paintedAt = 0;

  /** `paint` is not called again until it has ended. */
  constructor(element: Element, paint: (milliseconds: number) => Promise<void>) {
    this.#paint = paint;
    this.#observer = new IntersectionObserver((entries) => {
      this.#onScreen = entries[entries.length - 1].isIntersecting;
      this.#schedule();
    });
    this.#observer.observe(element);
  }

  get playing(): boolean {
    return this.#playing;
  }

  set playing(playing: boolean) {
    if (playing === this.#playing) return;
    this.#playing = playing;
    this.#schedule();
  }

  dispose(): void {
    this.playing = false;
    this.#observer.disconnect();
  }

  #schedule(): void {
    cancelAnimationFrame(this.#frame);
    if (!this.#playing || !this.#onScreen) return;
    this.#frame = requestAnimationFrame((now) => {
      if (!this.#painting && now - this.#paintedAt >= frameMilliseconds) {
        [this.#painting, this.#paintedAt] = [true, now];
        void this.#paint(now).finally(() => {
          this.#painting = false;
        });
      }
      this.#schedule();
    });
  }
}
