// The general solver, against the time B of the SciPy baseline. Tolerance 1e-6, estimate included.
import { execFileSync } from "node:child_process";
import { root, StepFailed } from "../../scripts/lib/commands.js";
import { baseline, runCore } from "./programs.js";
import { figure, time } from "./rows.js";
import { solveOrFail } from "./solves.js";
import { bestTime } from "./timing.js";

/** @typedef {import("../../wasm/src/index.ts").Problem} Problem */
/** @typedef {import("./rows.js").Measure} Measure */

/**
 * @param {string} label
 * @param {number} seconds
 * @param {number} atMost In units of B.
 * @param {string} [note]
 */
function againstBaseline(label, seconds, atMost, note) {
  return [
    time(label, seconds, note),
    figure("  over B", seconds / baseline().seconds, "×", { atMost }),
  ];
}

/** @type {Measure} */
export async function measureScenes(penumbra) {
  const disc = /** @type {const} */ ({ type: "circle", radius: 1 });
  /** @type {Record<string, Problem>} */
  const scenes = {
    "hard square": {
      shape: { type: "path", d: "M -1 -1 H 1 V 1 H -1 Z" },
      material: "hard",
      k: (50 * 2 * Math.PI) / 8,
    },
    "two discs": {
      obstacles: [
        { shape: disc, at: [-1.3, 0] },
        { shape: disc, at: [1.3, 0] },
      ],
      k: 50,
    },
    "glass ellipse": { shape: { type: "ellipse", a: 2, b: 1 }, material: { index: 1.5 }, k: 32.43 },
  };
  const rows = [time("B", baseline().seconds)];
  for (const [label, scene] of Object.entries(scenes)) {
    const { seconds, result } = await bestTime(() =>
      solveOrFail(penumbra, label, { ...scene, incidenceDeg: 30 }),
    );
    rows.push(...againstBaseline(label, seconds, 0.1, `${result.method}, ${result.dofs} unknowns`));
  }
  const material = { index: { re: 0.10577, im: 1.41816 }, density: { re: -2, im: 0.3 } };
  /** @type {Problem} */
  const metal = {
    shape: { type: "path", d: "M 0 0 H 1 V 1 H 0 Z" },
    material,
    k: 2,
    incidenceDeg: 20,
  };
  const { seconds, result } = await bestTime(() => solveOrFail(penumbra, "metal square", metal));
  return [...rows, ...againstBaseline("metal square", seconds, 2, `${result.dofs} unknowns`)];
}

/**
 * @param {Problem} problem
 * @param {string[]} args
 * @returns {{ seconds: number, pictureSeconds: number, pictureError: number, heapBytes: number, note: string }}
 */
function solveAlone(problem, ...args) {
  const options = /** @type {const} */ ({
    cwd: root,
    input: JSON.stringify(problem),
    encoding: "utf8",
  });
  const result = JSON.parse(
    execFileSync(process.execPath, ["tests/bench/one-solve.js", ...args], options),
  );
  if (!result.converged) throw new StepFailed(result.warnings.join(" "));
  const heap = Math.round(result.heapBytes / 1e6);
  return { ...result, note: `${result.method}, ${result.dofs} unknowns, heap ${heap} MB` };
}

/** The kite is this many wavelengths round at k = 1. */
const kiteWavelengths = 1.48396;

/** @returns {Problem} */
const kite = (/** @type {number} */ k) => ({ shape: { type: "kite" }, k, incidenceDeg: 60 });

/** @type {Measure} */
export async function measureLarge() {
  const { product } = runCore("wasm", ["product"]);
  const middle = solveAlone(kite(1685), "picture");
  const low = solveAlone(kite(740));
  const [thousand, tenThousand] = [1e3, 1e4].map((size) =>
    solveAlone(kite(size / kiteWavelengths)),
  );
  const crystal = solveAlone({
    obstacles: Array.from({ length: 1000 }, (_, i) => ({
      shape: { type: "circle", radius: 0.3 },
      at: [i % 40, Math.floor(i / 40)],
    })),
    material: "hard",
    k: 2,
  });
  const cavity = solveAlone({
    shape: { type: "path", d: "M 0.995 0.1 A 1 1 0 1 1 0.995 -0.1" },
    k: 1000,
    incidenceDeg: 170,
  });
  const bubble = solveAlone({
    shape: { type: "kite" },
    material: { index: 4.28, density: 0.0012 },
    k: 100,
  });
  return [
    time("B", baseline().seconds),
    ...againstBaseline("one product, k = 1685", product, 0.1, "with the preconditioner"),
    ...againstBaseline("solve, k = 1685", middle.seconds, 2, middle.note),
    time(
      "its picture of 512 × 512",
      middle.pictureSeconds,
      `error ${middle.pictureError.toExponential(1)}`,
    ),
    figure("  over the solve", middle.pictureSeconds / middle.seconds, "×", { atMost: 1 }),
    ...againstBaseline("solve, k = 740", low.seconds, 0.6, low.note),
    figure("  heap", low.heapBytes / 1e6, "MB", { atMost: 150 }),
    time("1,000 wavelengths", thousand.seconds, thousand.note),
    time("10,000 wavelengths", tenThousand.seconds, tenThousand.note),
    figure("  time, over 1,000", tenThousand.seconds / thousand.seconds, "×", { atMost: 40 }),
    figure("  heap, over 1,000", tenThousand.heapBytes / thousand.heapBytes, "×", { atMost: 12 }),
    ...againstBaseline("1,000 hard discs, k = 2", crystal.seconds, 10, crystal.note),
    time("a cavity with a narrow mouth, k = 1000", cavity.seconds, cavity.note),
    time("the kite as a gas in water, k = 100", bubble.seconds, bubble.note),
  ];
}

/** @type {Measure} */
export async function measureLargest() {
  const { seconds, heapBytes, note } = solveAlone(kite(2e4 / kiteWavelengths));
  return [
    time("20,000 wavelengths", seconds, note),
    figure("heap", heapBytes / 1e6, "MB", { atMost: 2000 }),
  ];
}
