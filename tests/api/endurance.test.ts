import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Worker } from "node:worker_threads";
import { expect, test, vi } from "vitest";
import { configure, diagnostics, farField, solve } from "../../wasm/src/index.ts";
import { circle, ellipse, flower, kite } from "./support.ts";

const problems = [
  { shape: kite, k: 1, tolerance: 1e-3 },
  { shape: circle, k: 20, method: "series" },
  { shape: ellipse, k: 30, method: "algebraic-cov", degree: 1 },
  { shape: circle, k: 40, method: "creeping", degree: 2 },
  // One for each place that can refuse: the schema, the geometry and a solver.
  { shape: circle, k: -1 },
  { shape: circle, k: 1e9 },
  { shape: flower, k: 30, method: "trig" },
];

async function solveMany(count, signal) {
  const outcomes = {};
  for (let j = 0; j < count; j++) {
    const controller = new AbortController();
    const options =
      j % 20 === 0
        ? { signal: controller.signal, onProgress: () => controller.abort() }
        : { signal };
    const outcome = await solve(problems[j % problems.length], options)
      .then((solution) => farField(solution, [0], options))
      .then(
        () => "solved",
        (error) => (error.code?.length ? error.code : error.name),
      );
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  }
  return outcomes;
}

function scriptHeapBytes() {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
  return process.memoryUsage().heapUsed;
}

test("2100 solves with errors and aborts leave the heaps flat", async () => {
  configure({ maxWorkers: 1 });
  // A replaced worker would hide a leak, so the grace after an abort must never run out.
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const terminate = vi.spyOn(Worker.prototype, "terminate");
  const { signal } = new AbortController();

  await solveMany(140, signal);
  const [before, scriptBefore] = [diagnostics(), scriptHeapBytes()];
  expect(Math.min(before.heapBytes, before.allocatedBytes), "what is counted").toBeGreaterThan(0);
  const outcomes = await solveMany(2100, signal);

  expect(outcomes).toEqual({
    solved: 1140,
    AbortError: 90,
    "invalid-input": 300,
    "too-large": 285,
    unsupported: 285,
  });
  expect(terminate).not.toHaveBeenCalled();
  expect(diagnostics().heapBytes).toBe(before.heapBytes);
  expect(
    diagnostics().allocatedBytes - before.allocatedBytes,
    "bytes kept by the engine",
  ).toBeLessThan(1000);
  expect(scriptHeapBytes() - scriptBefore, "bytes kept by scripts").toBeLessThan(2e6);
});
