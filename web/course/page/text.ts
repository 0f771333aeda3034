/** What every page of the course needs, with or without figures. */
import "katex/dist/katex.min.css";
import { addUnfoldButton, setUpExercise, setUpPrediction } from "./questions.ts";

const exercises = [...document.querySelectorAll<HTMLElement>(".exercise")];
for (const exercise of exercises) setUpExercise(exercise);
for (const question of document.querySelectorAll<HTMLElement>(".predict")) {
  setUpPrediction(question);
}
const last = exercises.at(-1);
if (last) addUnfoldButton(last);

// Whatever is too wide for the screen scrolls, and must then be within reach of the keyboard.
const overflow = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const box = target.closest(".formula, pre, table");
    if (box && box.scrollWidth > box.clientWidth) box.setAttribute("tabindex", "0");
    else box?.removeAttribute("tabindex");
  }
});
for (const content of document.querySelectorAll(".formula, .formula .base, pre, table")) {
  overflow.observe(content);
}
