// Built into one classic script, which needs no CORS header and runs in a browser's worker, in
// Node's, or on a page that may start no worker.
import { messageOf } from "../src/errors.ts";
import type * as Protocol from "../src/pool/operations.ts";
import { type Instance, instantiate } from "./instance.ts";

type Listener = (stage: string, fraction: number) => void;
type Operation = (input: object, listener: Listener | undefined) => Protocol.Outcome;
type Engine = Record<keyof Protocol.Operations, Operation> & { memoryUse(): Protocol.MemoryUse };

interface Port {
  postMessage(message: Protocol.FromWorker, transfer?: Transferable[]): void;
  onmessage: ((event: MessageEvent<Protocol.ToWorker>) => void) | null;
  onmessageerror: (() => void) | null;
}

function findPort(): Port {
  const script: (Element & { port?: Port }) | null | undefined = globalThis.document?.currentScript;
  const nodePort = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort;
  return (script?.port ?? nodePort ?? globalThis) as unknown as Port;
}

/**
 * Whether every number in a result is finite, but for decibels, which are infinite for a ratio of 0.
 * Collects its buffers, to move and not copy them.
 */
function isFiniteThroughout(value: unknown, buffers: Transferable[], key = ""): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  if (typeof value !== "object" || value === null) return true;
  if (value instanceof Float64Array || value instanceof Int32Array || value instanceof Uint8Array) {
    buffers.push(value.buffer as ArrayBuffer);
    if (key.endsWith("Db")) return !value.includes(Number.NaN);
    for (let j = 0; j < value.length; j++) if (!Number.isFinite(value[j])) return false;
    return true;
  }
  return Object.entries(value).every(([name, part]) => isFiniteThroughout(part, buffers, name));
}

const notFinite: Protocol.Failure = {
  code: "unsupported",
  field: "",
  message:
    "The result is not a finite number. Check the input for values so large or so small that " +
    "double precision cannot hold their products.",
};

function run(port: Port, engine: Engine, task: Protocol.Task): void {
  const report: Listener | undefined = task.reportsProgress
    ? (stage, fraction) => port.postMessage({ type: "progress", report: { stage, fraction } })
    : undefined;
  report?.("starting", 0);
  const buffers: Transferable[] = [];
  const emit = (emitted: unknown): void => {
    if (!isFiniteThroughout(emitted, [])) return;
    port.postMessage({ type: "progress", report: { stage: "emitting", fraction: 0, emitted } });
  };
  const result = engine[task.operation]({ ...task.input, emit }, report);
  const outcome = isFiniteThroughout(result, buffers) ? result : { error: notFinite };
  if ("value" in outcome) report?.("finishing", 1);
  port.postMessage({ type: "finished", outcome, memory: engine.memoryUse() }, buffers);
}

function crash(error: unknown): Protocol.Failure {
  const cause = messageOf(error);
  if (/out of memory|allocat/i.test(cause)) {
    const message = `There is not enough memory (${cause}). Free some, or ask for less at a time.`;
    return { code: "too-large", field: "", message };
  }
  const message = `The solver stopped (${cause}). The next call starts it afresh.`;
  return { code: "internal", field: "", message };
}

const port = findPort();
let module: WebAssembly.Module;
let instance: Instance<Engine>;

async function serve({
  rest,
  ...task
}: Protocol.Task & { rest?: WebAssembly.Module }): Promise<void> {
  if (rest) await instance.join(rest);
  try {
    run(port, instance.engine, task);
  } catch (error) {
    if (!instance.lackedRest) throw error;
    // The task was cut short, and what it left in the heap cannot be trusted.
    instance = await instantiate(module);
    port.postMessage({ type: "needs-rest", task });
  }
}

port.onmessage = async ({ data }) => {
  try {
    if (data.type === "run") return await serve(data);
    module = data.module;
    instance = await instantiate(module);
    port.postMessage({ type: "ready", memory: instance.engine.memoryUse() });
  } catch (error) {
    port.postMessage({ type: "crashed", error: crash(error) });
  }
};
// Otherwise the pool would wait for ever where a browser cannot pass the compiled module.
port.onmessageerror = () =>
  port.postMessage({ type: "crashed", error: crash("its message was unreadable") });
