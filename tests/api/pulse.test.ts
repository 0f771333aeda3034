import { afterEach, expect, test, vi } from "vitest";
import { frequencySweep, pulse, pulseFrame, pulseSpectra } from "../../wasm/src/index.ts";
import { barrier, circle, poolAtRest, readData, refusal, watchTasks } from "./support.ts";

const reference = readData("scenes/pulse-hard-circle.json");
const { values: traces, ...request } = reference.pulse;
const range = (from, to, count) =>
  Array.from({ length: count }, (_, j) => from + ((to - from) * j) / (count - 1));
const peakOf = (trace) => Math.max(...Array.from(trace, Math.abs));
const errorOf = (trace, exact) => peakOf(exact.map((value, j) => trace[j] - value)) / peakOf(exact);

afterEach(() => vi.restoreAllMocks());

test.each([undefined, 1e-4])("matches the hard circle's traces at tolerance %s", async (asked) => {
  const result = await pulse(reference.problem, { ...request, tolerance: asked });
  expect(result).toMatchObject({ converged: true, warnings: [] });
  expect(result.errorEstimate).toBeLessThanOrEqual(asked ?? 1e-3);
  for (const [i, exact] of traces.entries()) {
    expect(errorOf(result.values[i], exact)).toBeLessThan(result.errorEstimate);
  }
});

test("a short pulse is g(t − α·x/c) until its echo comes, and nothing inside", async () => {
  const [frequency, speed, cycles] = [300, 343, 0.7];
  const times = range(-0.025, -0.005, 81);
  const problem = { shape: circle, frequency, speed, method: "series" };
  const { values, converged } = await pulse(problem, { x: [-5, 0], y: [0, 0], times, cycles });
  const phases = times.map((time) => 2 * Math.PI * frequency * (time + 5 / speed));
  const signal = phases.map(
    (phase) => Math.cos(phase) * Math.exp(-((phase / (Math.PI * cycles)) ** 2)),
  );
  expect(converged).toBe(true);
  expect(errorOf(values[0], signal)).toBeLessThan(1e-3);
  expect(peakOf(values[1])).toBe(0);
});

test("behind a barrier, nothing comes before the wave that went over its top", async () => {
  const overTheTop = (Math.hypot(5, 2.5) + Math.hypot(2, 2.5)) / 343;
  const halfLength = 3 / (2 * barrier.frequency);
  const times = range(-1, 0.1, 2201);
  const { values, converged } = await pulse(barrier, { x: [2], y: [0.5], times, cycles: 1 });
  const early = values[0].filter((_, j) => times[j] < overTheTop - halfLength);
  expect(converged).toBe(true);
  expect(peakOf(early)).toBeLessThan(1e-3 * peakOf(values[0]));
  const top = values[0].findIndex((value) => Math.abs(value) === peakOf(values[0]));
  expect(Math.abs(times[top] - overTheTop)).toBeLessThan(halfLength / 3);
});

const lens = { shape: circle, material: { index: 2 }, k: 2.5, method: "series" };
const inLens = { x: [0.7], y: [0.3], times: range(-100, 300, 201) };

test("a body that rings takes more frequencies, and agrees with a plain sum of many", async () => {
  const result = await pulse(lens, inLens);
  const step = 0.002;
  const k = range(0.2, 4.8, 2301);
  const sweep = await frequencySweep(lens, { k, x: inLens.x, y: inLens.y });
  const duration = (3 * Math.PI) / lens.k;
  const sum = (time) =>
    sweep.reduce((total, { k, nearField: { re, im } }) => {
      const weight =
        (duration / (2 * Math.sqrt(Math.PI))) * Math.exp(-(((duration * (k - lens.k)) / 2) ** 2));
      return total + step * weight * (re[0] * Math.cos(k * time) + im[0] * Math.sin(k * time));
    }, 0);
  expect(result.converged).toBe(true);
  expect(errorOf(result.values[0], inLens.times.map(sum))).toBeLessThan(result.errorEstimate);

  const hurried = await pulse(lens, { ...inLens, maxSolves: 50 });
  expect(hurried).toMatchObject({ converged: false, warnings: [expect.stringMatching(/rings/)] });
  expect(hurried.solves).toBeLessThanOrEqual(50);
  expect(errorOf(hurried.values[0], result.values[0])).toBeLessThan(hurried.errorEstimate);
});

test("a film gives any frame without solving again", async () => {
  const x = [...request.x, ...range(-3, 3, 1500)];
  const y = [...request.y, ...range(2, -1, 1500)];
  const tasks = watchTasks();
  const spectra = await pulseSpectra(reference.problem, { x, y });
  const solves = tasks("sampleSpectrum").length;
  expect(solves).toBeGreaterThan(0);
  expect(spectra.converged).toBe(true);
  expect(spectra.duration.from).toBeLessThan(-4);
  expect(spectra.peak).toBeGreaterThan(1);
  for (let j = 0; j < request.times.length; j += 7) {
    const frame = await pulseFrame(spectra, request.times[j]);
    for (const [i, exact] of traces.entries()) {
      expect(Math.abs(frame[i] - exact[j])).toBeLessThan(spectra.errorEstimate * spectra.peak);
    }
  }
  expect(tasks("sampleSpectrum")).toHaveLength(solves);
  expect((await refusal(pulseFrame({}, 0))).field).toBe("spectra");
});

test("reports progress, and stops at an abort", async () => {
  const controller = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0 && controller.abort();
  const running = pulse(reference.problem, request, { signal: controller.signal, onProgress });
  await expect(running).rejects.toMatchObject({ name: "AbortError" });
  await poolAtRest();
});

test.each([
  [{ times: undefined }, "times", "invalid-input"],
  [{ x: [], y: [] }, "x", "invalid-input"],
  [{ cycles: 0 }, "cycles", "invalid-input"],
  [{ cycles: 0.01 }, "cycles", "invalid-input"],
  [{ tolerance: 2 }, "tolerance", "invalid-input"],
  [{ times: new Float64Array(3e6) }, "times", "too-large"],
  [{ x: [-1e6, 2] }, "maxSolves", "too-large"],
])("bad request %# is refused", async (change, field, code) => {
  const error = await refusal(pulse(reference.problem, { ...request, ...change }));
  expect(error).toMatchObject({ field, code });
});
