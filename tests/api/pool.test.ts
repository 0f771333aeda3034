import { copyFile, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import {
  configure,
  diagnostics,
  limits,
  nearField,
  solve,
  surfaceCurrent,
  warmUp,
} from "../../wasm/src/index.ts";
import { ellipse, poolAtRest, refusal, runInNode, slowProblem, wholeEngine } from "./support.ts";

const quick = { shape: ellipse, k: 2 };
const aborted = { name: "AbortError" };

/** Starts the slow problem, and resolves once a worker is at work on it. */
function startSlow() {
  const controller = new AbortController();
  return new Promise((resolve) => {
    const onProgress = () => resolve({ controller, outcome });
    const outcome = solve(slowProblem, { signal: controller.signal, onProgress }).catch(
      (error) => error,
    );
  });
}

let expected;
beforeAll(async () => {
  expect(diagnostics().workers, "workers before the first call").toBe(0);
  configure({ maxWorkers: 2 });
  await warmUp();
  expected = await solve(quick);
});
afterEach(async () => {
  vi.restoreAllMocks();
  expect(await solve(quick), "the next call").toEqual(expected);
  await poolAtRest();
});

test("the caller keeps the lists that it passes", async () => {
  const list = Float64Array.of(3, 4, 5);
  const first = await nearField(expected, { x: list, y: list });
  expect([...list]).toEqual([3, 4, 5]);
  expect(await nearField(expected, { x: list, y: list })).toEqual(first);
});

test("progress names stages, stays within 0 and 1, and ends before the result", async () => {
  const reports = [];
  await solve(
    { shape: ellipse, k: 150, method: "nystrom" },
    { onProgress: (report) => reports.push(report) },
  );
  expect(new Set(reports.map(({ stage }) => stage)).size).toBeGreaterThan(2);
  expect(reports.filter(({ fraction }) => !(fraction >= 0 && fraction <= 1))).toEqual([]);
  expect(reports.at(-1).fraction).toBe(1);
});

test("a listener that throws fails its own call", async () => {
  const fault = new Error("a fault in the listener");
  const onProgress = () => {
    throw fault;
  };
  await expect(solve(slowProblem, { onProgress })).rejects.toBe(fault);
});

test("concurrent calls get their own answers from a bounded pool", async () => {
  const problems = Array.from({ length: 24 }, (_, j) => ({ ...quick, k: 1 + 7 * (j % 5) + j / 9 }));
  const solving = Promise.all(problems.map((problem) => solve(problem)));
  // Lets the calls reach the pool, without giving the workers a turn to answer.
  for (let turn = 0; turn < 20; turn++) await Promise.resolve();
  expect(diagnostics().queued).toBeGreaterThan(20);
  const together = await solving;
  expect(diagnostics().workers).toBeLessThanOrEqual(2);
  for (const [j, problem] of problems.entries()) expect(together[j]).toEqual(await solve(problem));
});

describe("abort", () => {
  test("before the call gives an AbortError that carries the reason", async () => {
    await expect(solve(quick, { signal: AbortSignal.abort("enough") })).rejects.toMatchObject({
      ...aborted,
      cause: "enough",
    });
  });

  test("rejects while the job still runs, then frees its worker and no other", async () => {
    const [first, second] = [await startSlow(), await startSlow()];
    const waiting = solve(quick);
    first.controller.abort();
    expect(await first.outcome).toMatchObject(aborted);
    expect(diagnostics().running).toBe(2);
    expect(await waiting).toEqual(expected);
    expect(diagnostics().running).toBe(1);
    second.controller.abort();
    expect(await second.outcome).toMatchObject(aborted);
  });

  test("drops queued work unstarted", async () => {
    const blockers = [await startSlow(), await startSlow()];
    const [controller, posted] = [new AbortController(), vi.spyOn(Worker.prototype, "postMessage")];
    const sent = () => posted.mock.calls.filter(([task]) => task.input?.solution).length;
    const queued = surfaceCurrent(expected, [0], { signal: controller.signal });
    expect(diagnostics().queued).toBe(1);
    controller.abort();
    expect(diagnostics().queued).toBe(0);
    await expect(queued).rejects.toMatchObject(aborted);
    for (const blocker of blockers) blocker.controller.abort();
    await poolAtRest();
    expect(sent()).toBe(0);
    await surfaceCurrent(expected, [0]);
    expect(sent()).toBe(1);
  });

  test("keeps the worker of a job that ends within its grace", async () => {
    const terminate = vi.spyOn(Worker.prototype, "terminate");
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const controller = new AbortController();
    const call = surfaceCurrent(expected, [0], { signal: controller.signal });
    controller.abort();
    await expect(call).rejects.toMatchObject(aborted);
    while (diagnostics().running > 0) await new Promise(setImmediate);
    vi.runAllTimers();
    vi.useRealTimers();
    expect(terminate).not.toHaveBeenCalled();
  });
});

describe("recovery", () => {
  test("from a worker that dies at work", async () => {
    const posted = vi.spyOn(Worker.prototype, "postMessage");
    const { outcome } = await startSlow();
    await posted.mock.contexts.at(-1).terminate();
    expect(await outcome).toMatchObject({
      code: "internal",
      message: expect.stringMatching(/worker stopped/),
    });
  });

  test("from a worker that dies while idle", async () => {
    const posted = vi.spyOn(Worker.prototype, "postMessage");
    await solve(quick);
    const { workers } = diagnostics();
    await posted.mock.contexts.at(-1).terminate();
    expect(diagnostics().workers).toBe(workers - 1);
  });

  test("from a .wasm that is missing at first", async () => {
    const folder = await mkdtemp(join(tmpdir(), "penumbra-"));
    configure({ wasmUrl: join(folder, "moved.wasm") });
    const errors = await Promise.all([refusal(solve(quick)), refusal(solve(quick))]);
    for (const { message } of errors)
      expect(message).toMatch(/could not be loaded from .*moved\.wasm/);
    await copyFile(wholeEngine, join(folder, "moved.wasm"));
    const compile = vi.spyOn(WebAssembly, "compile");
    for (const { controller } of [await startSlow(), await startSlow()]) controller.abort();
    expect(compile, "compilations for two workers").toHaveBeenCalledOnce();
    await rm(folder, { recursive: true });
  });

  test("from an engine without SIMD", async () => {
    configure({ wasmUrl: wholeEngine });
    vi.spyOn(WebAssembly, "validate").mockReturnValue(false);
    expect(await refusal(solve(quick))).toMatchObject({
      code: "unsupported",
      message: expect.stringMatching(/SIMD/),
    });
  });

  test("from a lack of memory", async () => {
    const source = `
      import { setFlagsFromString } from "node:v8";
      import { solve } from "penumbra-bem";
      setFlagsFromString("--wasm-max-mem-pages=512");
      const problem = { shape: { type: "kite" }, method: "nystrom" };
      const { code, message } = await solve({ ...problem, k: 400 }).catch((error) => error);
      console.log(code, message, (await solve({ ...problem, k: 5 })).converged);`;
    expect(await runInNode(source)).toMatch(/^too-large The solver ran out of memory.* true\n$/);
  });

  test("of the memory that the largest Nyström solve took", async () => {
    const problem = { shape: ellipse, method: "nystrom" };
    const { message } = await refusal(solve({ ...problem, k: 1e4 }));
    const k = Number(/k of at most (\d+)/.exec(message)[1]);
    const { dofs, converged } = await solve({ ...problem, k });
    expect(converged).toBe(true);
    expect(dofs).toBeGreaterThan(0.95 * limits.maxNystromUnknowns);
    expect(diagnostics().peakHeapBytes).toBeGreaterThan(2 ** 28);
    expect(diagnostics().heapBytes).toBeLessThan(2 ** 27);
  });
});

test("Node waits for a call, and ends by itself after a result and an abort", async () => {
  const source = `
    import { solve } from "penumbra-bem";
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    solve(${JSON.stringify(quick)})
      .then(({ dofs }) => console.log(dofs))
      .then(() => solve(${JSON.stringify(slowProblem)}, options))
      .catch(({ name }) => console.log(name));`;
  expect(await runInNode(source)).toBe(`${expected.dofs}\nAbortError\n`);
});
