import { abortError, messageOf, PenumbraError } from "../errors.ts";
import type { CallOptions, ProgressReport } from "../types/problem.ts";
import type { Engine } from "./compile.ts";
import { EngineWorker } from "./engine-worker.ts";
import type { Task } from "./operations.ts";
import type { Launcher } from "./threads.ts";

/** Most aborted jobs end within this time, which is cheaper than replacing their worker. */
const graceMilliseconds = 150;
/** A WebAssembly heap never shrinks, so a worker whose heap passed this size is let go. */
const retirementBytes = 256 * 2 ** 20;

export interface PoolSettings {
  compile(): Promise<Engine>;
  launchers(): AsyncIterable<Launcher>;
  maxWorkers: number;
}

export interface Diagnostics {
  /** Alive or starting. */
  workers: number;
  maxWorkers: number;
  running: number;
  queued: number;
  /** The workers' heaps together, and the part of them in use, after each one's latest job. */
  heapBytes: number;
  allocatedBytes: number;
  /** The largest heap that any one worker has had. */
  peakHeapBytes: number;
}

interface Job {
  task: Task;
  resolve(value: unknown): void;
  reject(error: unknown): void;
  onProgress(report: ProgressReport): void;
  /** Set while the job runs: starts its worker's grace. */
  abandon?: () => void;
}

function asPenumbraError(cause: unknown): PenumbraError {
  if (cause instanceof PenumbraError) return cause;
  const message = `The solver's worker could not be used (${messageOf(cause)}). Try again.`;
  return new PenumbraError("internal", "", message, { cause });
}

/** Runs jobs in order of arrival, on workers that start when there is work for them. */
export class Pool {
  readonly #settings: PoolSettings;
  readonly #queue = new Set<Job>();
  readonly #busy = new Set<EngineWorker>();
  #idle: EngineWorker[] = [];
  #starting = 0;
  #engine?: Promise<Engine>;
  #generation = 0;
  #peakHeapBytes = 0;
  /** Until one worker is up, only one starts, so that a refusal is met and logged once. */
  #provenLauncher?: Launcher;
  #sharesThePage = false;

  constructor(settings: PoolSettings) {
    this.#settings = settings;
  }

  get maxWorkers(): number {
    return this.#sharesThePage ? 1 : this.#settings.maxWorkers;
  }

  /** A new `compile` serves every job that has not started. */
  configure(changes: Partial<PoolSettings>): void {
    Object.assign(this.#settings, changes);
    if (changes.compile) {
      this.#engine = undefined;
      this.#generation++;
    }
    const kept = changes.compile ? 0 : Math.max(0, this.maxWorkers - this.#busy.size);
    for (const worker of this.#idle.splice(kept)) worker.stop("the settings changed");
    this.#dispatch();
  }

  diagnostics(): Diagnostics {
    const workers = [...this.#idle, ...this.#busy].filter((worker) => worker.alive);
    return {
      workers: workers.length + this.#starting,
      maxWorkers: this.maxWorkers,
      running: this.#busy.size,
      queued: this.#queue.size,
      heapBytes: workers.reduce((sum, { memory }) => sum + memory.heapBytes, 0),
      allocatedBytes: workers.reduce((sum, { memory }) => sum + memory.allocatedBytes, 0),
      peakHeapBytes: this.#peakHeapBytes,
    };
  }

  run(task: Task, { signal, onProgress }: CallOptions): Promise<unknown> {
    if (signal?.aborted) return Promise.reject(abortError(signal));
    let onAbort: () => void;
    return new Promise((resolve, reject) => {
      let cancelled = false;
      const cancel = (error: unknown): void => {
        cancelled = true;
        this.#queue.delete(job);
        job.abandon?.();
        reject(error);
      };
      const hear = (report: ProgressReport): void => {
        try {
          if (!cancelled) onProgress?.(report);
        } catch (error) {
          cancel(error);
        }
      };
      const job: Job = { task, resolve, reject, onProgress: hear };
      onAbort = () => cancel(abortError(signal as AbortSignal));
      signal?.addEventListener("abort", onAbort);
      this.#queue.add(job);
      this.#dispatch();
    }).finally(() => signal?.removeEventListener("abort", onAbort));
  }

  #dispatch(): void {
    this.#idle = this.#idle.filter((worker) => worker.alive);
    for (const job of this.#queue) {
      const worker = this.#idle.pop();
      if (!worker) break;
      this.#queue.delete(job);
      void this.#execute(worker, job);
    }
    const room = this.#provenLauncher ? this.maxWorkers - this.#busy.size : 1;
    while (this.#starting < Math.min(this.#queue.size, room)) void this.#addWorker();
  }

  async #execute(worker: EngineWorker, job: Job): Promise<void> {
    let grace: ReturnType<typeof setTimeout> | undefined;
    job.abandon = () => {
      if (worker.sharesThePage) return;
      grace ??= setTimeout(() => worker.stop("its job was aborted"), graceMilliseconds);
    };
    this.#busy.add(worker);
    try {
      job.resolve(await worker.run(job.task, job.onProgress));
    } catch (error) {
      job.reject(asPenumbraError(error));
    }
    clearTimeout(grace);
    job.abandon = undefined;
    this.#busy.delete(worker);
    this.#release(worker);
  }

  #release(worker: EngineWorker): void {
    const { heapBytes } = worker.memory;
    this.#peakHeapBytes = Math.max(this.#peakHeapBytes, heapBytes);
    const isSurplus = this.#idle.length + this.#busy.size >= this.maxWorkers;
    const isOutdated = worker.generation !== this.#generation;
    if (heapBytes > retirementBytes || isSurplus || isOutdated) worker.stop("it was retired");
    else this.#idle.push(worker);
    this.#dispatch();
  }

  async #addWorker(): Promise<void> {
    this.#starting++;
    const started = await this.#startWorker().catch(asPenumbraError);
    this.#starting--;
    if (started instanceof EngineWorker) {
      this.#release(started);
    } else if (this.#busy.size + this.#starting === 0) {
      // No worker is left to serve the queue. The next call tries everything again.
      this.#engine = undefined;
      for (const job of this.#queue) job.reject(started);
      this.#queue.clear();
    }
  }

  async #startWorker(): Promise<EngineWorker> {
    const generation = this.#generation;
    this.#engine ??= this.#settings.compile();
    const engine = await this.#engine;
    let failure: unknown;
    for await (const launch of this.#provenLauncher
      ? [this.#provenLauncher]
      : this.#settings.launchers()) {
      try {
        const worker = new EngineWorker(launch, engine, generation);
        await worker.start();
        this.#provenLauncher = launch;
        this.#sharesThePage = worker.sharesThePage;
        return worker;
      } catch (error) {
        failure = error;
      }
    }
    throw failure;
  }
}
