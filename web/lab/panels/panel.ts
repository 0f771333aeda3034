import { html, nothing } from "lit-html";
import { messageOf } from "../../../wasm/src/errors.ts";
import { panelHelp } from "../controls/help.ts";
import { patienceMilliseconds } from "../controls/status.ts";
import { helpButton, icon, menu } from "../controls/widgets.ts";
import { download } from "../export/files.ts";
import { failureOf, inPageWords } from "../model/failure.ts";
import type { Lab } from "../model/lab.ts";
import type { Size } from "../plot/axes.ts";
import type { Table } from "../plot/chart.ts";
import type { PanelName } from "../settings/keys.ts";
import type { View } from "../view.ts";

export interface Panel {
  readonly element: HTMLElement;
  /** Asks for whatever the settings now call for, and shows what there is. */
  update(): void;
  /** The columns of its CSV file, where they are at hand. */
  readonly table?: Table;
  dispose(): void;
}

/** The makers of a panel's files, by extension. */
export type Exports = Partial<Record<"png" | "svg" | "csv", () => Blob | Promise<Blob>>>;

export function panelElement(name: string): HTMLElement {
  const element = Object.assign(document.createElement("div"), {
    className: "panel",
    role: "group",
  });
  element.dataset.panel = name;
  return element;
}

/** What takes the place of a plot that could not be made. If no input is at fault, it may pass. */
export function failureView(lab: Lab, error: unknown, lead = ""): View {
  const { field, message } = failureOf(error);
  const retry = html`<button @click=${() => lab.jobs.retry()}>Try again</button>`;
  return html`<p>${lead} ${inPageWords(message)}</p>${field === "" ? retry : nothing}`;
}

function exportMenu(lab: Lab, title: string, exports: Exports): View {
  const stem = title
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/-$/, "");
  const items = Object.entries(exports).map(([extension, make]) => {
    const save = async (): Promise<void> => {
      try {
        download(`${stem}.${extension}`, await make());
      } catch (error) {
        lab.report(`The export failed. ${messageOf(error)}`);
      }
    };
    return html`<button @click=${save}>${extension.toUpperCase()}</button>`;
  });
  return items.length > 0 ? menu(`Export: ${title}`, icon("download"), items) : nothing;
}

interface Head {
  name: PanelName;
  title: string;
  tools?: View;
  exports?: Exports;
}

export function panelHead(lab: Lab, { name, title, tools, exports = {} }: Head): View {
  return html`<div class="panel-head"><span class="panel-title">${title}</span>
    ${helpButton(lab, "Help with this panel", html`<p>${panelHelp[name]}</p>`)}<span class="gap"></span>
    ${lab.shows("views") ? html`<div class="tools">${tools}</div>` : nothing}
    ${lab.shows("export") ? exportMenu(lab, title, exports) : nothing}</div>`;
}

/** Says when to dim what is shown. What keeps up with a drag, a step behind, stays bright. */
export class Staleness {
  #content: unknown;
  #behindSince?: number;

  /** The class for a panel's body. */
  classOf(lab: Lab, content: unknown, fresh: boolean): string {
    if (fresh || content !== this.#content) this.#behindSince = undefined;
    this.#content = content;
    if (fresh) return "";
    this.#behindSince ??= performance.now();
    const awaited = lab.jobs.withStatus("busy").length > 0;
    return awaited && performance.now() - this.#behindSince < patienceMilliseconds ? "" : "stale";
  }
}

/** An element's size in whole pixels, kept as one object until it changes. */
export class Measure {
  /** A guess until the element has been laid out. */
  size: Size = { width: 600, height: 240 };
  known = false;
  readonly #observer: ResizeObserver;

  constructor(element: Element, changed: () => void) {
    this.#observer = new ResizeObserver(([{ contentRect }]) => {
      const [width, height] = [Math.round(contentRect.width), Math.round(contentRect.height)];
      const same = this.known && width === this.size.width && height === this.size.height;
      if (same || width === 0 || height === 0) return;
      [this.size, this.known] = [{ width, height }, true];
      // Redrawing may resize what is observed, which the observer's own callback must not do.
      setTimeout(changed);
    });
    this.#observer.observe(element);
  }

  dispose(): void {
    this.#observer.disconnect();
  }
}
