import { engineFiles } from "../engine-files.ts";
import { messageOf, PenumbraError } from "../errors.ts";
import { isSameOrigin, nodeProcess, runScript } from "./host.ts";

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

async function compileFetched(address: string | URL): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`HTTP status ${response.status}`);
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

async function compileFromScript(): Promise<WebAssembly.Module> {
  const { base64 } = await runScript(engineFiles.wasmAsScript(), { base64: "" });
  return WebAssembly.compile(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
}

async function compileFrom(address: string | URL): Promise<WebAssembly.Module> {
  const files = nodeProcess()?.getBuiltinModule("node:fs/promises");
  const text = String(address);
  if (!files || /^(https?|data|blob):/.test(text)) return compileFetched(address);
  return WebAssembly.compile(await files.readFile(text.startsWith("file:") ? new URL(text) : text));
}

/** Another origin may refuse a fetch, and usually does for a sandboxed frame, but not a script. */
function compileOwn(url: URL): Promise<WebAssembly.Module> {
  if (typeof document === "undefined" || isSameOrigin(url)) return compileFrom(url);
  if (globalThis.origin === "null") return compileFromScript();
  return compileFetched(url).catch(compileFromScript);
}

export async function compileEngine(override?: string | URL): Promise<WebAssembly.Module> {
  requireSimd();
  try {
    return await (override === undefined ? compileOwn(engineFiles.wasm()) : compileFrom(override));
  } catch (cause) {
    throw new PenumbraError(
      "internal",
      "",
      `The solver could not be loaded from ${override ?? engineFiles.wasm()} ` +
        `(${messageOf(cause)}). Check the connection and that the file is there, then try again.`,
      { cause },
    );
  }
}
