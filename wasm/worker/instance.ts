import createEngine from "penumbra:glue";

/** A running engine. Each function of its second module is a placeholder until that is joined. */
export interface Instance<Engine> {
  engine: Engine;
  /** Whether a call ended at a placeholder. */
  readonly lackedRest: boolean;
  join(rest: WebAssembly.Module): Promise<unknown>;
}

/** (module (func unreachable) (start 0)) */
const trapping = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 8, 1, 0, 10, 5, 1, 3, 0, 0, 11,
];

/** Unlike an exception, a trap runs no destructors, which might be placeholders too. */
function trap(): void {
  new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(trapping)));
}

export async function instantiate<Engine>(first: WebAssembly.Module): Promise<Instance<Engine>> {
  let lackedRest = false;
  const placeholder = (): void => {
    lackedRest = true;
    trap();
  };
  let exports: WebAssembly.Exports;
  const engine = await new Promise<Engine>((resolve, reject) => {
    createEngine<Engine>({
      locateFile: (name) => name,
      instantiateWasm(glue, receive) {
        const imports = { ...glue };
        for (const { module, name } of WebAssembly.Module.imports(first)) {
          if (module in glue) continue;
          imports[module] ??= {};
          imports[module][name] = placeholder;
        }
        WebAssembly.instantiate(first, imports)
          .then((instance) => {
            exports = instance.exports;
            receive(instance, first);
          })
          .catch(reject);
        return {};
      },
    }).then(resolve, reject);
  });
  return {
    engine,
    get lackedRest() {
      return lackedRest;
    },
    // The second module writes its functions over the placeholders, in the table of the first.
    join: (rest) =>
      WebAssembly.instantiate(rest, { [WebAssembly.Module.imports(rest)[0].module]: exports }),
  };
}
