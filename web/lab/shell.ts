import { html, nothing, render } from "lit-html";
import { problemBar } from "./controls/problem-bar.ts";
import { openFile, Sharing } from "./controls/sharing.ts";
import { SolverBar } from "./controls/solver-bar.ts";
import { alerts, footer } from "./controls/status.ts";
import { studyBar } from "./controls/study-bar.ts";
import { tabs } from "./controls/tabs.ts";
import type { Lab } from "./model/lab.ts";
import { Board } from "./panels/board.ts";
import { Measure } from "./panels/panel.ts";

const part = (className: string): HTMLElement =>
  Object.assign(document.createElement("div"), { className });

/** Everything inside the element: the controls, the panels and the messages. */
export class Shell {
  readonly element = part("lab");
  readonly #lab: Lab;
  readonly #controls = part("controls");
  readonly #solverBar: SolverBar;
  readonly #sharing: Sharing;
  readonly #board: Board;
  #measure?: Measure;

  constructor(lab: Lab) {
    this.#lab = lab;
    this.#solverBar = new SolverBar(lab);
    this.#sharing = new Sharing(lab);
    this.#board = new Board(lab);
    this.#acceptFiles();
    this.#closeMenus();
  }

  update(): void {
    const lab = this.#lab;
    this.#measure ??= new Measure(this.element, lab.notify);
    this.element.dataset.theme = lab.settings.theme;
    const solverBar = this.#solverBar.view();
    const actions = [this.#solverBar.opener(), this.#sharing.buttons()];
    const toolbar = [tabs(lab), ...actions].some((view) => view !== nothing)
      ? html`<div class="toolbar">${tabs(lab)}<div class="actions">${actions}</div></div>`
      : nothing;
    render([problemBar(lab), toolbar, solverBar, studyBar(lab)], this.#controls);

    const complaints = [...this.#controls.querySelectorAll(".complaint")];
    const board = this.#board.view(this.#measure.size.width);
    this.#board.update();
    const messages = alerts(lab, new Set(complaints.map(({ textContent }) => textContent ?? "")));
    render([this.#controls, messages, this.#sharing.fallback(), board, footer(lab)], this.element);
  }

  /** Lets go of the panels and their pictures until the next update. */
  release(): void {
    this.#board.dispose();
    this.#measure?.dispose();
    this.#measure = undefined;
    render(nothing, this.element);
  }

  #acceptFiles(): void {
    const { element } = this;
    const accepts = (event: DragEvent): boolean =>
      this.#lab.shows("shape") && (event.dataTransfer?.types.includes("Files") ?? false);
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      element.addEventListener(type, (event) => {
        if (!accepts(event)) return;
        event.preventDefault();
        element.classList.toggle("dropping", type === "dragover");
        const file = type === "drop" && event.dataTransfer?.files[0];
        if (file) void openFile(this.#lab, file);
      });
    }
  }

  /** A menu closes on Escape, on a choice, and when the pointer or the focus goes elsewhere. */
  #closeMenus(): void {
    const close = (should: (menu: HTMLElement) => boolean, refocus = false): void => {
      for (const menu of this.element.querySelectorAll<HTMLDetailsElement>(".menu[open]")) {
        if (!should(menu)) continue;
        menu.open = false;
        if (refocus) menu.querySelector("summary")?.focus();
      }
    };
    const elsewhere = ({ target }: Event): void => close((menu) => !menu.contains(target as Node));
    this.element.addEventListener("pointerdown", elsewhere, { capture: true });
    this.element.addEventListener("focusin", elsewhere);
    this.element.addEventListener("keydown", ({ key }) => close(() => key === "Escape", true));
    this.element.addEventListener("click", ({ target }) =>
      close(() => (target as Element).matches(".popover button"), true),
    );
  }
}
