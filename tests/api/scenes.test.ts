// The independent solutions of tests/data/scenes. The slow ones run with `npm run test:scenes`.
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { farField, nearField, solve } from "../../wasm/src/index.ts";
import { errorsAgainst, expectWithin, readData, relativeDifference, viaJson } from "./support.ts";

const tolerance = 1e-6;
const isLongRun = import.meta.env.MODE === "long";
const names = readdirSync(new URL("../data/scenes", import.meta.url))
  .map((file) => file.replace(".json", ""))
  .filter((name) => (isLongRun ? /^(scene|metal|large|fast)-/ : /^(scene|metal)-/).test(name));

test.each(names)("%s", { timeout: 1_800_000 }, async (name) => {
  const file = readData(`scenes/${name}.json`);
  const solution = viaJson(await solve(file.problem));
  expect(solution).toMatchObject({ formatVersion: 2, problem: file.problem, converged: true });
  if (file.farField.anglesDeg.length > 0) {
    const far = await farField(solution, file.farField.anglesDeg);
    expect(relativeDifference(far, file.farField), "far field").toBeLessThan(10 * tolerance);
  }
  const near = await nearField(solution, file.nearField);
  expect(relativeDifference(near, file.nearField), "near field").toBeLessThan(10 * tolerance);
  if (file.surface) expectWithin(await errorsAgainst(file, solution), tolerance);
});
