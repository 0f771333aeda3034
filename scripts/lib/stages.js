import { jobs, run } from "./commands.js";

/** @typedef {import("./commands.js").RunOptions} RunOptions */

/**
 * The WebAssembly engine, then the package and the site in dist/.
 * @param {RunOptions} [options]
 */
export async function build(options) {
  for (const part of ["engine", "package", "site"]) {
    await run([process.execPath, `scripts/build-${part}.js`], options);
  }
}

/** @param {RunOptions} [options] */
export function configureNative(options) {
  return run(["cmake", "--preset", "native"], options);
}

/**
 * @param {"native" | "sanitize"} preset
 * @param {RunOptions} [options]
 */
export async function testNative(preset, options) {
  await run(["cmake", "--preset", preset], options);
  await run(["cmake", "--build", "--preset", preset, "--parallel", `${jobs}`], options);
  await run(["ctest", "--preset", preset, "--parallel", `${jobs}`], options);
}
