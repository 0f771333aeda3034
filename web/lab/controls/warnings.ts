import { html, nothing } from "lit-html";
import { inPageWords } from "../model/failure.ts";
import type { Lab } from "../model/lab.ts";
import type { View } from "../view.ts";
import { iconButton } from "./widgets.ts";

/** The warning that each lab's reader has seen, which then no longer follows the scrolling. */
const seen = new WeakMap<Lab, string>();

/** Each is told once. More than one fold away behind the first. */
export function warningsOf(lab: Lab): View {
  const { run, settings } = lab;
  const all = run && !run.coarse ? run.solution.warnings : [];
  // Rounded corners are also why the fitted curve is far from its points.
  const rounded = all.some((text) => text.includes('corners: "keep"'));
  const told = all.filter((text) => !(rounded && text.startsWith("The fitted curve")));
  const [first, ...others] = new Set(told.map(inPageWords));
  if (first === undefined) return nothing;

  const line = (text: string): View => html`<p class="warning">${text}</p>`;
  const keep = (): void => lab.edit({ corners: "keep" });
  const settle = (): void => {
    seen.set(lab, first);
    lab.notify();
  };
  const follows = seen.get(lab) !== first;
  return html`<div class="warnings ${follows ? "following" : ""}">
    <div role="status">${line(first)}
      ${rounded && settings.shape === "points" ? html`<button @click=${keep}>Keep the corners</button>` : nothing}
      ${others.length > 0 ? html`<details><summary>${others.length} more</summary>${others.map(line)}</details>` : nothing}</div>
    ${follows ? iconButton("down", "Move the warning below the panels", settle) : nothing}</div>`;
}
