import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { receiverReadings, solve } from "../../wasm/src/index.ts";
import { examples, queryOf } from "../../web/lab/gallery/examples.ts";
import { problemOf } from "../../web/lab/settings/problem.ts";
import { formatQuery, parseQuery } from "../../web/lab/settings/query.ts";

test.each(examples)("$name has a picture, is a link, and converges", async (example) => {
  const picture = new URL(`../../web/lab/gallery/pictures/${example.name}.webp`, import.meta.url);
  expect(existsSync(picture)).toBe(true);
  const { settings, faults } = parseQuery(queryOf(example));
  expect(faults).toEqual([]);
  expect(parseQuery(formatQuery(settings)).settings).toEqual(settings);
  expect(await solve(problemOf(settings))).toMatchObject({ converged: true, warnings: [] });
});

async function lossIn(name, change = "") {
  const { settings } = parseQuery(
    `${queryOf(examples.find((each) => each.name === name))}&tolerance=1e-3${change}`,
  );
  const [x, y] = settings.receivers;
  return (await receiverReadings(await solve(problemOf(settings)), { x: [x], y: [y] }))
    .insertionLossDb[0];
}

test("the crystal has the gap, and the resonator the gain, that their sentences promise", async () => {
  expect(await lossIn("crystal")).toBeGreaterThan(12);
  expect(await lossIn("crystal", "&frequency=400")).toBeLessThan(4);
  expect(await lossIn("resonator")).toBeLessThan(-10);
});
