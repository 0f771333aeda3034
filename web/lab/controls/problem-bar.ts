import { html, nothing } from "lit-html";
import { rounded } from "../format.ts";
import type { Lab } from "../model/lab.ts";
import { showsOnlyPaperStudy } from "../model/study.ts";
import { wrap } from "../numbers.ts";
import type { Key, Settings } from "../settings/keys.ts";
import { keysOfShape } from "../settings/problem.ts";
import { control, dropdown, textBox, type View } from "./widgets.ts";

const sizeNames: Partial<Record<Key, [symbol: string, name: string]>> = {
  radius: ["r", "Radius r"],
  a: ["a", "Semi-axis a"],
  b: ["b", "Semi-axis b"],
};

/** The decades that the slider spans for an obstacle of unit size. */
const decades = 6;

function roughRadius({ shape, radius, a, b, xCos, xSin, points = [] }: Settings): number {
  if (shape === "circle") return radius;
  if (shape === "ellipse") return Math.max(a, b);
  if (shape === "fourier") return Math.hypot(...xCos.slice(1, 9), ...xSin.slice(1, 9));
  if (shape === "kite") return 1;
  let reach = 0;
  for (let i = 2; i < points.length; i += 2)
    reach = Math.max(reach, Math.abs(points[i] - points[0]));
  return reach / 2;
}

function slider(
  { name, min, max, step, value, spoken }: Record<string, string | number>,
  slide: (value: number) => void,
): View {
  const moved = (event: Event): void => slide((event.target as HTMLInputElement).valueAsNumber);
  return html`<input type="range" aria-label=${name} aria-valuetext=${spoken}
    min=${min} max=${max} step=${step} .value=${String(value)} @input=${moved}>`;
}

function shapeControl(lab: Lab): View {
  const { shape, points, xCos } = lab.settings;
  const shapes = {
    circle: "Circle",
    ellipse: "Ellipse",
    kite: "Kite",
    ...((shape === "fourier" || xCos.length > 2) && { fourier: "Reshaped" }),
    ...(points && { points: "Outline" }),
  };
  const sizes = keysOfShape[shape].flatMap((key) => {
    if (!sizeNames[key]) return [];
    const [symbol, name] = sizeNames[key];
    return html`<var aria-hidden="true">${symbol}</var>${textBox(lab, key, { name, width: "narrow" })}`;
  });
  const choose = (text: string): void => lab.editText("shape", text);
  const list = dropdown({ label: "Shape", value: shape, other: "Outline" }, shapes, choose);
  return control(lab, ["shape", ...keysOfShape[shape]], "Shape", [list, sizes]);
}

function wavenumberControl(lab: Lab): View {
  const { k } = lab.settings;
  const min = -Math.floor(Math.log10(roughRadius(lab.settings) || 1) + 0.3) + 0;
  const range = { min, max: min + decades, step: 0.01, value: Math.log10(k), spoken: `k = ${k}` };
  return control(lab, ["k"], html`Wavenumber <var>k</var>`, [
    slider({ name: "Wavenumber slider", ...range }, (power) =>
      lab.edit({ k: rounded(10 ** power, 3) }),
    ),
    textBox(lab, "k", { name: "Wavenumber k" }),
  ]);
}

function directionControl(lab: Lab): View {
  const angle = lab.settings.incidenceDeg;
  const value = Math.abs(angle) <= 180 ? angle : wrap(angle + 180, 360) - 180;
  const range = { min: -180, max: 180, step: 1, value, spoken: `${angle} degrees` };
  return control(lab, ["incidenceDeg"], "Direction", [
    slider({ name: "Direction slider", ...range }, (incidenceDeg) => lab.edit({ incidenceDeg })),
    textBox(lab, "incidenceDeg", { name: "Direction in degrees", width: "narrow" }),
    html`<span class="unit" aria-hidden="true">°</span>`,
  ]);
}

/** Shape, wavenumber and direction. */
export function problemBar(lab: Lab): View {
  const controls = [
    lab.shows("shape") ? shapeControl(lab) : nothing,
    lab.shows("k") ? wavenumberControl(lab) : nothing,
    lab.shows("incidence") ? directionControl(lab) : nothing,
  ];
  return controls.some((view) => view !== nothing)
    ? html`<div class="bar" ?inert=${showsOnlyPaperStudy(lab.settings) && !lab.failure}>${controls}</div>`
    : nothing;
}
