import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { jobs, root, run, runAll, tool } from "./commands.js";
import { findLlvmTool } from "./requirements.js";

const llvm = (/** @type {string} */ name) => findLlvmTool(name) ?? name;
const nativeBuild = join(root, "build/native");

/** The sources in the native compile database, by folder. */
function sourcesByFolder() {
  /** @type {{ file: string }[]} */
  const database = JSON.parse(readFileSync(join(nativeBuild, "compile_commands.json"), "utf8"));
  const files = [...new Set(database.map(({ file }) => file))];
  const folders = [...new Set(files.map((file) => dirname(file)))];
  return folders.map((folder) => files.filter((file) => dirname(file) === folder));
}

/**
 * Checks a folder's sources as one unit, since most of clang-tidy's time goes on system headers.
 * @param {string[]} sources
 */
function tidyCommand([first, ...others]) {
  const list = join(nativeBuild, "tidy", `${relative(root, dirname(first)).replace(/\W/g, "-")}.h`);
  mkdirSync(dirname(list), { recursive: true });
  writeFileSync(list, others.map((file) => `#include "${file}"  // NOLINT\n`).join(""));
  const flags = ["-fno-caret-diagnostics", `-include${list}`].map((flag) => `--extra-arg=${flag}`);
  return [llvm("clang-tidy"), "--quiet", "-p", nativeBuild, ...flags, relative(root, first)];
}

function formattedSources() {
  const patterns = ["*.cpp", "*.hpp", "*.h"];
  const args = ["ls-files", "--cached", "--others", "--exclude-standard", ...patterns];
  const files = execFileSync("git", args, { cwd: root, encoding: "utf8" }).trim().split("\n");
  return files.filter((file) => existsSync(join(root, file)));
}

/**
 * Biome, the type check, clang-format and clang-tidy. The native build must be configured.
 * @param {import("./commands.js").RunOptions} [options]
 */
export function lint(options) {
  const commands = [
    [tool("biome"), "ci", "--error-on-warnings", "--colors=off"],
    [tool("tsc")],
    [llvm("clang-format"), "--dry-run", "--Werror", ...formattedSources()],
    ...sourcesByFolder().map(tidyCommand),
  ];
  return runAll(
    commands.map((command) => () => run(command, options)),
    jobs,
  );
}
