import { html, nothing } from "lit-html";
import type { Lab } from "../model/lab.ts";
import type { PanelName } from "../settings/keys.ts";
import type { View } from "../view.ts";
import { toggle } from "./widgets.ts";

/** The first panel that is not the field is the one by which a tab is known. */
function groupsFor({ settings: { method, receivers } }: Lab): [string, PanelName[], string][] {
  const read: PanelName[] = receivers ? ["receivers"] : [];
  return [
    ["Edit scene", ["field", "editor"], "Draw obstacles, and place sources and receivers"],
    ["Surface", ["field", "current", "error"], "The wave, its values on the wall and their error"],
    ["Far field", ["far-field", "field", "monostatic"], "What is sent out in each direction"],
    ["Spectrum", ["field", "spectrum", ...read], "What the scene does at each frequency"],
    ["Pulse", ["pulse"], "Watch a short burst cross the scene"],
    [
      "Basis",
      method.endsWith("-cov") ? ["obstacle", "basis", "map"] : ["obstacle", "basis", "patches"],
      "The building blocks of the solution",
    ],
    ["Convergence", ["supports", "study"], "How the error falls as the solver works harder"],
  ];
}

export function tabs(lab: Lab): View {
  if (!lab.shows("panels")) return nothing;
  const groups = groupsFor(lab);
  const signOf = (panels: readonly PanelName[]) =>
    panels.find((name) => name !== "field" && name !== "obstacle");
  const tab = ([name, panels, hint]: (typeof groups)[number]): View =>
    toggle(name, signOf(panels) === signOf(lab.settings.panels), () => lab.edit({ panels }), hint);
  return html`<div class="tabs" role="group" aria-label="Panels">${groups.map(tab)}</div>`;
}
