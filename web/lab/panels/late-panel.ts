import type { Lab } from "../model/lab.ts";
import type { Table } from "../plot/chart.ts";
import type { Panel } from "./panel.ts";

/** Stands for a panel whose code is downloaded when it is first shown. */
export class LatePanel<Module> implements Panel {
  readonly #blank = Object.assign(document.createElement("div"), { className: "panel" });
  #panel?: Panel;
  #disposed = false;

  constructor(lab: Lab, module: () => Promise<Module>, make: (loaded: Module) => Panel) {
    lab.load("Loading a panel", module, (loaded) => {
      if (!this.#disposed) this.#panel = make(loaded);
    });
  }

  get element(): HTMLElement {
    return this.#panel?.element ?? this.#blank;
  }

  get table(): Table | undefined {
    return this.#panel?.table;
  }

  update(): void {
    this.#panel?.update();
  }

  dispose(): void {
    this.#disposed = true;
    this.#panel?.dispose();
  }
}
