/** The curve parameter that the reader is pointing at. It moves too often to redraw panels for. */
export class Pointer {
  t?: number;
  readonly #listeners = new Set<() => void>();

  moveTo(t: number | undefined): void {
    if (t === this.t) return;
    this.t = t;
    for (const listener of this.#listeners) listener();
  }

  /** Returns the function that stops listening. */
  listen(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}
