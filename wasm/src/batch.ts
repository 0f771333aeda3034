import { abortError, dataOf, PenumbraError } from "./errors.ts";
import { sharedPool } from "./pool/shared.ts";
import type { Refusal } from "./types/batches.ts";
import type { CallOptions } from "./types/problem.ts";

export interface BatchOptions<Result> extends CallOptions {
  /** Hears each result as soon as it is known. */
  onResult?: (result: Result) => void;
}

export interface KeepGoing {
  /** A case that is refused then gives a result with `error`, and does not stop the others. */
  keepGoing: boolean;
}

/** An error of one case of a batch, as data. It throws what would be the same in every case. */
export function refusalOf(error: unknown, varied?: "incidenceDeg"): Refusal {
  if (!(error instanceof PenumbraError)) throw error;
  const { code, field } = error;
  const isOfTheScene = /^(shape|obstacles|material|sources|ground|incidenceDeg|x|y)\b/.test(field);
  if (code === "invalid-input" && isOfTheScene && field !== varied) throw error;
  return dataOf(error);
}

/**
 * Works through `items` with one in hand for each worker, so that other calls get their turn. The
 * first failure stops the rest. Results come back in the order of the items.
 */
export async function runBatch<Item, Result>(
  stage: string,
  items: readonly Item[],
  work: (item: Item, options: CallOptions) => Promise<Result>,
  { signal, onProgress, onResult }: BatchOptions<Result>,
): Promise<Result[]> {
  if (signal?.aborted) throw abortError(signal);
  const results: Result[] = [];
  const lanes: AbortController[] = [];
  let stopped = false;
  const stop = (): void => {
    stopped = true;
    for (const lane of lanes) lane.abort(signal?.reason);
  };
  let taken = 0;
  let done = 0;
  const runLane = async (): Promise<void> => {
    const lane = new AbortController();
    lanes.push(lane);
    while (taken < items.length && !stopped) {
      const index = taken++;
      results[index] = await work(items[index], { signal: lane.signal });
      if (!stopped) onResult?.(results[index]);
      if (!stopped) onProgress?.({ stage, fraction: ++done / items.length });
    }
  };
  signal?.addEventListener("abort", stop);
  try {
    onProgress?.({ stage, fraction: 0 });
    await Promise.all(Array.from({ length: sharedPool().maxWorkers }, runLane));
    if (signal?.aborted) throw abortError(signal);
    return results;
  } finally {
    stop();
    signal?.removeEventListener("abort", stop);
  }
}
