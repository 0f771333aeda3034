import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { readGoal } from "../../web/course/page/goals.ts";
import { markGoal } from "../../web/course/page/readings.ts";
import { readCourse } from "../../web/tooling/course/documents.ts";
import { renderBody } from "../../web/tooling/course/markdown.ts";
import { runChecks } from "./support/checks.ts";
import {
  allChanges,
  buttonValues,
  controlsOf,
  pageOf,
  singleChanges,
  sliderValues,
  solveOnce,
  stateOf,
} from "./support/figures.ts";
import { passagesOf, unconfirmedNumbers } from "./support/numbers.ts";

const folder = fileURLToPath(new URL("../../web/course", import.meta.url));

/** COURSE_SWEEP=1 takes every figure through the whole range of its controls, in some minutes. */
const sweep = Boolean(process.env.COURSE_SWEEP);

for (const lesson of readCourse(folder).filter(({ lesson }) => lesson)) {
  const page = pageOf(renderBody(lesson, folder));
  const all = (selector: string, within = page) => [...within.querySelectorAll(selector)];
  const labs = all("penumbra-lab");

  describe(lesson.file, () => {
    test("has aims, driven figures, a prediction and every kind of exercise", () => {
      expect(lesson.aims.length).toBeGreaterThan(0);
      expect(lesson.needs).not.toBe("");
      const driven = labs.filter((lab) => controlsOf(lab, ":is(.set, .slider)").length > 0);
      expect(driven.filter((lab) => !lab.closest(".task")).length).toBeGreaterThanOrEqual(2);
      for (const kind of [".predict", ".calculation", ".task", ".concept", ".open"]) {
        expect(all(kind).length, kind).toBeGreaterThan(0);
      }
      for (const question of all(".predict, .concept")) {
        expect(all("[data-right]", question)).toHaveLength(1);
      }
      for (const choice of all(".concept li")) expect(all("blockquote", choice)).toHaveLength(1);
      for (const exercise of all(".calculation, .task, .open")) {
        expect(all("details", exercise).map(({ className }) => className)).toEqual([
          "hint",
          "solution",
        ]);
      }
    });

    test("keeps each control beside its figure, so that the view need not jump", () => {
      const order = all("h2, h3, penumbra-lab, .set, .slider");
      for (const control of all(".set, .slider")) {
        const ends = [control, page.getElementById(control.dataset.figure)];
        const [from, to] = ends.map((end) => order.indexOf(end)).sort((a, b) => a - b);
        const between = order.slice(from + 1, to).filter((item) => !item.dataset.figure);
        expect(between.length, control.textContent).toBe(0);
      }
    });

    const reach = sweep ? "over the range of its controls" : "at the ends of each control alone";
    test(`can solve every figure ${reach}`, { timeout: 1_800_000 }, async () => {
      for (const lab of labs) {
        for (const changes of sweep ? allChanges(lab) : singleChanges(lab)) {
          const what = `${lab.id} ${JSON.stringify(changes)}`;
          const { converged, warnings } = await solveOnce(stateOf(lab, changes).problem).catch(
            (error) => expect.unreachable(`${what}: ${error.message}`),
          );
          expect(converged, `${what}: ${warnings}`).toBe(true);
        }
      }
    });

    test("has tasks that start undone, and that their solutions do with the given controls", async () => {
      for (const task of all(".task")) {
        const lab = page.getElementById(task.dataset.figure);
        const goals = all(".goal", task).map(({ dataset }) => readGoal(dataset.goal));
        const marks = async (changes) => {
          const { problem, get } = stateOf(lab, changes);
          const solution = await solveOnce(problem);
          return Promise.all(goals.map((goal) => markGoal(goal, { solution, get })));
        };
        const answer = buttonValues(task.querySelector(".solution .set"));
        expect((await marks({})).map(({ met }) => met)).toContain(false);
        expect((await marks(answer)).filter(({ met }) => !met)).toEqual([]);

        const moves = [
          ...all(".slider", task).flatMap(sliderValues),
          ...all(".set", task)
            .filter((button) => !button.closest(".solution"))
            .map(buttonValues),
        ];
        for (const [key, value] of Object.entries(answer)) {
          expect(moves.map((move) => move[key])).toContain(value);
        }
      }
    });

    test("prints no number that is unconfirmed", () => {
      expect(unconfirmedNumbers(lesson)).toEqual([]);
    });

    /** For checks: the problem of a figure after some changes, and its solution. */
    const problemOfFigure = (name: string, changes = {}) => {
      const texts = Object.entries(changes).map(([key, value]) => [key, String(value)]);
      return stateOf(page.getElementById(`figure-${name}`), Object.fromEntries(texts)).problem;
    };
    const figure = (name: string, changes = {}) => solveOnce(problemOfFigure(name, changes));

    for (const passage of passagesOf(lesson)) {
      if (passage.checks.length > 0 || passage.exercise)
        test(passage.title, () => runChecks(passage, { figure, problemOfFigure }));
    }
  });
}
