#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../../../package.json";
import { MissingInput, messageOf, PenumbraError } from "../errors.ts";
import { addPulse } from "./pulse.ts";
import { addServe } from "./serve.ts";
import { addSolve } from "./solve.ts";
import { addStudy } from "./study.ts";
import { addSweep } from "./sweep.ts";
import { exitStatus, interruption, tell } from "./terminal.ts";

/** The library names a missing key, but at a prompt it is the flag that was forgotten. */
function flagHint(error: unknown): string {
  if (!(error instanceof MissingInput)) return "";
  const flag = /^(?:shape\.)?(k|speed|a|b|points)$/.exec(error.field)?.[1];
  return flag ? ` Give it with --${flag}.` : "";
}

function failureStatus(error: unknown): number {
  if (interruption.aborted) return interruption.reason as number;
  if (error instanceof CommanderError) {
    return error.exitCode === 0 ? exitStatus.success : exitStatus.badInput;
  }
  tell(`error: ${messageOf(error)}${flagHint(error)}`);
  const isBadInput = error instanceof PenumbraError && error.code !== "internal";
  return isBadInput ? exitStatus.badInput : exitStatus.failure;
}

const program = new Command("penumbra")
  .description("Solves the scattering of waves by obstacles in two dimensions.")
  .version(version)
  .exitOverride()
  .allowExcessArguments(false)
  .addHelpText(
    "after",
    "\nExit status: 0 success, 2 bad input, 3 tolerance not met, 1 anything else.",
  );
addSolve(program);
addSweep(program);
addPulse(program);
addStudy(program);
addServe(program);

await program.parseAsync().catch((error: unknown) => {
  // At once, because work that is still running or input that is still open would hold it back.
  process.exit(failureStatus(error));
});
