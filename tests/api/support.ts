import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { Worker } from "node:worker_threads";
import { expect, vi } from "vitest";
import { diagnostics, PenumbraError, surfaceCurrent, surfaceField } from "../../wasm/src/index.ts";

export const circle = { type: "circle", radius: 1 };
export const ellipse = { type: "ellipse", a: 2, b: 1 };
export const kite = { type: "kite" };
/** r = 1 + 0.3 cos 5t, which has ten shadow boundaries at most incidences. */
export const flower = {
  type: "fourier",
  x: { cos: [0, 1, 0, 0, 0.15, 0, 0.15] },
  y: { sin: [0, 1, 0, 0, -0.15, 0, 0.15] },
};

export const barrier = {
  shape: {
    type: "polyline",
    points: [
      [0, 0],
      [0, 3],
    ],
  },
  material: "hard",
  sources: [{ type: "point", at: [-5, 0.5] }],
  ground: { material: "hard" },
  frequency: 100,
  speed: 343,
};

export const viaJson = (value) => JSON.parse(JSON.stringify(value));

/** Takes many seconds and reports its progress: a job to abort. */
export const slowProblem = {
  shape: ellipse,
  k: 1000,
  method: "algebraic-cov",
  quadrature: "trapezoidal",
};

export function readData(path) {
  return JSON.parse(readFileSync(new URL(`../data/${path}`, import.meta.url), "utf8"));
}

export const references = readdirSync(new URL("../data/reference", import.meta.url)).map(
  (file) => ({
    name: file.replace(".json", ""),
    ...readData(`reference/${file}`),
  }),
);

export function reference(name) {
  return references.find((candidate) => candidate.name === name);
}

export function parameters(count) {
  return Array.from({ length: count }, (_, j) => (2 * Math.PI * (j + 0.3)) / count);
}

export function ellipsePoints(count) {
  return Array.from({ length: count }, (_, j) => (2 * Math.PI * j) / count).map((t) => [
    2 * Math.cos(t),
    Math.sin(t),
  ]);
}

export function moduli({ re, im }) {
  return Array.from(re, (_, j) => Math.hypot(re[j], im[j]));
}

export function differences(a, b) {
  expect(a.re.length).toBe(b.re.length);
  return Array.from(a.re, (_, j) => Math.hypot(a.re[j] - b.re[j], a.im[j] - b.im[j]));
}

/** The largest difference, over the largest modulus of `exact`. */
export function relativeDifference(values, exact) {
  return Math.max(...differences(values, exact)) / Math.max(...moduli(exact));
}

/** Multiplies each value by `scale` · e^{i·phase(j)}. */
export function times({ re, im }, scale, phase) {
  const turned = Array.from(re, (_, j) => [Math.cos(phase(j)), Math.sin(phase(j))]);
  return {
    re: turned.map(([cos, sin], j) => scale * (re[j] * cos - im[j] * sin)),
    im: turned.map(([cos, sin], j) => scale * (re[j] * sin + im[j] * cos)),
  };
}

/** The global and shadow error of a solution against a reference file. */
export async function errorsAgainst({ surface, current = surface }, solution) {
  const values = current.of === "surfaceField" ? surfaceField : surfaceCurrent;
  const error = differences(await values(solution, current.t), current);
  const norm = (values, mask) =>
    Math.sqrt(values.reduce((sum, value, j) => sum + mask(j) * current.weight[j] * value ** 2, 0));
  const relative = (mask) => norm(error, mask) / norm(moduli(current), mask);
  return { global: relative(() => 1), shadow: relative((j) => current.shadow[j]) };
}

export function expectWithin(errors, global, shadow = global) {
  expect(errors.global, "global error").toBeLessThanOrEqual(global);
  expect(errors.shadow, "shadow error").toBeLessThanOrEqual(shadow);
}

/** Numbers agree to `tolerance` of 1 or of their size, and objects may have further keys. */
export function expectLike(actual, expected, tolerance, place = "the value") {
  if (typeof expected === "number") {
    // JSON writes NaN as null, which would count as 0.
    expect(actual, place).toBeTypeOf("number");
    const bound = tolerance * Math.max(1, Math.abs(expected));
    expect(Math.abs(actual - expected), place).toBeLessThanOrEqual(bound);
  } else if (typeof expected === "object") {
    if (Array.isArray(expected)) expect(actual, place).toHaveLength(expected.length);
    for (const [key, part] of Object.entries(expected)) {
      expectLike(actual?.[key], part, tolerance, `${place}.${key}`);
    }
  } else {
    expect(actual, place).toBe(expected);
  }
}

/** The `PenumbraError` that a call rejects with. */
export async function refusal(call) {
  const outcome = await call.then(
    () => "a result",
    (error) => error,
  );
  expect(outcome).toBeInstanceOf(PenumbraError);
  return outcome;
}

/** The tasks sent to workers from now on, until the mocks are restored. */
export function watchTasks() {
  const posted = vi.spyOn(Worker.prototype, "postMessage");
  return (operation) =>
    posted.mock.calls.map(([message]) => message).filter((task) => task.operation === operation);
}

export async function poolAtRest() {
  await expect
    .poll(diagnostics, { timeout: 60_000, interval: 10 })
    .toMatchObject({ running: 0, queued: 0 });
}

/** Runs a module in a new Node process, where "penumbra-bem" is the built package. */
export async function runInNode(source, input = "") {
  const running = promisify(execFile)(process.execPath, ["--input-type=module", "--eval", source], {
    cwd: new URL("../..", import.meta.url),
    timeout: 150_000,
  });
  running.child.stdin.end(input);
  const { stdout, stderr } = await running;
  expect(stderr).toBe("");
  return stdout;
}

/** Both modules in one file, as `wasmUrl` takes it. */
export const wholeEngine = new URL("../../wasm/src/engine/penumbra.wasm", import.meta.url);
