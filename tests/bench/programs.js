// The parts of the benchmark that run as programs of their own.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { root, StepFailed } from "../../scripts/lib/commands.js";

function findPython() {
  const hasScipy = (/** @type {string} */ python) =>
    spawnSync(python, ["-c", "import scipy.linalg"]).status === 0;
  return ["/usr/bin/python3", "python3"].find(hasScipy);
}

/** @type {import("../../scripts/lib/requirements.js").Requirement[]} */
export const scipy = [
  { name: "SciPy", debian: "python3-scipy", remedy: "pip install scipy", find: findPython },
  {
    // Debian's SciPy would otherwise use the reference BLAS, which is many times slower.
    name: "OpenBLAS",
    debian: "libopenblas0-pthread",
    remedy: "install it with the system's package manager",
    find: () =>
      !existsSync("/etc/debian_version") ||
      spawnSync("dpkg", ["--status", "libopenblas0-pthread"]).status === 0,
  },
];

/**
 * @param {string} reference The path of a reference file of an ellipse.
 * @param {number} tolerance
 * @returns {{ seconds: number, nodes: number, error: number, kernel: string }}
 */
function runBaseline(reference, tolerance) {
  // A kernel forced from outside would slow the baseline down, so OpenBLAS chooses its own.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...inherited } = process.env;
  const threads = { OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };
  const { status, signal, stdout, stderr } = spawnSync(
    findPython() ?? "python3",
    ["tests/bench/scipy_nystrom.py", reference, `${tolerance}`],
    { cwd: root, encoding: "utf8", env: { ...inherited, ...threads, OPENBLAS_VERBOSE: "2" } },
  );
  if (status !== 0) throw new StepFailed(`The baseline failed (${signal ?? status}):\n${stderr}`);
  return { ...JSON.parse(stdout), kernel: stderr.match(/Core: (\w+)/)?.[1] ?? "unknown" };
}

export const referenceFile = join(root, "tests/data/reference/ellipse-k400.json");

/** @type {ReturnType<typeof runBaseline> | undefined} */
let measured;

/** SciPy on the ellipse at k = 400 and 1e-6. It runs once, so that all parts share one time. */
export function baseline() {
  measured ??= runBaseline(referenceFile, 1e-6);
  return measured;
}

/**
 * Times cases of core.cpp.
 * @param {"wasm" | "native"} build
 * @param {string[]} cases
 * @param {number} [threads]
 * @returns {Record<string, number>} Seconds.
 */
export function runCore(build, cases, threads = 1) {
  const [program, ...args] =
    build === "wasm"
      ? [process.execPath, "build/wasm/penumbra_bench.js"]
      : ["build/native/penumbra_bench"];
  const env = { ...process.env, PENUMBRA_THREADS: `${threads}` };
  return JSON.parse(
    execFileSync(program, [...args, ...cases], { cwd: root, encoding: "utf8", env }),
  );
}
