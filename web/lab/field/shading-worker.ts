/** One worker colours the pictures of every element, apart from the solver's, which may be busy. */
import { isSameOrigin } from "../../../wasm/src/pool/host.ts";
import { type Cells, type Order, type Palette, shader } from "./shading.js";

export const { shade } = shader();

function fromFile(): Worker {
  const url = new URL("./shading.js", import.meta.url);
  if (!isSameOrigin(url)) throw new Error("A worker must start from the page's origin.");
  return new Worker(url, { type: "module" });
}

const fromText = (): Worker =>
  new Worker(URL.createObjectURL(new Blob([`(${shader})().serve()`], { type: "text/javascript" })));

const launchers = [fromFile, fromText];
let worker: Worker | undefined;
/** What the worker holds in each slot. */
const held = new Map<number, string>();
const waiting: ((bitmap?: ImageBitmap) => void)[] = [];

/** Undefined once every way to start one has failed. */
function running(): Worker | undefined {
  while (!worker && launchers.length > 0) {
    try {
      worker = launchers.shift()?.();
    } catch {
      continue;
    }
    worker?.addEventListener("message", ({ data }) => waiting.shift()?.(data));
    worker?.addEventListener("error", (event) => {
      event.preventDefault();
      worker?.terminate();
      worker = undefined;
      held.clear();
      for (const answer of waiting.splice(0)) answer();
    });
  }
  return worker;
}

/** The cells are sent only if the slot holds another `version` of them. */
export async function shaded(order: Required<Order>, version: string): Promise<ImageBitmap> {
  const { slot, phase } = order;
  const { re, im, columns } = order.cells;
  const { part, domain, pixels } = order.palette;
  const [cells, palette]: [Cells, Palette] = [
    { re, im, columns },
    { part, domain, pixels },
  ];
  const helper = running();
  if (!helper) return createImageBitmap(shade(cells, palette, phase));
  helper.postMessage({ slot, palette, phase, ...(held.get(slot) !== version && { cells }) });
  held.set(slot, version);
  const bitmap = await new Promise<ImageBitmap | undefined>((answer) => waiting.push(answer));
  return bitmap ?? shaded(order, version);
}

export function freeSlot(slot: number): void {
  if (held.delete(slot)) worker?.postMessage({ slot });
}
