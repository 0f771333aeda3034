import { html, nothing } from "lit-html";
import { download } from "../export/files.ts";
import { embedCode, linkTo, longestLink, type Place, placeOf } from "../export/links.ts";
import { problemFile, scriptFor } from "../export/snippets.ts";
import type { Lab } from "../model/lab.ts";
import { problemOf } from "../settings/problem.ts";
import { problemQuery } from "../settings/query.ts";
import type { View } from "../view.ts";
import { icon, iconButton, menu } from "./widgets.ts";

const confirmationMilliseconds = 2500;

export function openFile(lab: Lab, file: File): void {
  lab.load(
    "Reading the file",
    () => import("../files/open.ts"),
    ({ open }) => open(lab, file),
  );
}

/** Pinning, copying, saving and opening. */
export class Sharing {
  readonly #lab: Lab;
  readonly #host: Element;
  #confirmation = "";
  #confirmationTimer?: ReturnType<typeof setTimeout>;
  /** Text that the browser would not put on the clipboard. */
  #uncopied?: string;

  constructor(lab: Lab, host: Element) {
    this.#host = host;
    this.#lab = lab;
  }

  buttons(): View {
    const lab = this.#lab;
    if (!lab.shows("share")) return nothing;
    const pinned = lab.settings.pinned !== undefined;
    const shown = () => (lab.upToDate ? problemQuery(lab.linkSettings) : lab.run?.query);
    const pin = (): void => lab.edit({ pinned: pinned ? undefined : shown() });
    const problem = () => problemOf(lab.settings);
    const save = (): void =>
      download(
        "penumbra-problem.json",
        new Blob([problemFile(problem())], { type: "application/json" }),
      );
    const items = html`
      <button @click=${() => this.#share("Link", linkTo)}>Copy link</button>
      <button @click=${() => this.#share("Embed code", embedCode)}>Copy embed code</button>
      <button @click=${() => this.#copy("JavaScript", scriptFor(problem()))}>Copy JavaScript</button>
      <button @click=${save}>Save problem</button>`;
    return html`<button aria-pressed=${pinned} aria-label="Pin this run" title="Keep this run in the plots, to compare it with the next" @click=${pin}><span>Pin<span class="roomy"> this run</span></span></button>${this.#opener()}
      <span @pointerdown=${() => placeOf(this.#host)}>${menu("Share", html`Share${icon("down")}`, items)}</span>
      <span class="toast" role="status">${this.#confirmation}</span>`;
  }

  /** The text to copy by hand, where the clipboard is closed to us. */
  fallback(): View {
    if (this.#uncopied === undefined) return nothing;
    const selectAll = (event: Event): void => (event.target as HTMLTextAreaElement).select();
    const close = (): void => {
      this.#uncopied = undefined;
      this.#lab.notify();
    };
    return html`<div class="notice"><label>The browser does not allow copying here. Select the text and copy it.
      <textarea readonly rows="3" .value=${this.#uncopied} @focus=${selectAll}></textarea></label>
      ${iconButton("close", "Close", close)}</div>`;
  }

  #opener(): View {
    const chosen = ({ target }: Event): void => {
      const input = target as HTMLInputElement;
      if (input.files?.[0]) openFile(this.#lab, input.files[0]);
      input.value = "";
    };
    const browse = ({ currentTarget }: Event): void =>
      ((currentTarget as Element).nextElementSibling as HTMLInputElement).click();
    return html`<button title="Open a saved problem, or outlines from a table, SVG, DXF, Gmsh, GeoJSON or WKT file" @click=${browse} aria-label="Open file"><span>Open<span class="roomy"> file</span></span></button><input type="file" hidden @change=${chosen}>`;
  }

  async #share(what: string, write: (place: Place, query: string) => string): Promise<void> {
    const { query } = this.#lab;
    if (query.length <= longestLink)
      await this.#copy(what, write(await placeOf(this.#host), query));
    else
      this.#lab.report(
        "This scene has too much detail for a link. Save the problem, and share that file.",
      );
  }

  async #copy(what: string, text: string): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      this.#confirmation = `${what} copied`;
      clearTimeout(this.#confirmationTimer);
      this.#confirmationTimer = setTimeout(() => {
        this.#confirmation = "";
        this.#lab.notify();
      }, confirmationMilliseconds);
    } catch {
      this.#uncopied = text;
    }
    this.#lab.notify();
  }
}
