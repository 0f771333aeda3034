import { constants } from "node:os";
import type { CallOptions, ProgressReport } from "../types/problem.ts";

export const exitStatus = { success: 0, failure: 1, badInput: 2, notConverged: 3 } as const;

const controller = new AbortController();

/** Aborts on Ctrl-C or a request to end. Its reason is the exit status that shells expect. */
export const interruption = controller.signal;

for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.once(name, () => {
    clearProgress();
    controller.abort(128 + constants.signals[name]);
  });
}

// A failed write is reported to its writer. Without a listener it would also crash the process.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

const eraseLine = "\r\x1b[K";
const showsProgress = process.stderr.isTTY && process.env.TERM !== "dumb";
let shown = "";

export function clearProgress(): void {
  if (shown !== "") process.stderr.write(eraseLine);
  shown = "";
}

function showProgress({ stage, fraction }: ProgressReport): void {
  const line = `${stage} ${Math.floor(100 * fraction)}%`;
  if (line !== shown) process.stderr.write(eraseLine + line);
  shown = line;
}

/** A line for the user, on standard error. */
export function tell(line: string): void {
  clearProgress();
  process.stderr.write(`${line}\n`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) tell(`warning: ${warning}`);
}

export const callOptions: CallOptions = {
  signal: interruption,
  onProgress: showsProgress ? showProgress : undefined,
};
