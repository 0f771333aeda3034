// Files that format version 1 saved. Every later release must read them, so never regenerate them.
import { expect, test } from "vitest";
import { farField, nearField, solve } from "../../wasm/src/index.ts";
import {
  differences,
  errorsAgainst,
  expectWithin,
  readData,
  reference,
  relativeDifference,
} from "./support.ts";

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
