// Files that each release saved. Every later release must read them, so never regenerate them.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as penumbra from "../../wasm/src/index.ts";
import { releases } from "../releases.ts";
import {
  differences,
  errorsAgainst,
  expectLike,
  expectWithin,
  readData,
  reference,
  relativeDifference,
} from "./support.ts";

const functions = { ...penumbra };
const { farField, nearField, readProblem, solve } = penumbra;

test("a problem of format 1 that uses every key still solves", async () => {
  const problem = readData("format-1/problem.json");
  const solution = await solve(problem);
  expect(solution.problem).toMatchObject(problem);
  expectWithin(await errorsAgainst(reference("ellipse-k50"), solution), 1e-3, 2e-2);
});

test.each([
  ["creeping", "ellipse-k400", 1e-6],
  ["points", "ellipse-k50", 1e-6],
  ["nystrom", "kite-k5", 1e-6],
  ["series", "circle-k50", 1e-9],
  ["trig-cov", "ellipse-k50", 5e-3],
])("a %s solution of format 1 still matches %s", async (name, referenceName, bound) => {
  const [solution, file] = [readData(`format-1/solution-${name}.json`), reference(referenceName)];
  expectWithin(await errorsAgainst(file, solution), bound);
  expect(
    relativeDifference(await farField(solution, file.farField.anglesDeg), file.farField),
  ).toBeLessThan(bound);
  expect(
    Math.max(...differences(await nearField(solution, file.nearField), file.nearField)),
  ).toBeLessThan(bound);
});

describe.each(releases)("$name", ({ name, links }) => {
  const folder = new URL(`../data/${name}/`, import.meta.url);
  const released = readData(`${name}/values.json`);
  const saved = (kind) => readdirSync(folder).filter((file) => file.startsWith(`${kind}-`));

  test.each(saved("solution"))("%s gives what it gave", async (file) => {
    const solution = readData(`${name}/${file}`);
    // A call's first word is its function.
    for (const [call, value] of Object.entries(released.solutions[file])) {
      const result = await functions[call.split(" ")[0]](solution, ...released.arguments[call]);
      expectLike(result, value, 1e-7, call);
    }
    expect(solution).toEqual(readData(`${name}/${file}`));
  });

  async function expectFarField(problem, expected) {
    const solution = await solve(problem);
    expect(solution.converged).toBe(true);
    const field = await farField(solution, ...released.arguments.farField);
    expect(relativeDifference(field, expected)).toBeLessThan(1e-5);
  }

  test.each(saved("problem"))("%s gives what it gave", async (file) =>
    expectFarField(await readProblem(readFileSync(new URL(file, folder))), released.problems[file]),
  );

  test.each(links)("the problem of the link $link gives what it gave", ({ link, problem }) =>
    expectFarField(problem, released.links[link]),
  );
});
