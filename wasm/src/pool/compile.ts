import { engineFiles } from "../engine-files.ts";
import { messageOf, PenumbraError } from "../errors.ts";
import { isPage, isSameOrigin, nodeProcess, refuseOldNode, runScript } from "./host.ts";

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

async function compileFromScript(): Promise<WebAssembly.Module> {
  const { base64 } = await runScript(engineFiles.wasmAsScript(), { base64: "" });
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
function compileOwn(url: URL): Promise<WebAssembly.Module> {
  if (!isPage() || isSameOrigin(url)) return compileFrom(url);
  if (globalThis.origin === "null") return compileFromScript();
  return compileFetched(url).catch((error) =>
    compileFromScript().catch(() => Promise.reject(error)),
  );
}

export async function compileEngine(override?: string | URL): Promise<WebAssembly.Module> {
  refuseOldNode();
  requireSimd();
  try {
    return await (override === undefined ? compileOwn(engineFiles.wasm()) : compileFrom(override));
  } catch (cause) {
    throw new PenumbraError(
      "internal",
      "",
      `The solver could not be loaded from ${override ?? engineFiles.wasm()} ` +
        `(${messageOf(cause)}). Check the connection and that the file is there, or give its address to configure({ wasmUrl }), then try again.`,
      { cause },
    );
  }
}
