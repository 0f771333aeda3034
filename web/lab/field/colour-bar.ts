import { html } from "lit-html";
import { styleMap } from "lit-html/directives/style-map.js";
import { spaced } from "../numbers.ts";
import type { View } from "../view.ts";
import type { Colouring } from "./colours.ts";

export function colourBar({ label, domain: [low, high], ticks, colourAt }: Colouring): View {
  const background = `linear-gradient(90deg, ${Array.from(spaced([0, 1], 13), colourAt)})`;
  const tick = (value: number): View =>
    html`<span style=${styleMap({ left: `${(100 * (value - low)) / (high - low)}%` })}>${String(value).replace("-", "−")}</span>`;
  return html`<div class="colour-bar" role="img" aria-label="Colour bar: ${label} from ${low} to ${high}">
    <span>${label}</span><div class="ramp" style=${styleMap({ background })}>${ticks.map(tick)}</div></div>`;
}
