// What users wrote against each release. It must keep working, so never edit it to pass.
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { tool } from "../../scripts/lib/commands.js";
import { expectLike } from "../api/support.ts";
import { releases } from "../releases.ts";
import { command, readJson, root, run, scratchFolder } from "./support.ts";

const cellsOf = (row) =>
  row.split(",").map((cell) => (cell === "" || Number.isNaN(+cell) ? cell : +cell));

/** A cell `*` stands for any number, such as an estimate. */
function expectTable(text, expected, tolerance, mayWiden) {
  const rows = text.split("\n").filter(Boolean).map(cellsOf);
  expect(rows).toHaveLength(expected.length);
  for (const [i, cells] of expected.map(cellsOf).entries()) {
    expect(rows[i], `row ${i}`).toHaveLength(mayWiden ? rows[0].length : cells.length);
    for (const [j, cell] of cells.entries()) {
      const place = `row ${i}, column ${j}`;
      if (cell === "*") expect(rows[i][j], place).toBeTypeOf("number");
      else expectLike(rows[i][j], cell, tolerance, place);
    }
  }
}

describe.each(releases)("$name", ({ name, typedPrograms, runPrograms, tablesMayWiden }) => {
  const data = join(root, "tests/data", name);

  test.each(readJson(data, "commands.json"))("penumbra $line", async (wrote) => {
    const { line, status, json, csv, tolerance = 1e-6 } = wrote;
    const result = await run([process.execPath, command, ...line.split(" ")], { cwd: data });
    expect(result.status, result.stderr).toBe(status);
    if (json) expectLike(JSON.parse(result.stdout), json, tolerance);
    else expectTable(result.stdout, csv, tolerance, tablesMayWiden);
  });

  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/penumbra-bem"));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  for (const file of typedPrograms) cpSync(join(data, file), join(folder, file));

  async function expectQuiet(...words) {
    expect(await run(words, { cwd: folder })).toEqual({ status: 0, stdout: "", stderr: "" });
  }
  const flags = "--strict --target es2022 --module nodenext --lib es2022,dom".split(" ");

  test.each(typedPrograms)("%s still type-checks", async (file) => {
    await expectQuiet(tool("tsc"), ...flags, "--noEmit", file);
    await expectQuiet(tool("tsc"), ...flags, "--noEmit", "--exactOptionalPropertyTypes", file);
  });

  test.each(runPrograms)("%s still gets its values", async (file) => {
    await expectQuiet(tool("tsc"), ...flags, "--noCheck", file);
    await expectQuiet(process.execPath, file.replace(/\.ts$/, ".js"));
  });
});
