/** The reader's changes, as the queries that undo and redo them. The last of each comes next. */
export interface StepLists {
  past: string[];
  future: string[];
}

const mostSteps = 100;

const texts = (list: unknown): string[] =>
  Array.isArray(list) ? list.filter((item) => typeof item === "string") : [];

export class Steps implements StepLists {
  past: string[] = [];
  future: string[] = [];

  record(before: string): void {
    this.past = [...this.past, before].slice(-mostSteps);
    this.future = [];
  }

  /** Takes the next query from one list, and leaves the present one on the other. */
  take(from: keyof StepLists, present: string): string | undefined {
    const query = this[from].pop();
    if (query !== undefined) this[from === "past" ? "future" : "past"].push(present);
    return query;
  }

  restore(lists: Partial<StepLists> | null | undefined): void {
    [this.past, this.future] = [texts(lists?.past), texts(lists?.future)];
  }
}
