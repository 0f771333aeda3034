import { Job, type JobTraits } from "./job.ts";

/** All the work of one element. */
export class Jobs {
  readonly #notify: () => void;
  readonly #jobs = new Set<Job<unknown>>();

  constructor(notify: () => void) {
    this.#notify = notify;
  }

  add<T>(label: string, traits: JobTraits = {}): Job<T> {
    const job = new Job<T>(label, traits, this.#notify);
    this.#jobs.add(job as Job<unknown>);
    return job;
  }

  remove<T>(job: Job<T>): void {
    job.cancel();
    this.#jobs.delete(job as Job<unknown>);
  }

  /** In the order in which they were added. */
  withStatus(status: Job<unknown>["status"]): Job<unknown>[] {
    return [...this.#jobs].filter((job) => job.status === status);
  }

  get essentialBusy(): boolean {
    return this.withStatus("busy").some((job) => job.traits.essential);
  }

  cancel(): void {
    for (const job of this.#jobs) job.cancel();
    this.#notify();
  }

  /** Lets whatever failed or was cancelled run again. */
  retry(): void {
    for (const job of [...this.withStatus("failed"), ...this.withStatus("cancelled")]) {
      job.withdraw();
    }
    this.#notify();
  }
}
