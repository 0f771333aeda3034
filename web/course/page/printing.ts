/** Figures are solved only as they come into view, and a printer cannot wait for the others. */
import type { PenumbraLab } from "../../lab/index.ts";
import type { Figure } from "./figure.ts";

/** The width of the text on A4 paper, in CSS pixels. */
const PAPER_WIDTH = 640;

function noteSizeForPrint(lab: PenumbraLab): void {
  const { width, height } = lab.getBoundingClientRect();
  lab.style.setProperty("--drawn-width", `${width}px`);
  lab.style.setProperty("--drawn-height", `${height}px`);
  lab.style.setProperty("--print-scale", String(Math.min(PAPER_WIDTH / width, 0.75)));
}

/** Adds a button that draws every figure and then prints. The keyboard's shortcut does the same. */
export function setUpPrinting(figures: Figure[]): void {
  const button = document.createElement("button");
  const label = "Print this lesson";
  Object.assign(button, { type: "button", className: "print", textContent: label });
  button.setAttribute("aria-live", "polite");
  document.querySelector("main")?.prepend(button);

  let drawing: Promise<void> | undefined;
  const drawAll = async (): Promise<void> => {
    for (const [index, figure] of figures.entries()) {
      button.textContent = `Drawing figure ${index + 1} of ${figures.length}…`;
      await figure.until("drawn");
    }
    button.textContent = label;
  };
  const print = async (): Promise<void> => {
    if (drawing) return;
    drawing = drawAll();
    button.toggleAttribute("data-busy", true);
    await drawing;
    button.toggleAttribute("data-busy", false);
    drawing = undefined;
    window.print();
  };

  button.addEventListener("click", print);
  window.addEventListener("keydown", (event) => {
    if (event.key !== "p" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    void print();
  });
  // The browser's own menu gives no warning. What is missing says so, and is ready the next time.
  window.addEventListener("beforeprint", () => {
    for (const { lab } of figures) noteSizeForPrint(lab);
  });
  window.addEventListener("afterprint", () => {
    for (const { lab } of figures) lab.start();
  });
}
