import type { CallOptions } from "../types/problem.ts";
import { compileEngine } from "./compile.ts";
import { coreCount } from "./host.ts";
import type { Operations, Report } from "./operations.ts";
import { Pool } from "./pool.ts";
import { launchers } from "./threads.ts";

let pool: Pool | undefined;

/** At least two workers, so that a long job does not hold up the short ones. */
export function sharedPool(): Pool {
  pool ??= new Pool({
    compile: compileEngine,
    launchers,
    maxWorkers: Math.min(Math.max(coreCount(), 2), 8),
  });
  return pool;
}

export function run<Name extends keyof Operations>(
  operation: Name,
  input: Parameters<Operations[Name]>[0],
  options: CallOptions,
): Promise<ReturnType<Operations[Name]>> {
  const task = { operation, input, reportsProgress: options.onProgress !== undefined };
  return sharedPool().run(task, options) as Promise<ReturnType<Operations[Name]>>;
}

/** Runs an operation that emits its results one by one. */
export function stream<Name extends keyof Operations, Result>(
  operation: Name,
  input: Parameters<Operations[Name]>[0],
  signal: AbortSignal | undefined,
  onResult: (result: Result) => void,
): Promise<unknown> {
  const onProgress = ({ emitted }: Report): void => {
    if (emitted !== undefined) onResult(emitted as Result);
  };
  return run(operation, input, { signal, onProgress });
}
