import { faultAt, PenumbraError, pathOf } from "../errors.ts";
import type { ProgressReport } from "../types/problem.ts";
import type { Engine } from "./compile.ts";
import type { Failure, FromWorker, MemoryUse, Task } from "./operations.ts";
import type { Launcher, Thread } from "./threads.ts";

interface Request {
  resolve(value: unknown): void;
  reject(error: PenumbraError): void;
  onProgress?: (report: ProgressReport) => void;
}

function toError({ code, field, message, related, ...details }: Failure): PenumbraError {
  return faultAt(field, message, code, {
    ...details,
    related: related ? pathOf(related) : undefined,
  });
}

/** One instance of the engine on its thread. It takes one request at a time. */
export class EngineWorker {
  memory: MemoryUse = { heapBytes: 0, allocatedBytes: 0 };
  alive = true;
  /** Counts the changes of .wasm that came before this worker. */
  readonly generation: number;
  readonly #thread: Thread;
  readonly #engine: Engine;
  #hasRest = false;
  #request?: Request;

  constructor(launch: Launcher, engine: Engine, generation: number) {
    this.#engine = engine;
    this.generation = generation;
    this.#thread = launch({
      message: (message) => this.#receive(message),
      died: (cause) => this.stop(cause),
    });
  }

  get sharesThePage(): boolean {
    return this.#thread.sharesThePage === true;
  }

  start(): Promise<unknown> {
    return this.#ask(() => this.#thread.post({ type: "start", module: this.#engine.first }, []));
  }

  run(task: Task, onProgress: Request["onProgress"]): Promise<unknown> {
    return this.#ask(() => this.#send(task), onProgress);
  }

  stop(cause: string): void {
    const message = `The solver's worker stopped (${cause}). Try again: the next call starts a new one.`;
    this.#die(new PenumbraError("internal", "", message));
  }

  #send(task: Task): void {
    const buffers = Object.values(task.input).flatMap((value) =>
      value instanceof Float64Array ? [value.buffer as ArrayBuffer] : [],
    );
    const rest = this.#hasRest ? undefined : this.#engine.rest;
    this.#thread.post({ type: "run", ...task, rest }, buffers);
    if (rest) this.#hasRest = true;
  }

  async #sendWithRest(task: Task): Promise<void> {
    if (!this.#engine.loadRest) return this.stop("its .wasm is only a part of penumbra.wasm");
    await this.#engine.loadRest();
    if (this.alive) this.#send(task);
  }

  #ask(send: () => void, onProgress?: Request["onProgress"]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#request = { resolve, reject, onProgress };
      this.#thread.keepAlive(true);
      send();
    }).finally(() => {
      this.#request = undefined;
      this.#thread.keepAlive(false);
    });
  }

  #receive(message: FromWorker): void {
    if (message.type === "progress") {
      this.#request?.onProgress?.(message.report);
    } else if (message.type === "needs-rest") {
      this.#sendWithRest(message.task).catch((error) => this.#request?.reject(error));
    } else if (message.type === "crashed") {
      this.#die(toError(message.error));
    } else {
      this.memory = message.memory;
      const outcome = message.type === "ready" ? { value: undefined } : message.outcome;
      if ("error" in outcome) this.#request?.reject(toError(outcome.error));
      else this.#request?.resolve(outcome.value);
    }
  }

  #die(error: PenumbraError): void {
    if (!this.alive) return;
    this.alive = false;
    this.#thread.terminate();
    this.#request?.reject(error);
  }
}
