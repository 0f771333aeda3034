import { html, nothing } from "lit-html";
import type { Lab } from "../model/lab.ts";
import type { PanelName } from "../settings/keys.ts";
import { toggle, type View } from "./widgets.ts";

const groups: Record<string, PanelName[]> = {
  Surface: ["field", "current", "error"],
  "Far field": ["far-field", "field", "monostatic"],
  Basis: ["obstacle", "basis", "map"],
  Convergence: ["supports", "study"],
};

export function tabs(lab: Lab): View {
  if (!lab.shows("panels")) return nothing;
  const tab = ([name, panels]: [string, PanelName[]]): View =>
    toggle(name, lab.text("panels") === panels.join(), () => lab.edit({ panels }));
  return html`<div class="tabs" role="group" aria-label="Panels">${Object.entries(groups).map(tab)}</div>`;
}
