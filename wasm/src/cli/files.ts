import { constants, createReadStream } from "node:fs";
import { access, chmod, open, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { getSystemErrorMap } from "node:util";
import { inContext, messageOf, PenumbraError } from "../errors.ts";
import { requireSize } from "../files/decode.ts";
import { clearProgress, interruption } from "./terminal.ts";

/** "no such file or directory", without Node's code and call. */
function reasonOf(error: unknown): string {
  const { errno = 0 } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}

function unlessInterrupted<Value>(work: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const stop = () => reject(interruption.reason);
    if (interruption.aborted) stop();
    interruption.addEventListener("abort", stop);
    work.finally(() => interruption.removeEventListener("abort", stop)).then(resolve, reject);
  });
}

async function readBytes(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    if (path !== "-") requireSize((await stat(path)).size);
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      requireSize(size);
      chunks.push(chunk);
    }
  } catch (error) {
    if (error instanceof PenumbraError) throw error;
    const message = `The file cannot be read: ${reasonOf(error)}. Check its name.`;
    throw new PenumbraError("invalid-input", "file", message);
  }
  return Buffer.concat(chunks);
}

/** Reads a file, or standard input for "-", and names it in any fault. */
export async function readInput<Content>(
  path: string,
  parse: (bytes: Uint8Array) => Promise<Content>,
): Promise<Content> {
  try {
    return await parse(await unlessInterrupted(readBytes(path)));
  } catch (error) {
    throw inContext(path === "-" ? "Standard input" : path, error);
  }
}

export type Writer = (chunks: Iterable<string>) => Promise<void>;

/** A reader that has seen enough, as `head` has, is no failure. */
async function writeStandardOutput(chunks: Iterable<string>): Promise<void> {
  clearProgress();
  for (const chunk of chunks) {
    const error = await unlessInterrupted(
      new Promise<NodeJS.ErrnoException | null | undefined>((done) => {
        process.stdout.write(chunk, done);
      }),
    );
    if (error?.code === "EPIPE") return;
    if (error) throw new Error(`Standard output cannot be written: ${reasonOf(error)}.`);
    // Writes to a file or a terminal finish at once, and would give Ctrl-C no turn.
    await setImmediate(undefined, { signal: interruption });
  }
}

async function writeChunks(path: string, flags: string, chunks: Iterable<string>): Promise<void> {
  const file = await open(path, flags);
  try {
    for (const chunk of chunks) await file.writeFile(chunk, { signal: interruption });
  } finally {
    await file.close();
  }
}

/** Writes beside the file and renames, so that no reader ever finds a part of it. */
async function replaceFile(path: string, chunks: Iterable<string>, mode?: number): Promise<void> {
  const draft = join(dirname(path), `.${basename(path).slice(0, 40)}.${process.pid}.part`);
  try {
    await writeChunks(draft, "wx", chunks);
    if (mode !== undefined) await chmod(draft, mode);
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

/** Checks the destination now, so that a long solve is not lost to a misspelt folder. */
export async function prepareOutput(given = "-"): Promise<Writer> {
  if (given === "-" || given === "/dev/stdout") return writeStandardOutput;
  const path = await realpath(given).catch(() => given);
  const existing = await stat(path).catch(() => undefined);
  const isDevice = existing !== undefined && !existing.isFile();
  try {
    if (existing?.isDirectory() || /(?:^|\/)$/.test(given))
      throw new Error("it is not a file name");
    if (existing) await access(path, constants.W_OK);
    if (!isDevice) await access(`${dirname(path)}/`, constants.W_OK);
  } catch (error) {
    const message = `--output ${given} cannot be written: ${reasonOf(error)}. Name a file in a folder that you can write to.`;
    throw new PenumbraError("invalid-input", "output", message);
  }
  return (chunks) => {
    clearProgress();
    const writing = isDevice
      ? unlessInterrupted(writeChunks(path, "w", chunks))
      : replaceFile(path, chunks, existing?.mode);
    return writing.catch((error) => {
      throw new Error(`${given} was not written: ${reasonOf(error)}.`);
    });
  };
}
