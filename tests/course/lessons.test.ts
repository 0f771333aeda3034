import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { keyNamed, parseValue } from "../../web/lab/settings/keys.ts";
import { readCourse } from "../../web/tooling/course/documents.ts";
import { renderBody } from "../../web/tooling/course/markdown.ts";
import { runChecks } from "./support/checks.ts";
import { passagesOf, unconfirmedNumbers } from "./support/numbers.ts";

const folder = fileURLToPath(new URL("../../web/course", import.meta.url));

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

    test("gives its figures only settings that they know", () => {
      const html = renderBody(lesson, folder).replaceAll("&#38;", "&");
      const queries = [
        ...(html.match(/(?<=index\.html\?|data-values=")[^"]*/g) ?? []),
        ...[...html.matchAll(/data-key="(\w+)" data-stops="([^"]*)/g)].flatMap(([, key, stops]) =>
          stops.split(",").map((stop) => `${key}=${stop}`),
        ),
      ];
      for (const [name, text] of new URLSearchParams(queries.join("&"))) {
        expect(keyNamed(name), name).toBeDefined();
        if (text) expect(parseValue(keyNamed(name), text)).not.toHaveProperty("fault");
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
