import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { knobsOf, turnKnobs } from "../../web/course/page/scene.ts";
import { sliderStops } from "../../web/tooling/course/controls.ts";
import { readCourse, readDocument } from "../../web/tooling/course/documents.ts";
import { layOut } from "../../web/tooling/course/layout.ts";
import { renderBody } from "../../web/tooling/course/markdown.ts";
import { runChecks } from "./support/checks.ts";
import { passagesOf, unconfirmedNumbers } from "./support/numbers.ts";

const lesson = (body: string) => readDocument("09-new.md", `---\ntitle: New\n---\n${body}`);
const check = (code: string) => `\n\`\`\`js check\n${code}\n\`\`\`\n`;
const runLast = (body: string) => runChecks(passagesOf(lesson(body)).at(-1));

const guide = readFileSync(new URL("../../web/course/lecturers.md", import.meta.url), "utf8");
const example = /````md\n([\s\S]*?)````/.exec(guide)[1];

function courseOf(files: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), "penumbra-course-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return readCourse(folder);
}

describe("a new lesson", () => {
  test("joins the contents and its neighbours from one file", () => {
    const course = courseOf({
      "index.md": "# Contents\n<!-- lessons -->",
      "2-old.md": "# Old\nSee [the next](10-new.md#the-brightest-point).",
      "10-new.md": `\uFEFF${example.replaceAll("\n", "\r\n")}`,
    });
    const [old, added, contents] = course.map((page) => layOut(page, renderBody(page, ""), course));
    expect(contents).toMatch(/old\.html">Old.*new\.html">A first lesson/s);
    expect(old).toContain('rel="next" href="new.html"');
    expect(old).toContain('href="new.html#the-brightest-point"');
    expect(added).toContain("Lesson 2 of 2");
    expect(added).toContain('<penumbra-lab id="figure-peak" k="50" panels="current"');
    expect(added).toContain("<math");
    expect(added).not.toContain("currentAt");
  });

  test("passes its checks when copied from the guide", async () => {
    const document = readDocument("09-example.md", example);
    expect(unconfirmedNumbers(document)).toEqual([]);
    for (const passage of passagesOf(document).slice(1)) await runChecks(passage);
  });

  test("may not take another's address", () => {
    expect(() => courseOf({ "1-a.md": "# A", "2-a.md": "# B" })).toThrow("also becomes a.html");
  });

  test.each([
    ["Fine.\n\nBad $\\frak{a$.", /^09-new.md:6: KaTeX/],
    ["$$\\nonsense$$", /:4: KaTeX.*nonsense/],
    ["[go](set:lost?k=2)", /:4: no figure is named "lost"/],
    ["::: figure a\n:::\n::: figure a\n:::", /:6: two figures/],
    ["::: figure a\n:::\n[k](slider:a?k=1..5)", /must give k its first value/],
    ["::: figure a k=1\n:::\n[k](slider:a?k=5..1)", /no range for a slider/],
    ["::: figure a\n:::\n::: log a speed\n:::", /no column "speed"/],
    ["::: exercise answer=ten\n:::", /needs a numerical answer/],
    ["::: exercise answer=1\n::: hint\nx\n:::\n:::", /more colons/],
    ["::: derivation\n:::", /needs a title/],
    ["::: task lost\n:::", /no figure is named "lost"/],
    ["[x](goal:unknowns=..5)", /belongs in a task/],
    ["::: figure a\n:::\n::: task a\n[x](goal:unknowns=5)\n:::", /:7: .*is no goal/],
    ["::: figure a\n:::\n::: task a\n[x](goal:field@1=..5)\n:::", /takes 2 numbers/],
    ["::: figure a\n:::\n::: task a\n[x](goal:speed=..5)\n:::", /neither a reading/],
    ["```yaml scene\nk: 1\n```", /first thing in a figure/],
    ["::: figure a\n```yaml scene\nk: <gap>\n```\n:::", /:4: the blank <gap>/],
    ["::: theorem\n:::", /no block "theorem"/],
  ])("is refused with the place for %j", (body, message) => {
    expect(() => renderBody(lesson(body), "")).toThrow(message);
  });
});

describe("a number", () => {
  test.each([
    ["It is 2.41 here.", 2.41],
    ["It needs 7 terms.", 7],
    ["So $e = 3\\times10^{-4}$.", 3e-4],
    ["$$N = 31\\,623$$", 31623],
    ["| a |\n|---|\n| 78 |", 78],
    ["::: figure a k=5\nIt peaks at 10.2 when $k = 5$.\n:::", 10.2],
    [`It is 2.41.\n## Elsewhere\n${check('quoted("2.41", 2.41);')}`, 2.41],
    [`It is 2.41.${check("// 2.41")}`, 2.41],
  ])("without a check is caught in %j", (body, value) => {
    expect(unconfirmedNumbers(lesson(body))).toEqual([`opening: ${value}`]);
  });

  test.each([
    [`It is 3.15.${check('quoted("3.15", PI);')}`, "the text says 3.15"],
    [`It is 3.15.${check('quoted("3.14", PI);')}`, "not in the text"],
    [`It is 3.15.${check('quoted("3.15", NaN);')}`, "the value is NaN"],
    [`It is 3.15.${check("const x = 3.15;")}`, "assert nothing"],
    [`::: exercise answer=3.15${check("answer(PI);")}:::`, "the text says 3.15"],
    [`::: exercise answer=3.15${check("holds(true);")}:::`, "no check calls answer"],
  ])("with a wrong or empty check fails in %j", async (body, message) => {
    await expect(runLast(body)).rejects.toThrow(message);
  });
});

test("sliders stop at round values", () => {
  expect(sliderStops("0.1..0.4", "0.1")).toEqual([0.1, 0.2, 0.3, 0.4]);
  expect(sliderStops("7..22", "log")).toEqual([7, 8, 10, 12, 15, 20, 22]);
  expect(sliderStops("5,50")).toEqual([5, 50]);
});

test("a scene is filled from its knobs", () => {
  const scene = {
    obstacles: [
      { shape: { d: "M 0 <gap/2> L 0 <2gap>" }, material: "<wall>" },
      { at: [1, "<-gap>"], copies: { columns: "<n>", rows: 2, spacing: 0.5 } },
    ],
  };
  const knobs = knobsOf(scene, { gap: "1", wall: "soft", n: "2", panels: "field" });
  expect(turnKnobs(scene, knobs, { panels: "current" })).toEqual({ panels: "current" });
  const { problem } = turnKnobs(scene, knobs, { gap: "3", wall: "hard" });
  expect(JSON.parse(problem).obstacles).toEqual([
    { shape: { d: "M 0 1.5 L 0 6" }, material: "hard" },
    { at: [1, -3] },
    { at: [1, -2.5] },
    { at: [1.5, -3] },
    { at: [1.5, -2.5] },
  ]);
});
