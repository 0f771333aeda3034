/**
 * The least time of a call in seconds, over at least three calls and two seconds.
 * @template T
 * @param {() => Promise<T>} work
 */
export async function bestTime(work) {
  let seconds = Number.POSITIVE_INFINITY;
  const deadline = performance.now() + 2000;
  for (let run = 1; ; run++) {
    const start = performance.now();
    const result = await work();
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
    if (run >= 3 && performance.now() > deadline) return { seconds, result };
  }
}
