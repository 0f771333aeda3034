import { html, render } from "lit-html";
import { iconButton } from "../controls/widgets.ts";
import type { Lab } from "../model/lab.ts";
import { parseQuery } from "../settings/query.ts";
import type { View } from "../view.ts";
import { type Example, examples, queryOf } from "./examples.ts";

function card(example: Example, choose: () => void): View {
  const { name, title, text } = example;
  const picture = import.meta.url
    ? new URL(`./pictures/${name}.webp`, import.meta.url).href
    : "data:,";
  return html`<li><button class="card" @click=${choose}><img src=${picture} alt="" width="360" height="216">
    <b>${title}</b><span>${text}</span></button></li>`;
}

/** Shows the examples in a dialog, which removes itself when it closes. */
export function showGallery(lab: Lab, within: HTMLElement): void {
  const dialog = Object.assign(document.createElement("dialog"), { className: "gallery" });
  const choose = (example: Example): void => {
    const { controls, theme, ...settings } = parseQuery(queryOf(example)).settings;
    dialog.close();
    lab.edit(settings);
    lab.tip = example;
  };
  dialog.ariaLabel = "Examples";
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
  render(
    html`<div><header><h2>Examples</h2><p>Each is a scene that you can change.</p>${iconButton("close", "Close", () => dialog.close())}</header>
      <ul>${examples.map((example) => card(example, () => choose(example)))}</ul></div>`,
    dialog,
  );
  within.append(dialog);
  dialog.showModal();
}
