// Files that format version 1 saved. Every later release must read them, so never regenerate them.
import { expect, test } from "vitest";
import * as penumbra from "../../wasm/src/index.ts";
import {
  differences,
  errorsAgainst,
  expectLike,
  expectWithin,
  readData,
  reference,
  relativeDifference,
} from "./support.ts";

const { farField, nearField, solve, ...others } = penumbra;
const functions = { farField, nearField, ...others };
const released = readData("format-1/values.json");

test("a saved problem that uses every key still solves", async () => {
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
])("a saved %s solution still matches %s", async (name, referenceName, bound) => {
  const [solution, file] = [readData(`format-1/solution-${name}.json`), reference(referenceName)];
  expectWithin(await errorsAgainst(file, solution), bound);
  expect(
    relativeDifference(await farField(solution, file.farField.anglesDeg), file.farField),
  ).toBeLessThan(bound);
  expect(
    Math.max(...differences(await nearField(solution, file.nearField), file.nearField)),
  ).toBeLessThan(bound);
});

test.each(Object.entries(released.solutions))("%s gives what it gave", async (file, values) => {
  const solution = readData(`format-1/${file}`);
  for (const [name, value] of Object.entries(values)) {
    expectLike(await functions[name](solution, ...released.arguments[name]), value, 1e-7, name);
  }
  expect(solution).toEqual(readData(`format-1/${file}`));
});

test.each(readData("links/version-1.json").links)(
  "the problem of the link $link gives what it gave",
  async ({ link, problem }) => {
    const field = await farField(await solve(problem), ...released.arguments.farField);
    expect(relativeDifference(field, released.links[link])).toBeLessThan(1e-5);
  },
);
