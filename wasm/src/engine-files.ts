/** The output of scripts/build-engine.js, in the form from which bundlers learn to copy it. */
export const engineFiles = {
  wasm: (): URL => new URL("./engine/penumbra.wasm", import.meta.url),
  wasmAsScript: (): URL => new URL("./engine/penumbra-wasm.js", import.meta.url),
  worker: (): URL => new URL("./engine/penumbra-worker.js", import.meta.url),
};
