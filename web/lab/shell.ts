import { html, nothing, render } from "lit-html";
import { complaintOnStage } from "./controls/complaints.ts";
import { problemBar } from "./controls/problem-bar.ts";
import { openFile, Sharing } from "./controls/sharing.ts";
import { SolverBar } from "./controls/solver-bar.ts";
import { statement } from "./controls/statement.ts";
import { alerts, footer } from "./controls/status.ts";
import { studyBar } from "./controls/study-bar.ts";
import { tabs } from "./controls/tabs.ts";
import { icon } from "./controls/widgets.ts";
import { inPageWords } from "./model/failure.ts";
import type { Lab } from "./model/lab.ts";
import { Board } from "./panels/board.ts";
import { Measure } from "./panels/panel.ts";
import type { Table } from "./plot/chart.ts";
import type { View } from "./view.ts";

/** Pressing one of these is part of the gesture in hand. */
const modifiers = ["Alt", "Shift", "Control", "Meta"];

const part = (className: string): HTMLElement =>
  Object.assign(document.createElement("div"), { className });

/** Everything inside the element: the controls, the panels and the messages. */
export class Shell {
  readonly element = part("lab");
  readonly #lab: Lab;
  readonly #controls = part("controls");
  readonly #dialogs = part("controls");
  readonly #solverBar: SolverBar;
  readonly #sharing: Sharing;
  readonly #board: Board;
  #measure?: Measure;

  constructor(lab: Lab, host: Element) {
    this.#lab = lab;
    this.#solverBar = new SolverBar(lab);
    this.#sharing = new Sharing(lab, host);
    this.#board = new Board(lab);
    this.#acceptFiles();
    this.#closeMenus();
    this.#followGestures();
  }

  update(): void {
    const lab = this.#lab;
    this.#measure ??= new Measure(this.element, lab.notify);
    this.element.dataset.theme = lab.settings.theme;
    const solverBar = this.#solverBar.view();
    const actions = [this.#galleryButton(), this.#solverBar.opener(), this.#sharing.buttons()];
    const toolbar = [tabs(lab), ...actions].some((view) => view !== nothing)
      ? html`<div class="toolbar">${tabs(lab)}<div class="actions">${actions}</div></div>`
      : nothing;
    render([toolbar, problemBar(lab), solverBar, studyBar(lab), statement(lab)], this.#controls);

    const board = this.#board.view(this.#measure.size.width);
    this.#board.update();
    const complaints = [...this.#controls.querySelectorAll(".complaint p")];
    const shown = complaints.map(({ textContent }) => textContent ?? "");
    const onStage = complaintOnStage(lab);
    const messages = alerts(
      lab,
      new Set(onStage ? [...shown, inPageWords(onStage.message)] : shown),
    );
    render(
      [this.#controls, messages, this.#sharing.fallback(), board, footer(lab), this.#dialogs],
      this.element,
    );
  }

  tableOf(panel: string): Table | undefined {
    return this.#board.tableOf(panel);
  }

  /** Lets go of the panels and their pictures until the next update. */
  release(): void {
    this.#board.dispose();
    this.#measure?.dispose();
    this.#measure = undefined;
    render(nothing, this.element);
  }

  #galleryButton(): View {
    const lab = this.#lab;
    const open = (): void =>
      lab.load(
        "Loading the examples",
        () => import("./gallery/dialog.ts"),
        ({ showGallery }) => showGallery(lab, this.#dialogs),
      );
    return lab.shows("gallery")
      ? html`<button class="primary" aria-haspopup="dialog" @click=${open}>${icon("examples")}Examples</button>`
      : nothing;
  }

  /** Tells the lab when a drag or a held key begins and ends, and hears undo and redo. */
  #followGestures(): void {
    const lab = this.#lab;
    let listening: AbortController | undefined;
    const press = (ends: string[]): void => {
      listening?.abort();
      listening = new AbortController();
      lab.gesture.press();
      const release = (): void => {
        listening?.abort();
        if (lab.gesture.dragging) lab.notify();
        lab.gesture.release();
      };
      const { signal } = listening;
      for (const type of ends) addEventListener(type, release, { signal, capture: true });
      addEventListener("blur", release, { signal });
    };
    const capture = { capture: true };
    this.element.addEventListener(
      "pointerdown",
      () => press(["pointerup", "pointercancel"]),
      capture,
    );
    this.element.addEventListener(
      "keydown",
      ({ repeat, key }) => repeat || modifiers.includes(key) || press(["keyup"]),
      capture,
    );
    // A list that has opened keeps the release of the pointer to itself.
    this.element.addEventListener(
      "change",
      () => lab.gesture.dragging || lab.gesture.release(),
      capture,
    );
    this.element.addEventListener("keydown", (event) => {
      const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
      if (
        (key !== "z" && key !== "y") ||
        (event.target as Element).matches("[type=text], textarea")
      )
        return;
      event.preventDefault();
      lab.revisit(key === "y" || event.shiftKey ? "future" : "past");
    });
  }

  #acceptFiles(): void {
    const { element } = this;
    const accepts = (event: DragEvent): boolean =>
      (this.#lab.shows("shape") || this.#lab.tool !== undefined) &&
      (event.dataTransfer?.types.includes("Files") ?? false);
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      element.addEventListener(type, (event) => {
        if (!accepts(event)) return;
        event.preventDefault();
        element.classList.toggle("dropping", type === "dragover");
        const file = type === "drop" && event.dataTransfer?.files[0];
        if (file) openFile(this.#lab, file);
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
