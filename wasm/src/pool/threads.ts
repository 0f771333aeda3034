import { engineFiles } from "../engine-files.ts";
import { messageOf } from "../errors.ts";
import { isSameOrigin, nodeProcess, runScript } from "./host.ts";
import type { FromWorker, ToWorker } from "./operations.ts";

/** Somewhere that runs the worker's script. */
export interface Thread {
  post(message: ToWorker, transfer: ArrayBuffer[]): void;
  /** Whether it keeps Node running. */
  keepAlive(keep: boolean): void;
  terminate(): void;
  /** Set where the script runs on the page's own thread, so that a second one gains nothing. */
  sharesThePage?: true;
}

export interface ThreadEvents {
  message(message: FromWorker): void;
  died(cause: string): void;
}

export type Launcher = (events: ThreadEvents) => Thread;

function inNode(node: NodeJS.Process, events: ThreadEvents): Thread {
  const { Worker } = node.getBuiltinModule("node:worker_threads");
  // Flags such as --input-type would stop a worker that inherited them.
  const worker = new Worker(engineFiles.worker(), { execArgv: [] });
  worker.on("message", events.message);
  worker.on("messageerror", (error) => events.died(messageOf(error)));
  worker.on("error", (error) => events.died(messageOf(error)));
  worker.on("exit", (status) => events.died(`it exited with status ${status}`));
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    keepAlive: (keep) => (keep ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

function inWebWorker(url: string | URL, events: ThreadEvents): Thread {
  const worker = new Worker(url);
  worker.onmessage = (event) => events.message(event.data);
  worker.onmessageerror = () => events.died("its message was unreadable");
  worker.onerror = (event) => {
    event.preventDefault();
    events.died(event.message || `${engineFiles.worker().href} did not load`);
  };
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    keepAlive() {},
    terminate: () => worker.terminate(),
  };
}

let bootstrapUrl: string | undefined;

/** A worker must start from the page's origin, but may then import a script from any other. */
function inBlobWorker(events: ThreadEvents): Thread {
  const source = `importScripts(${JSON.stringify(engineFiles.worker().href)});`;
  bootstrapUrl ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return inWebWorker(bootstrapUrl, events);
}

/** A sandboxed frame whose policy forbids blob: scripts can start no worker at all. */
function onThePage(events: ThreadEvents): Thread {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = (event) => events.message(event.data);
  runScript(engineFiles.worker(), { port: port2 }).catch((error) => events.died(messageOf(error)));
  return {
    post: (message, transfer) => port1.postMessage(message, transfer),
    keepAlive() {},
    terminate: () => port1.close(),
    sharesThePage: true,
  };
}

/** The ways to start a thread here, best first. */
export function launchers(): Launcher[] {
  const node = nodeProcess();
  if (node) return [(events) => inNode(node, events)];
  const url = engineFiles.worker();
  if (isSameOrigin(url)) return [(events) => inWebWorker(url, events)];
  return typeof document === "undefined" ? [inBlobWorker] : [inBlobWorker, onThePage];
}
