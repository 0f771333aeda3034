import { engineFiles } from "../engine-files.ts";
import { messageOf, PenumbraError } from "../errors.ts";
import { isPage, isSameOrigin, nodeProcess, refuseOldNode, runScript } from "./host.ts";

/** The compiled solver: whole in `first`, or else with a second module that loads on demand. */
export interface Engine {
  first: WebAssembly.Module;
  /** Set once `loadRest` has succeeded. */
  rest?: WebAssembly.Module;
  /** Calls share one download, and the call after a failure tries again. */
  loadRest?(): Promise<void>;
}

type ModuleFiles = typeof engineFiles.first;

/** (module (func (result v128) i32.const 0 i32x4.splat)) */
const simdProbe = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 17,
  11,
];

function requireSimd(): void {
  if (typeof WebAssembly === "object" && WebAssembly.validate(new Uint8Array(simdProbe))) return;
  throw new PenumbraError(
    "unsupported",
    "",
    "This browser has no WebAssembly SIMD, which the solver needs. Use a current Chrome, Edge, " +
      "Firefox or Safari, with WebAssembly switched on.",
  );
}

/** Hosts of single-page apps, and login screens, answer any address with a page and status 200. */
function compileBytes(bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> {
  const start = new TextDecoder().decode(bytes.subarray(0, 200));
  if (start.startsWith("\0asm")) return WebAssembly.compile(bytes);
  throw new Error(
    /^\s*</.test(start)
      ? "the server sent an HTML page in its place, as some do for any file that they lack"
      : "it is not a WebAssembly file",
  );
}

async function compileFetched(address: string | URL): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`HTTP status ${response.status}`);
  if (response.headers.get("Content-Type") === "application/wasm") {
    const module = await WebAssembly.compileStreaming(response.clone()).catch(() => undefined);
    if (module) return module;
  }
  return compileBytes(new Uint8Array(await response.arrayBuffer()));
}

async function compileFromScript(url: URL): Promise<WebAssembly.Module> {
  const { base64 } = await runScript(url, { base64: "" });
  return WebAssembly.compile(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
}

async function compileFrom(address: string | URL): Promise<WebAssembly.Module> {
  const node = nodeProcess();
  const text = String(address);
  if (!node || /^(https?|data|blob):/.test(text)) return compileFetched(text);
  const path = text.startsWith("file:")
    ? node.getBuiltinModule("node:url").fileURLToPath(text)
    : text;
  return compileBytes(await node.getBuiltinModule("node:fs/promises").readFile(path));
}

/** Another origin may refuse a fetch, and usually does for a sandboxed frame, but not a script. */
function compileOwn({ wasm, asScript }: ModuleFiles): Promise<WebAssembly.Module> {
  const url = wasm();
  if (!isPage() || isSameOrigin(url)) return compileFrom(url);
  if (globalThis.origin === "null") return compileFromScript(asScript());
  return compileFetched(url).catch((error) =>
    compileFromScript(asScript()).catch(() => Promise.reject(error)),
  );
}

function notLoaded(address: string | URL, cause: unknown): never {
  throw new PenumbraError(
    "internal",
    "",
    `The solver could not be loaded from ${address} (${messageOf(cause)}). ` +
      "Check the connection and that the file is there, or give the address of penumbra.wasm to configure({ wasmUrl }), then try again.",
    { cause },
  );
}

/** Each half of a build imports from the other under a name that no other build has. */
async function compileRestOf(first: WebAssembly.Module): Promise<WebAssembly.Module> {
  const rest = await compileOwn(engineFiles.rest);
  const build = WebAssembly.Module.imports(rest)[0]?.module;
  if (WebAssembly.Module.imports(first).some(({ module }) => module.startsWith(build))) return rest;
  throw new Error(
    "it belongs to another release than the part that is running, so reload the page",
  );
}

/** `wasmUrl` names the whole solver. */
export async function compileEngine(wasmUrl?: string | URL): Promise<Engine> {
  refuseOldNode();
  requireSimd();
  const compiled = wasmUrl === undefined ? compileOwn(engineFiles.first) : compileFrom(wasmUrl);
  const first = await compiled.catch((cause) =>
    notLoaded(wasmUrl ?? engineFiles.first.wasm(), cause),
  );
  const engine: Engine = { first };
  if (wasmUrl !== undefined) return engine;
  let loading: Promise<void> | undefined;
  engine.loadRest = () => {
    loading ??= compileRestOf(first).then(
      (rest) => {
        engine.rest = rest;
      },
      (cause) => {
        loading = undefined;
        notLoaded(engineFiles.rest.wasm(), cause);
      },
    );
    return loading;
  };
  // Node has nothing to download, so it need not risk starting a job twice.
  if (nodeProcess()) await engine.loadRest();
  return engine;
}
