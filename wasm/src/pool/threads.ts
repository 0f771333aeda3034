import { engineFiles, hasOwnAddress } from "../engine-files.ts";
import { messageOf } from "../errors.ts";
import { isPage, isSameOrigin, nodeProcess, runScript } from "./host.ts";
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

/** `script` is the address of the worker's script, or its text. */
function inNode(node: NodeJS.Process, script: URL | string, events: ThreadEvents): Thread {
  const { Worker } = node.getBuiltinModule("node:worker_threads");
  const { fileURLToPath } = node.getBuiltinModule("node:url");
  const isText = typeof script === "string";
  // Flags such as --input-type would stop a worker that inherited them.
  const options = { execArgv: [], eval: isText };
  const worker = new Worker(isText ? script : fileURLToPath(script.href), options);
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

function inWebWorker(url: string | URL, name: string, events: ThreadEvents): Thread {
  const worker = new Worker(url);
  worker.onmessage = (event) => events.message(event.data);
  worker.onmessageerror = () => events.died("its message was unreadable");
  worker.onerror = (event) => {
    event.preventDefault();
    events.died(event.message || `${name} did not load`);
  };
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    keepAlive() {},
    terminate: () => worker.terminate(),
  };
}

function inBlobWorker(source: string, name: string): Launcher {
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return (events) => inWebWorker(url, name, events);
}

/** A sandboxed frame whose policy forbids blob: scripts can start no worker at all. */
function onThePage(url: URL, events: ThreadEvents): Thread {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = (event) => events.message(event.data);
  runScript(url, { port: port2 }).catch((error) => events.died(messageOf(error)));
  return {
    post: (message, transfer) => port1.postMessage(message, transfer),
    keepAlive() {},
    terminate: () => port1.close(),
    sharesThePage: true,
  };
}

function* fromFile(url: URL): Generator<Launcher> {
  const node = nodeProcess();
  if (node) {
    yield (events) => inNode(node, url, events);
  } else if (isSameOrigin(url)) {
    yield (events) => inWebWorker(url, url.href, events);
  } else {
    // A worker must start from the page's origin, but may then import a script from any other.
    yield inBlobWorker(`importScripts(${JSON.stringify(url.href)});`, url.href);
    if (isPage()) yield (events) => onThePage(url, events);
  }
}

async function fromSource(): Promise<Launcher> {
  const source = await engineFiles.workerSource();
  const node = nodeProcess();
  return node ? (events) => inNode(node, source, events) : inBlobWorker(source, "its blob: script");
}

/**
 * The ways to start a thread here, best first. Where the .wasm had to be pointed out, the worker's
 * file is likely to be missing too, so the library's own copy of it serves.
 */
export async function* launchers(wasmUrl?: string | URL): AsyncGenerator<Launcher> {
  if (wasmUrl === undefined || hasOwnAddress()) yield* fromFile(engineFiles.worker());
  if (wasmUrl === undefined) return;
  yield await fromSource();
  // A content policy may forbid blob: workers.
  if (isPage()) yield* fromFile(new URL("penumbra-worker.js", new URL(wasmUrl, document.baseURI)));
}
