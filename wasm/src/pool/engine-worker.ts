import { PenumbraError } from "../errors.ts";
import type { ProgressReport } from "../types/problem.ts";
import type { Failure, FromWorker, MemoryUse, Task, ToWorker } from "./operations.ts";
import type { Launcher, Thread } from "./threads.ts";

interface Request {
  resolve(value: unknown): void;
  reject(error: PenumbraError): void;
  onProgress?: (report: ProgressReport) => void;
}

function toError({ code, field, message }: Failure): PenumbraError {
  return new PenumbraError(code, field, message);
}

/** One instance of the engine on its thread. It takes one request at a time. */
export class EngineWorker {
  memory: MemoryUse = { heapBytes: 0, allocatedBytes: 0 };
  alive = true;
  /** Counts the changes of .wasm that came before this worker. */
  readonly generation: number;
  readonly #thread: Thread;
  #request?: Request;

  constructor(launch: Launcher, generation: number) {
    this.generation = generation;
    this.#thread = launch({
      message: (message) => this.#receive(message),
      died: (cause) => this.stop(cause),
    });
  }

  get sharesThePage(): boolean {
    return this.#thread.sharesThePage === true;
  }

  start(module: WebAssembly.Module): Promise<unknown> {
    return this.#ask({ type: "start", module }, []);
  }

  run(task: Task, onProgress: Request["onProgress"]): Promise<unknown> {
    const buffers = Object.values(task.input).flatMap((value) =>
      value instanceof Float64Array ? [value.buffer as ArrayBuffer] : [],
    );
    return this.#ask({ type: "run", ...task }, buffers, onProgress);
  }

  stop(cause: string): void {
    const message = `The solver's worker stopped (${cause}). Try again: the next call starts a new one.`;
    this.#die(new PenumbraError("internal", "", message));
  }

  #ask(
    message: ToWorker,
    transfer: ArrayBuffer[],
    onProgress?: Request["onProgress"],
  ): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#request = { resolve, reject, onProgress };
      this.#thread.keepAlive(true);
      this.#thread.post(message, transfer);
    }).finally(() => {
      this.#request = undefined;
      this.#thread.keepAlive(false);
    });
  }

  #receive(message: FromWorker): void {
    if (message.type === "progress") {
      this.#request?.onProgress?.(message.report);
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
