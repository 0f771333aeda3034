import { nodeProcess } from "./pool/host.ts";

const runningScript = globalThis.document?.currentScript as HTMLScriptElement | null | undefined;

/** A bundle in the form of an IIFE or of CommonJS has no `import.meta.url`. */
export const hasOwnAddress = (): boolean => Boolean(import.meta.url);

function besideTheBundle(name: string): URL {
  const files = nodeProcess()?.getBuiltinModule("node:url");
  const inNode = files?.pathToFileURL(typeof __filename === "string" ? __filename : "./").href;
  return new URL(`engine/${name}`, inNode ?? (runningScript?.src || globalThis.location?.href));
}

/** The output of scripts/build-engine.js, in the form from which bundlers learn to copy it. */
export const engineFiles = {
  /** The functions that a first picture runs. */
  first: {
    wasm: (): URL =>
      hasOwnAddress()
        ? new URL("./engine/penumbra-first.wasm", import.meta.url)
        : besideTheBundle("penumbra-first.wasm"),
    asScript: (): URL =>
      hasOwnAddress()
        ? new URL("./engine/penumbra-first-wasm.js", import.meta.url)
        : besideTheBundle("penumbra-first-wasm.js"),
  },
  /** All the others. */
  rest: {
    wasm: (): URL =>
      hasOwnAddress()
        ? new URL("./engine/penumbra-rest.wasm", import.meta.url)
        : besideTheBundle("penumbra-rest.wasm"),
    asScript: (): URL =>
      hasOwnAddress()
        ? new URL("./engine/penumbra-rest-wasm.js", import.meta.url)
        : besideTheBundle("penumbra-rest-wasm.js"),
  },
  worker: (): URL =>
    hasOwnAddress()
      ? new URL("./engine/penumbra-worker.js", import.meta.url)
      : besideTheBundle("penumbra-worker.js"),
  /** The worker's script as text, which every bundler carries along. */
  workerSource: async (): Promise<string> =>
    (await import("./engine/penumbra-worker.js?raw")).default,
};
