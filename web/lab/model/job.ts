import type { CallOptions, ProgressReport } from "../../../wasm/src/index.ts";

/**
 * Work that is replaced may go on this long. Quick work then still shows its result, which is what
 * makes a drag look continuous, and no worker has to be restarted for it.
 */
const graceMilliseconds = 400;

export interface JobContext<T> {
  /** For the solver's calls. */
  options: Required<CallOptions>;
  /** Whether this work's result is no longer the one asked for. */
  replaced(): boolean;
  /** Shows a partial result. */
  publish(value: T): void;
}

export interface JobTraits {
  /** The element counts as solved only once this job has ended. */
  essential?: boolean;
  /** A panel reports this job's failure. */
  shownInPanel?: boolean;
}

type Work<T> = (context: JobContext<T>) => Promise<T>;

interface Attempt {
  controller: AbortController;
  startedAt: number;
  replaced: boolean;
}

const sameInputs = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((value, i) => Object.is(value, b[i]));

/** Keeps one value in step with its inputs. At most one piece of work runs and one waits. */
export class Job<T> {
  /** The last good value, which may belong to earlier inputs. */
  value?: T;
  /** How the work for the present inputs stands. */
  status: "idle" | "busy" | "done" | "failed" | "cancelled" = "idle";
  error?: unknown;
  progress?: ProgressReport;
  /** Whether `value`, whole or partial, belongs to the present inputs. */
  valueIsForRequest = false;
  /** Describes the work, for the progress bar. */
  readonly label: string;
  readonly traits: JobTraits;

  readonly #notify: () => void;
  #inputs?: readonly unknown[];
  #running?: Attempt;
  #waiting?: Work<T>;

  constructor(label: string, traits: JobTraits, notify: () => void) {
    this.label = label;
    this.traits = traits;
    this.#notify = notify;
  }

  /** When the running work began, by `performance.now()`. */
  get startedAt(): number | undefined {
    return this.#running?.startedAt;
  }

  wasAsked(inputs: readonly unknown[]): boolean {
    return this.#inputs !== undefined && sameInputs(this.#inputs, inputs);
  }

  /** Does nothing if the inputs are those of the last request. */
  request(inputs: readonly unknown[], work: Work<T>): void {
    if (this.wasAsked(inputs)) return;
    this.withdraw();
    this.#inputs = inputs;
    this.status = "busy";
    if (this.#running) this.#waiting = work;
    else void this.#run(work);
  }

  /** Gives up the last request, so that it runs again if it is repeated. */
  withdraw(): void {
    this.#inputs = this.#waiting = this.error = undefined;
    this.status = "idle";
    this.valueIsForRequest = false;
    const attempt = this.#running;
    if (!attempt || attempt.replaced) return;
    attempt.replaced = true;
    const graceLeft = attempt.startedAt + graceMilliseconds - performance.now();
    setTimeout(() => attempt === this.#running && attempt.controller.abort(), graceLeft);
  }

  /** Stops at once, and stays stopped until the inputs change or the request is withdrawn. */
  cancel(): void {
    if (this.status === "busy") this.status = "cancelled";
    this.#waiting = undefined;
    if (!this.#running) return;
    this.#running.replaced = true;
    this.#running.controller.abort();
  }

  async #run(work: Work<T>): Promise<void> {
    const controller = new AbortController();
    const attempt = { controller, startedAt: performance.now(), replaced: false };
    this.#running = attempt;
    try {
      const value = await work(this.#contextOf(attempt));
      if (!controller.signal.aborted) this.value = value;
      if (!attempt.replaced) [this.status, this.valueIsForRequest] = ["done", true];
    } catch (error) {
      if (!attempt.replaced) [this.status, this.error] = ["failed", error];
      controller.abort();
    }
    const next = this.#waiting;
    this.#running = this.#waiting = this.progress = undefined;
    if (next) void this.#run(next);
    this.#notify();
  }

  #contextOf(attempt: Attempt): JobContext<T> {
    const { signal } = attempt.controller;
    const replaced = (): boolean => attempt.replaced || signal.aborted;
    const ifWanted =
      <V>(apply: (value: V) => void) =>
      (value: V): void => {
        if (replaced()) return;
        apply(value);
        this.#notify();
      };
    const onProgress = ifWanted((progress: ProgressReport) => {
      this.progress = progress;
    });
    const publish = ifWanted((value: T) => {
      [this.value, this.valueIsForRequest] = [value, true];
    });
    return { options: { signal, onProgress }, replaced, publish };
  }
}
