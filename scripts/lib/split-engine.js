// Cuts the engine in two with Binaryen's wasm-split: the functions that a first picture runs, and
// the rest. It learns which they are by drawing some with a copy that records every call.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { runInThisContext } from "node:vm";
import { runnerImport } from "vite";
import { invocation, root, run } from "./commands.js";
import { findEmcmake } from "./requirements.js";

const features = [
  "simd",
  "exception-handling",
  "mutable-globals",
  "sign-ext",
  "bulk-memory",
  "nontrapping-float-to-int",
].map((name) => `--enable-${name}`);

/** The one that belongs to this Emscripten, which need not be on PATH. */
function findWasmSplit() {
  const config = join(dirname(findEmcmake() ?? "."), "em-config");
  const { program, args, shell } = invocation([config, "BINARYEN_ROOT"]);
  const binaryen = execFileSync(program, args, { shell, encoding: "utf8" }).trim();
  return join(binaryen, "bin", "wasm-split");
}

/**
 * Runs the worker's script on this thread, where its instance can be asked for the profile.
 * @param {string} recording The engine, as `wasm-split --instrument` writes it.
 * @param {string} worker
 */
async function profileOf(recording, worker) {
  /** @type {{ module: typeof import("./first-picture.ts") }} */
  const { module: pictures } = await runnerImport(join(root, "scripts/lib/first-picture.ts"));
  const [bytes, script] = await Promise.all([readFile(recording), readFile(worker, "utf8")]);
  /** @type {WebAssembly.Exports} */
  let exports = {};
  /** @type {(module: WebAssembly.Module, imports: WebAssembly.Imports) => Promise<unknown>} */
  const instantiate = async (module, imports) => {
    const instance = new WebAssembly.Instance(module, imports);
    exports = instance.exports;
    return instance;
  };
  Object.assign(WebAssembly, { instantiate });
  pictures.sharedPool().configure({
    maxWorkers: 1,
    compile: async () => ({ first: await WebAssembly.compile(bytes) }),
    async *launchers() {
      yield ({ message }) => {
        Object.assign(globalThis, { postMessage: message });
        runInThisContext(script);
        const post = (/** @type {unknown} */ data) =>
          globalThis.onmessage?.call(globalThis.self, new MessageEvent("message", { data }));
        return { post, keepAlive() {}, terminate() {} };
      };
    },
  });
  await pictures.drawFirstPictures();

  const memory = Object.values(exports).find((part) => part instanceof WebAssembly.Memory);
  const write = /** @type {(at: number, room: number) => number} */ (exports.__write_profile);
  if (!memory) throw new Error("The engine exports no memory.");
  const [page, pages] = [2 ** 16, 16];
  const at = memory.grow(pages) * page;
  return new Uint8Array(memory.buffer, at, write(at, pages * page));
}

/**
 * @param {string} whole
 * @param {{ worker: string, first: string, rest: string }} files The worker's script is read, and the two modules are written.
 */
export async function splitEngine(whole, { worker, first, rest }) {
  const wasmSplit = [findWasmSplit(), whole, ...features];
  const [recording, profile] = [`${whole}.recording`, `${whole}.profile`];
  await run([...wasmSplit, "--instrument", "-o", recording]);
  await writeFile(profile, await profileOf(recording, worker));
  // Each half imports from the other under this name, so halves of different builds never join.
  const build = createHash("sha256")
    .update(await readFile(whole))
    .update(await readFile(profile))
    .digest("hex")
    .slice(0, 8);
  const names = ["--import-namespace", build, "--placeholder-namespace", build];
  await run([
    ...wasmSplit,
    "--profile",
    profile,
    ...names,
    "--export-prefix=%",
    "-o1",
    first,
    "-o2",
    rest,
  ]);
}
