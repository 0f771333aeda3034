/** What every page of the course needs, with or without figures. */
import "katex/dist/katex.min.css";
import { addUnfoldButton, setUpCalculation, setUpConcept, setUpPrediction } from "./questions.ts";

const all = <T extends HTMLElement>(selector: string): T[] => [
  ...document.querySelectorAll<T>(selector),
];
for (const exercise of all(".calculation")) setUpCalculation(exercise);
for (const exercise of all(".concept")) setUpConcept(exercise);
for (const question of all(".predict")) setUpPrediction(question);
const last = all(".exercise").at(-1);
if (last) addUnfoldButton(last);

// A derivation is part of the text, so it is printed whether or not it is unfolded.
window.addEventListener("beforeprint", () => {
  for (const derivation of all<HTMLDetailsElement>(".derivation:not([open])")) {
    derivation.open = true;
    window.addEventListener("afterprint", () => derivation.removeAttribute("open"), { once: true });
  }
});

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
