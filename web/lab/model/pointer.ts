/** A curve parameter or a time that several panels mark. It moves too often to redraw them for. */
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
