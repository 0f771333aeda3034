// Set-up runs before `npm ci`, so this file and setup.js import nothing but Node's own modules.
import { spawn } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { delimiter, extname, isAbsolute, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const jobs = Number(process.env.CMAKE_BUILD_PARALLEL_LEVEL) || availableParallelism();

/** @type {Set<import("node:child_process").ChildProcess>} */
const children = new Set();

/** A failure whose message says all that the user needs, with no stack. */
export class StepFailed extends Error {}

const isWindows = () => process.platform === "win32";

/**
 * @param {string} name
 * @param {string[]} [elsewhere] Folders to try after those on PATH.
 * @returns {string | undefined} The program's full path.
 */
export function findProgram(name, elsewhere = []) {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((part) => part.replaceAll('"', ""));
  const paths = [...onPath.filter(Boolean), ...elsewhere].map((folder) => join(folder, name));
  return paths.flatMap(withEndings).find(isExecutable);
}

/**
 * Windows knows a program by its ending. A file without one is a script for other systems.
 * @param {string} path
 */
function withEndings(path) {
  if (!isWindows()) return [path];
  const endings = (process.env.PATHEXT ?? ".COM;.EXE;.BAT;.CMD")
    .toLowerCase()
    .split(";")
    .filter(Boolean);
  return endings.includes(extname(path).toLowerCase()) ? [path] : endings.map((end) => path + end);
}

/** @param {string} path */
export function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * How to spawn a command. On Windows, npm and emcmake are batch files, which only a shell can start.
 * @param {string[]} command
 * @returns {{ program: string, args: string[], shell: boolean }}
 */
export function invocation([name, ...args]) {
  if (!isWindows()) return { program: name, args, shell: false };
  const program =
    (isAbsolute(name) ? withEndings(name).find(isExecutable) : findProgram(name)) ?? name;
  if (!/\.(?:bat|cmd)$/i.test(program)) return { program, args, shell: false };
  return {
    program: [program, ...args].map((word) => `"${word}"`).join(" "),
    args: [],
    shell: true,
  };
}

/**
 * @typedef {object} RunOptions
 * @property {string} [label] Starts each line of output, for steps that run beside others.
 * @property {boolean} [background] Takes only the processor time that other steps leave.
 */

/**
 * Runs a program in the project's root, and rejects unless it succeeds.
 * @param {string[]} command
 * @param {RunOptions} [options]
 * @returns {Promise<void>}
 */
export function run(command, { label, background } = {}) {
  const prefix = background && !isWindows() ? ["nice", "-n", "19"] : [];
  const { program, args, shell } = invocation([...prefix, ...command]);
  const stdio = label ? "pipe" : "inherit";
  const child = spawn(program, args, {
    cwd: root,
    shell,
    stdio: [label ? "ignore" : stdio, stdio, stdio],
  });
  children.add(child.on("close", () => children.delete(child)));
  for (const input of [child.stdout, child.stderr]) {
    if (input) createInterface({ input }).on("line", (line) => console.log(`[${label}] ${line}`));
  }
  return new Promise((resolve, reject) => {
    const fail = (/** @type {unknown} */ cause) =>
      reject(new StepFailed(`Failed (${cause}): ${command.join(" ")}`));
    child.on("error", (error) => fail(error.message));
    child.on("close", (status, signal) =>
      status === 0 ? resolve() : fail(signal ?? `status ${status}`),
    );
  });
}

/**
 * A command from node_modules.
 * @param {string} name
 */
export function tool(name) {
  return join(root, "node_modules", ".bin", name);
}

/**
 * Runs every step, even after one has failed, and then rejects with all the failures.
 * @param {(() => Promise<unknown>)[]} steps
 * @param {number} atOnce
 */
export async function runAll(steps, atOnce) {
  /** @type {unknown[]} */
  const failures = [];
  const waiting = steps.values();
  const lane = async () => {
    for (const step of waiting) await step().catch((error) => failures.push(error));
  };
  await Promise.all(Array.from({ length: atOnce }, lane));
  const messages = failures.map((error) => (error instanceof Error ? error.message : error));
  if (failures.length > 0) throw new StepFailed(messages.join("\n"));
}

/**
 * The body of a script: a failed step ends it with its message and status 1.
 * @param {() => Promise<unknown>} body
 */
export async function main(body) {
  // Ctrl-C reaches the children by itself, but a SIGTERM would leave a server or compiler running.
  process.once("SIGTERM", () => {
    for (const child of children) child.kill();
    process.exit(143);
  });
  try {
    await body();
  } catch (error) {
    console.error(error instanceof StepFailed ? `\n${error.message}` : error);
    process.exitCode = 1;
  }
}
