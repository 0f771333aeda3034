import * as v from "valibot";
import { compileEngine } from "./pool/compile.ts";
import type { Diagnostics } from "./pool/pool.ts";
import { sharedPool } from "./pool/shared.ts";
import { launchers } from "./pool/threads.ts";
import { solve } from "./solve.ts";
import type { CallOptions } from "./types/problem.ts";
import { keys, parse, whole } from "./validation/schema.ts";

export interface Settings {
  /** Where penumbra.wasm is, if the solver is not beside the library. In Node it may be a path. */
  wasmUrl?: string | URL;
  /** The default is one for each core, from 2 to 8. */
  maxWorkers?: number;
}

const settingsSchema = keys({
  wasmUrl: v.optional(v.union([v.string(), v.instance(URL)], "a text or a URL")),
  maxWorkers: v.optional(whole(1, 256)),
});

/** Optional, and possible at any time. What is left out stays as it was. */
export function configure(settings: Settings): void {
  const { wasmUrl, maxWorkers } = parse(settingsSchema, settings, "", "settings");
  if (maxWorkers !== undefined) sharedPool().configure({ maxWorkers });
  if (wasmUrl === undefined) return;
  sharedPool().configure({
    compile: () => compileEngine(wasmUrl),
    launchers: () => launchers(wasmUrl),
  });
}

/** Optional. Loads the solver and runs a small problem, so that the next solve is at full speed. */
export async function warmUp(options?: CallOptions): Promise<void> {
  const shape = { type: "ellipse", a: 2, b: 1 } as const;
  await solve({ shape, k: 100, method: "creeping", tolerance: 1e-3 }, options);
}

/** The state of the worker pool. It starts nothing. */
export function diagnostics(): Diagnostics {
  return sharedPool().diagnostics();
}
