import { html, nothing } from "lit-html";
import { wavenumberOf } from "../../../wasm/src/index.ts";
import { short } from "../format.ts";
import type { Lab } from "../model/lab.ts";
import { showsOnlyPaperStudy } from "../model/study.ts";
import { twoPi } from "../numbers.ts";
import { lengthUnit, sceneText } from "../scene/words.ts";
import { posedIn } from "../settings/problem.ts";
import type { View } from "../view.ts";

/** What is being solved, in a sentence or two. */
export function statement(lab: Lab): View {
  const { scene, settings, run, outlines } = lab;
  if (!lab.shows("statement") || showsOnlyPaperStudy(settings)) return nothing;
  const drawn = scene.obstacles.map((body) => outlines.of(body));
  const wavelength = twoPi / wavenumberOf(posedIn(settings));
  const unchanged =
    run?.outlines.length === drawn.length && run.outlines.every((each, i) => each === drawn[i]);
  const count = unchanged && Number(short(run.geometry.perimeter / wavelength));
  const length = count
    ? `, and the boundary is ${count.toLocaleString("en", { maximumSignificantDigits: 3 })} wavelengths long`
    : "";
  return html`<p class="statement">${sceneText(scene, drawn)}
    <span>The wavelength is ${short(wavelength)}${lengthUnit(settings)}${length}.</span></p>`;
}
