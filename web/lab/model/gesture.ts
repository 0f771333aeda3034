/** A solve that takes longer than this cannot follow a drag. */
const followableMilliseconds = 150;

/** What the reader does between pressing the pointer or a key and letting go. */
export class Gesture {
  #held = false;
  #edits = 0;
  #costly = false;

  press(): void {
    [this.#held, this.#edits, this.#costly] = [true, 0, false];
  }

  release(): void {
    [this.#held, this.#edits] = [false, 0];
  }

  /** Counts a change of the scene, and says whether it continues the one before. */
  continues(): boolean {
    return this.#held && this.#edits++ > 0;
  }

  get dragging(): boolean {
    return this.#edits > 1;
  }

  /** Whether to solve roughly, given the time that a full solve takes. It lasts until release. */
  outruns(milliseconds: number): boolean {
    this.#costly ||= this.dragging && milliseconds > followableMilliseconds;
    return this.dragging && this.#costly;
  }
}
