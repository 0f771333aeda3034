import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { solve } from "../../wasm/src/index.ts";
import { problemOf } from "../../web/lab/settings/problem.ts";
import { parseQuery } from "../../web/lab/settings/query.ts";
import { readCourse } from "../../web/tooling/course/documents.ts";
import { renderBody } from "../../web/tooling/course/markdown.ts";
import { runChecks } from "./support/checks.ts";
import { passagesOf, unconfirmedNumbers } from "./support/numbers.ts";

const folder = fileURLToPath(new URL("../../web/course", import.meta.url));

/** The query of each figure as it starts, and after each of its controls alone. */
function figureStates(html: string) {
  const all = (pattern) => [...html.replaceAll("&#38;", "&").matchAll(pattern)];
  const starts = new Map(
    all(/<penumbra-lab id="(.*?)".*?open-in-lab" href=".*?\?(.*?)"/gs).map(([, id, query]) => [
      id,
      query,
    ]),
  );
  const changed = (id, change) => {
    const values = new Map([...new URLSearchParams(`${starts.get(id)}&${change}`)]);
    return new URLSearchParams([...values].filter(([, value]) => value)).toString();
  };
  const buttons = all(/data-figure="([^"]*)" data-values="(.*?)"/g);
  const sliders = all(/data-figure="([^"]*)" data-key="(\w+)" data-stops="([^,]*)[^"]*,(.*?)"/g);
  return [
    ...starts.values(),
    ...buttons.map(([, id, change]) => changed(id, change)),
    ...sliders.flatMap(([, id, key, ...ends]) => ends.map((end) => changed(id, `${key}=${end}`))),
  ];
}

for (const lesson of readCourse(folder).filter(({ lesson }) => lesson)) {
  describe(lesson.file, () => {
    test("has aims, driven figures, a prediction and complete exercises", () => {
      const html = renderBody(lesson, folder);
      const count = (text: string) => html.split(text).length - 1;
      const driven = new Set(html.match(/(?<=class="(?:set|slider)" data-figure=")[^"]+/g));
      expect(lesson.aims.length).toBeGreaterThan(0);
      expect(driven.size).toBeGreaterThanOrEqual(2);
      expect(count("card predict")).toBeGreaterThan(0);
      expect(count("data-right")).toBe(count("card predict"));
      expect(count("card exercise")).toBeGreaterThan(0);
      expect(count('class="hint"')).toBe(count("card exercise"));
      expect(count('class="solution"')).toBe(count("card exercise"));
    });

    test("can solve every figure, with each button pressed and each slider at its ends", async () => {
      const problems = new Set<string>();
      for (const query of figureStates(renderBody(lesson, folder))) {
        const { settings, faults } = parseQuery(query);
        expect(faults, query).toEqual([]);
        problems.add(JSON.stringify(problemOf(settings)));
      }
      for (const problem of problems) {
        expect((await solve(JSON.parse(problem))).converged, problem).toBe(true);
      }
    });

    test("prints no number that is unconfirmed", () => {
      expect(unconfirmedNumbers(lesson)).toEqual([]);
    });

    for (const passage of passagesOf(lesson)) {
      if (passage.checks.length > 0 || passage.exercise)
        test(passage.title, () => runChecks(passage));
    }
  });
}
