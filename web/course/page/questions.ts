import { type Mark, mark } from "./answers.ts";

const verdicts: Record<Mark, string> = {
  right: "Correct.",
  close: "Close, but not close enough. Keep more digits as you go.",
  wrong: "Not yet. The hint may help.",
  unreadable: "Type a number alone, such as 2.5, 3e-4 or 1/3.",
};

function feedback(): HTMLElement {
  const line = document.createElement("p");
  line.className = "verdict";
  line.setAttribute("role", "status");
  return line;
}

/** Adds the answer box, above the hint and the solution. */
export function setUpExercise(exercise: HTMLElement): void {
  const form = document.createElement("form");
  form.innerHTML = `<label>Your answer <input autocomplete="off" spellcheck="false"></label>
    <button>Check</button>`;
  const verdict = form.appendChild(feedback());
  exercise.insertBefore(form, exercise.querySelector(":scope > details"));

  const input = form.elements[0] as HTMLInputElement;
  const { answer, tolerance } = exercise.dataset;
  // Not on submit, which a platform's sandboxed frame may forbid. Enter clicks the button too.
  form.querySelector("button")?.addEventListener("click", (event) => {
    event.preventDefault();
    const result = mark(input.value, Number(answer), Number(tolerance));
    verdict.dataset.mark = result;
    verdict.textContent = verdicts[result];
  });
  input.addEventListener("input", () => verdict.replaceChildren());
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
    button.textContent = `${open ? "Hide" : "Show"} all hints and solutions`;
  };
  button.addEventListener("click", () => {
    open = !open;
    for (const details of document.querySelectorAll("details")) details.open = open;
    label();
  });
  label();
  after.after(button);
}
