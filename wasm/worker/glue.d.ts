/** Emscripten's output, which scripts/build-engine.js bundles into the worker. */
declare module "penumbra:glue" {
  export default function createEngine<Engine>(hooks: {
    locateFile(name: string): string;
    instantiateWasm(
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void,
    ): object;
  }): Promise<Engine>;
}
