import { html, nothing } from "lit-html";
import { messageOf } from "../../../wasm/src/errors.ts";
import { readOutline, readProblem } from "../../../wasm/src/index.ts";
import { download } from "../export/files.ts";
import { embedCode, linkTo, problemFile, scriptFor } from "../export/snippets.ts";
import { quoted } from "../format.ts";
import type { Lab } from "../model/lab.ts";
import type { Patch } from "../settings/keys.ts";
import { problemOf, problemPatch, shapePatch } from "../settings/problem.ts";
import { problemQuery } from "../settings/query.ts";
import { icon, iconButton, menu, type View } from "./widgets.ts";

const confirmationMilliseconds = 2500;

/** Whether the first sign that is not a byte-order mark or a space opens a JSON object. */
async function holdsProblem(file: File): Promise<boolean> {
  const start = await file.slice(0, 256).text();
  return /\.json$/i.test(file.name) || /^[^!-~]*\{/.test(start);
}

async function patchFrom(file: File): Promise<Patch> {
  if (await holdsProblem(file)) return problemPatch(await readProblem(file));
  return shapePatch({ type: "points", points: await readOutline(file) });
}

/** Opens a problem or an outline. A file that cannot be read changes nothing. */
export async function openFile(lab: Lab, file: File): Promise<void> {
  try {
    lab.edit({ ...(await patchFrom(file)), window: "all", range: "all" });
  } catch (error) {
    lab.report(`${quoted(file.name)} was not opened. ${messageOf(error)}`);
  }
}

/** Pinning, copying, saving and opening. */
export class Sharing {
  readonly #lab: Lab;
  #confirmation = "";
  #confirmationTimer?: ReturnType<typeof setTimeout>;
  /** Text that the browser would not put on the clipboard. */
  #uncopied?: string;

  constructor(lab: Lab) {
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
      <button @click=${() => this.#copy("Link", linkTo(lab.query))}>Copy link</button>
      <button @click=${() => this.#copy("Embed code", embedCode(lab.query))}>Copy embed code</button>
      <button @click=${() => this.#copy("JavaScript", scriptFor(problem()))}>Copy JavaScript</button>
      <button @click=${save}>Save problem</button>`;
    return html`<button aria-pressed=${pinned} aria-label="Pin this run" title="Keep this run in the plots, to compare it with the next" @click=${pin}><span>Pin<span class="roomy"> this run</span></span></button>${this.#opener()}
      ${menu("Share", html`Share${icon("down")}`, items)}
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
      if (input.files?.[0]) void openFile(this.#lab, input.files[0]);
      input.value = "";
    };
    const browse = ({ currentTarget }: Event): void =>
      ((currentTarget as Element).nextElementSibling as HTMLInputElement).click();
    return html`<button title="Open a saved problem, or a file of x, y points" @click=${browse}>Open file</button><input type="file" hidden @change=${chosen}>`;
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
