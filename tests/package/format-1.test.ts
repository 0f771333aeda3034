// What users wrote against release 0.1.0. It must keep working, so never edit it to pass.
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tool } from "../../scripts/lib/commands.js";
import { expectLike } from "../api/support.ts";
import { command, readJson, root, run, scratchFolder } from "./support.ts";

const data = join(root, "tests/data/format-1");
const folder = scratchFolder();

const cellsOf = (rows) =>
  rows.map((row) => row.split(",").map((cell) => (Number.isNaN(+cell) ? cell : +cell)));

test.each(readJson(data, "commands.json"))("penumbra $line", async ({ line, status, ...wrote }) => {
  const result = await run([process.execPath, command, ...line.split(" ")], { cwd: data });
  expect(result.status, result.stderr).toBe(status);
  if (wrote.json) expectLike(JSON.parse(result.stdout), wrote.json, 1e-6);
  else expectLike(cellsOf(result.stdout.split("\n").filter(Boolean)), cellsOf(wrote.csv), 1e-6);
});

test("a program typed against the release still type-checks", async () => {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/penumbra-bem"));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  cpSync(join(data, "program.ts"), join(folder, "program.ts"));
  const flags = "--strict --noEmit --target es2022 --module nodenext --lib es2022,dom".split(" ");
  const result = await run([tool("tsc"), ...flags, "program.ts"], { cwd: folder });
  expect(result).toMatchObject({ status: 0, stdout: "" });
});
