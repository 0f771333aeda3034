/** Exercises that are answered in a figure, and marked from its state. */
import type { Figure } from "./figure.ts";
import { readGoal } from "./goals.ts";
import { addCheck, type Verdict } from "./questions.ts";
import { markGoal } from "./readings.ts";

function shown(value: number): string {
  if (Number.isInteger(value)) return String(value);
  const small = Math.abs(value) < 1e-3;
  return (small ? value.toExponential(2) : value.toPrecision(4)).replace("-", "−");
}

export function setUpTask(task: HTMLElement, figure: Figure): void {
  const goals = [...task.querySelectorAll<HTMLElement>(".goal")].map((item) => ({
    item,
    goal: readGoal(item.dataset.goal ?? ""),
    reading: item.appendChild(document.createElement("small")),
  }));
  let changes = 0;

  const clear = addCheck(task, "Check the figure", async (): Promise<Verdict | undefined> => {
    await figure.until("answered");
    const [{ solution, state }, asked] = [figure.lab, changes];
    if (!solution || state === "error") {
      return { mark: "unreadable", text: "The figure has no solution as it stands." };
    }
    const get = (key: string): string => figure.get(key);
    const marks = await Promise.all(goals.map(({ goal }) => markGoal(goal, { solution, get })));
    if (asked !== changes) return undefined;
    for (const [index, { met, value }] of marks.entries()) {
      goals[index].item.dataset.mark = met ? "right" : "wrong";
      goals[index].reading.textContent = `${met ? "met" : "not met"}: it is ${shown(value)}`;
    }
    const missed = marks.filter(({ met }) => !met).map(({ value }) => shown(value));
    return missed.length === 0
      ? { mark: "right", text: "Correct: the figure does all that was asked." }
      : { mark: "wrong", text: `Not yet: the figure gives ${missed.join(" and ")}.` };
  });

  figure.watch(() => {
    changes++;
    clear();
    for (const { item, reading } of goals) {
      delete item.dataset.mark;
      reading.replaceChildren();
    }
  });
}
