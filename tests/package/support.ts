import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const command = join(root, "dist/cli.js");

export function readJson(...path) {
  return JSON.parse(readFileSync(join(...path), "utf8"));
}

/** A folder outside the checkout, removed after the file's tests. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "penumbra ü ")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** As in a user's shell: without what `npm test` and Vitest add. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache))|NODE_ENV|VITEST)/.test(name),
  ),
);

/** Starts a program. `ended` gives its exit status and all that it printed. */
export function start([program, ...args], options = {}) {
  const child = spawn(program, args, { ...options, env: { ...env, ...options.env } });
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      printed[name] += text;
    });
  }
  child.stdin.on("error", () => {});
  const ended = once(child, "close").then(([status, signal]) => ({
    status: status ?? signal,
    ...printed,
  }));
  return { child, printed, ended };
}

export function run(words, { input = "", ...options } = {}) {
  const { child, ended } = start(words, options);
  child.stdin.end(input);
  return ended;
}

/** The standard output of a program that must succeed. */
export async function output(words, options) {
  const { status, stdout, stderr } = await run(words, options);
  if (status !== 0) throw new Error(`${words.join(" ")}: status ${status}\n${stderr}${stdout}`);
  return stdout;
}

/** Kress's published forward far field of the kite at k = 1, as the consumers print it. */
export const kiteForward = "-1.62745750 0.60222591";
