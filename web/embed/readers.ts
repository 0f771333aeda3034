// Stands for wasm/src/files/geometry.ts in embed.html, whose one classic script can have no chunks.
import { errorOf } from "../../wasm/src/errors.ts";
import type * as Readers from "../../wasm/src/files/geometry.ts";
import { runScript } from "../../wasm/src/pool/host.ts";

/** Filled in by the build. */
declare const READERS_SCRIPT: string;

let readers: typeof Readers | undefined;

function lazily(
  name: keyof typeof Readers,
): (...args: Parameters<typeof Readers.parseGeometry>) => Promise<unknown> {
  return async (...args) => {
    readers ??= (await runScript(new URL(READERS_SCRIPT, location.href), { readers })).readers;
    return readers?.[name](...args).catch((error) => {
      // That script has its own copy of the class.
      throw error.name === "PenumbraError" ? errorOf(error) : error;
    });
  };
}

export const parseGeometry = lazily("parseGeometry");
export const parseOutline = lazily("parseOutline");
export const parseReceivers = lazily("parseReceivers");
