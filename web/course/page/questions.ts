import { type Mark, markAnswer } from "./answers.ts";

const verdicts: Record<Mark, string> = {
  right: "Correct.",
  close: "Close, but not close enough. Keep more digits as you go.",
  wrong: "Not yet. The hint may help.",
  unreadable: "Type a number or an expression, such as 2.5, 3e-4, 1/3 or 2π.",
};

export interface Verdict {
  mark: Mark;
  text: string;
}

function feedback(): HTMLElement {
  const line = document.createElement("p");
  line.className = "verdict";
  line.setAttribute("role", "status");
  return line;
}

/**
 * Adds a button that marks the exercise, above the hint and the solution, with any `fields` before
 * it. Returns a function that wipes the verdict.
 */
export function addCheck(
  exercise: HTMLElement,
  label: string,
  judge: () => Verdict | Promise<Verdict | undefined>,
  ...fields: HTMLElement[]
): () => void {
  const form = document.createElement("form");
  const button = Object.assign(document.createElement("button"), { textContent: label });
  const line = feedback();
  form.append(...fields, button, line);
  exercise.insertBefore(form, exercise.querySelector(":scope > details"));
  const show = (verdict?: Verdict): void => {
    line.dataset.mark = verdict?.mark ?? "";
    line.textContent = verdict?.text ?? "";
  };
  // Not on submit, which a platform's sandboxed frame may forbid. Enter clicks the button too.
  button.addEventListener("click", async (event) => {
    event.preventDefault();
    show({ mark: "unreadable", text: "Checking…" });
    try {
      show(await judge());
    } catch (error) {
      show({ mark: "unreadable", text: `It could not be checked: ${(error as Error).message}` });
    }
  });
  return () => show();
}

export function setUpCalculation(exercise: HTMLElement): void {
  const { answer, tolerance, unit = "" } = exercise.dataset;
  const label = document.createElement("label");
  const input = Object.assign(document.createElement("input"), { spellcheck: false });
  input.autocomplete = "off";
  input.setAttribute("autocapitalize", "off");
  label.append("Your answer ", input, unit && ` ${unit}`);
  const judge = (): Verdict => {
    const { mark, value } = markAnswer(input.value, Number(answer), Number(tolerance), unit);
    const worked = value !== undefined && value !== Number.parseFloat(input.value);
    const reading = worked ? ` That was read as ${Number(value.toPrecision(6))}.` : "";
    return { mark, text: verdicts[mark] + reading };
  };
  input.addEventListener("input", addCheck(exercise, "Check", judge, label));
}

/** Each choice's reason is shown once that choice has been checked, and stays. */
export function setUpConcept(exercise: HTMLElement): void {
  const judge = (): Verdict => {
    const choice = exercise.querySelector(".choice:has(:checked)");
    if (!choice) return { mark: "unreadable", text: "Choose an answer first." };
    const mark = choice.hasAttribute("data-right") ? "right" : "wrong";
    choice.closest("li")?.setAttribute("data-mark", mark);
    const text = mark === "right" ? "Correct." : "Not that one: the reason is under your choice.";
    return { mark, text };
  };
  exercise.addEventListener("change", addCheck(exercise, "Check", judge));
}

/** A prediction is marked only once the explanation is opened, so that the figure speaks first. */
export function setUpPrediction(question: HTMLElement): void {
  const explanation = question.querySelector("details");
  const verdict = feedback();
  question.querySelector("ul:has(.choice)")?.after(verdict);
  const update = (): void => {
    const choice = question.querySelector(".choice:has(:checked)");
    if (!choice) return;
    const right = choice.hasAttribute("data-right");
    if (explanation && !explanation.open) {
      verdict.dataset.mark = "";
      verdict.textContent = "Noted. Now try it.";
    } else {
      verdict.dataset.mark = right ? "right" : "wrong";
      verdict.textContent = right ? "You predicted it." : "Not what you predicted: see why below.";
    }
  };
  question.addEventListener("change", update);
  explanation?.addEventListener("toggle", update);
}

/** Only what is unfolded is printed, so this chooses between a problem sheet and its answers. */
export function addUnfoldButton(after: Element): void {
  const button = document.createElement("button");
  button.type = "button";
  button.className = "unfold";
  let open = false;
  const label = (): void => {
    button.textContent = `${open ? "Hide" : "Show"} all hints, reasons and solutions`;
  };
  button.addEventListener("click", () => {
    open = !open;
    for (const details of document.querySelectorAll("details")) details.open = open;
    document.body.classList.toggle("unfolded", open);
    label();
  });
  label();
  after.after(button);
}
