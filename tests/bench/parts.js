// Solves and pictures are timed through the built package, as a user calls them, so each time
// includes the checks of the input, the trip to the worker, the adaptivity and the error estimate.
import { availableParallelism } from "node:os";
import { StepFailed } from "../../scripts/lib/commands.js";
import { measureAccuracy } from "./accuracy.js";
import { measureAnyWavenumber } from "./any-wavenumber.js";
import { checkPicture, pixels } from "./pictures.js";
import { runCore, baseline as scipyBaseline } from "./programs.js";
import { figure, time } from "./rows.js";
import { measureLarge, measureLargest, measureScenes } from "./scenes.js";
import { costRatio, ellipse, solveOrFail, timeSolve, tolerance } from "./solves.js";
import { measureSources } from "./sources.js";
import { bestTime } from "./timing.js";

/** @typedef {import("./rows.js").Penumbra} Penumbra */
/** @typedef {import("../../wasm/src/index.ts").Problem} Problem */
/** @typedef {import("./rows.js").Measure} Measure */

/** @type {Measure} */
async function scaling(penumbra) {
  const solves = [];
  for (const power of [2, 3, 4, 5, 6]) {
    solves.push(await timeSolve(penumbra, `auto, k = 1e${power}`, { k: 10 ** power }));
  }
  const heap = penumbra.diagnostics().peakHeapBytes / 1e6;
  /** @type {Partial<Problem>} */
  const fixed = { method: "algebraic-cov", degree: 12 };
  const low = await timeSolve(penumbra, "degree 12, k = 1e2", { ...fixed, k: 100 });
  const high = await timeSolve(penumbra, "degree 12, k = 1e4", { ...fixed, k: 1e4 });
  return [
    ...solves.map(({ row }) => row),
    costRatio("auto, k = 1e6 over k = 1e2", solves[4], solves[0], 4),
    figure("WebAssembly heap after these", heap, "MB", { atMost: 128 }),
    low.row,
    high.row,
    costRatio("degree 12, k = 1e4 over k = 1e2", high, low, 4),
  ];
}

/** @type {Measure} */
async function baseline(penumbra) {
  const auto = await timeSolve(penumbra, "auto", {});
  const { global, shadow } = await penumbra.measureError(auto.solution, { reference: "nystrom" });
  const error = Math.max(global, shadow);
  if (!(error <= tolerance)) throw new StepFailed(`auto missed its tolerance: ${error}`);
  const nystrom = await timeSolve(penumbra, "our Nyström", { method: "nystrom" });
  const scipy = scipyBaseline();
  const details = `${scipy.nodes} unknowns, error ${scipy.error.toExponential(1)}`;
  return [
    time("SciPy Nyström", scipy.seconds, `${details}, OpenBLAS kernel ${scipy.kernel}`),
    nystrom.row,
    { ...auto.row, note: `${auto.row.note}, error ${error.toExponential(1)}` },
    figure("SciPy over our Nyström", scipy.seconds / nystrom.seconds, "×"),
    figure("SciPy over auto", scipy.seconds / auto.seconds, "×", { atLeast: 15 }),
  ];
}

/** @type {Measure} */
async function hankel() {
  const { hankel, boostHankel } = runCore("wasm", ["hankel", "boostHankel"]);
  return [
    time("Boost.Math, promote_double<false>", boostHankel),
    time("SIMD", hankel),
    figure("Boost.Math over SIMD", boostHankel / hankel, "×", { atLeast: 4 }),
  ];
}

/** @type {Measure} */
async function native() {
  const labels = {
    auto: "auto, k = 400",
    galerkin: "algebraic-cov, k = 400",
    nystrom: "Nyström, k = 100",
    picture: "picture, k = 50",
  };
  return Object.entries(labels).flatMap(([name, label]) => {
    const wasm = runCore("wasm", [name])[name];
    const machine = runCore("native", [name])[name];
    return [
      time(`${label}, native`, machine),
      figure("  WebAssembly over native", wasm / machine, "×", { atMost: 1.5 }),
    ];
  });
}

/** @type {Measure} */
async function cores() {
  const count = availableParallelism();
  const [one, all] = [1, count].map((threads) => runCore("native", ["kite"], threads).kite);
  return [
    time("one thread", one),
    time(`${count} threads`, all),
    figure("  speed-up", one / all, "×"),
  ];
}

/**
 * @param {Penumbra} penumbra
 * @param {string} label
 * @param {import("../../wasm/src/index.ts").Solution} solution
 * @param {ReturnType<typeof pixels>} points
 */
async function timePicture(penumbra, label, solution, points) {
  const draw = () => penumbra.nearField(solution, points, { precision: "picture" });
  const { seconds, result } = await bestTime(draw);
  const error = await checkPicture(penumbra, solution, points, result);
  return { seconds, row: time(label, seconds, `error ${error.toExponential(1)}`) };
}

/** @type {Measure} */
async function picture(penumbra) {
  const whole = pixels({ x: 0, y: 0 }, 8);
  const low = await solveOrFail(penumbra, "k = 50", { ...ellipse, k: 50 });
  const fast = await timePicture(penumbra, "picture, k = 50", low, whole);
  const { directPicture } = runCore("wasm", ["directPicture"]);

  const high = await solveOrFail(penumbra, "k = 1e6", { ...ellipse, k: 1e6, incidenceDeg: 0 });
  const closeUp = pixels({ x: 0, y: 1 }, (20 * 2 * Math.PI) / 1e6);
  const label = "k = 1e6, 20 wavelengths at a shadow boundary";
  const zoomed = await timePicture(penumbra, label, high, closeUp);
  const mean = await bestTime(() => penumbra.meanField(high, whole, { width: 8 / 512 }));
  return [
    time("direct summation with Boost.Math, k = 50", directPicture),
    fast.row,
    figure("direct summation over picture", directPicture / fast.seconds, "×", { atLeast: 10 }),
    zoomed.row,
    time("k = 1e6, mean field of the whole obstacle", mean.seconds),
  ];
}

/**
 * Imported late, since it needs npm packages that the set-up installs.
 * @type {Measure}
 */
const page = async () => (await import("./page.js")).measurePage();

/**
 * In the order in which they run: the heap is read before Nyström has enlarged it.
 * @type {Record<string, { title: string, measure: Measure }>}
 */
export const parts = {
  scaling: { title: "Cost against k: the 2:1 ellipse, tolerance 1e-6", measure: scaling },
  wavenumber: {
    title: "Hard walls and corners at any k, tolerance 1e-6",
    measure: measureAnyWavenumber,
  },
  baseline: { title: "Against SciPy: the same ellipse at k = 400", measure: baseline },
  scenes: { title: "General scenes, 50 wavelengths round", measure: measureScenes },
  sources: { title: "Many sources on a hard circle", measure: measureSources },
  large: { title: "Large scenes: the kite at 60°, and trapped waves", measure: measureLarge },
  largest: { title: "The largest kite", measure: measureLargest },
  accuracy: { title: "Global / shadow error at tolerance 1e-6", measure: measureAccuracy },
  hankel: { title: "H₀ and H₁ at one argument, from 0.01 to 1e4", measure: hankel },
  native: { title: "WebAssembly against native -O3", measure: native },
  cores: { title: "The native library on the kite at k = 1685", measure: cores },
  picture: { title: "Near field on 512 × 512 pixels", measure: picture },
  page: { title: "The page in Chromium, 1366 × 768", measure: page },
};
