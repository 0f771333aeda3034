import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { jobs, root, run, runAll, tool } from "./commands.js";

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

/** The project's own sources in the native compile database, largest first so that lanes end together. */
function tidySources() {
  /** @type {{ file: string }[]} */
  const database = JSON.parse(
    readFileSync(join(root, "build/native/compile_commands.json"), "utf8"),
  );
  return [...new Set(database.map(({ file }) => file))]
    .sort((a, b) => statSync(b).size - statSync(a).size)
    .map((file) => relative(root, file));
}

function formattedSources() {
  const patterns = ["*.cpp", "*.hpp", "*.h"];
  const args = ["ls-files", "--cached", "--others", "--exclude-standard", ...patterns];
  const files = execFileSync("git", args, { cwd: root, encoding: "utf8" }).trim().split("\n");
  return files.filter((file) => existsSync(join(root, file)));
}

/**
 * Biome, the type check, clang-format and clang-tidy. The native build must be configured.
 * @param {RunOptions} [options]
 */
export function lint(options) {
  const commands = [
    [tool("biome"), "ci", "--error-on-warnings", "--colors=off"],
    [tool("tsc")],
    ["clang-format", "--dry-run", "--Werror", ...formattedSources()],
    ...tidySources().map((file) => [
      "clang-tidy",
      "--quiet",
      "-p",
      "build/native",
      "--extra-arg=-fno-caret-diagnostics",
      file,
    ]),
  ];
  return runAll(
    commands.map((command) => () => run(command, options)),
    jobs,
  );
}
