import { html, nothing } from "lit-html";
import { wavenumberOf } from "../../../wasm/src/index.ts";
import { rounded } from "../format.ts";
import type { Lab } from "../model/lab.ts";
import { showsOnlyPaperStudy } from "../model/study.ts";
import { signedDegrees, twoPi } from "../numbers.ts";
import { boundsOf, cornersOf, diagonalOf } from "../scene/outline.ts";
import { obstaclesPatch } from "../scene/scene.ts";
import { materialNames, waveText } from "../scene/words.ts";
import { defaultsOf, type Key, materialKeys, type Patch } from "../settings/keys.ts";
import { kindOf, type MaterialKind, materialOf, materialPatch } from "../settings/material.ts";
import { incidenceOf } from "../settings/overrides.ts";
import { keysOfShape, posedIn, shapePatch } from "../settings/problem.ts";
import type { View } from "../view.ts";
import { barHelp, control, dropdown, slider, textBox } from "./widgets.ts";

const valueNames: Partial<Record<Key, [symbol: string, name: string]>> = {
  radius: ["r", "Radius r"],
  a: ["a", "Semi-axis a"],
  b: ["b", "Semi-axis b"],
  impedance: ["Z", "Impedance Z, over that of the medium"],
  index: ["n", "Refractive index n"],
};

const corners = (...points: number[][]) => points;
const presets: Record<string, Patch> = {
  square: shapePatch({ type: "polygon", points: corners([-1, -1], [1, -1], [1, 1], [-1, 1]) }),
  strip: shapePatch({ type: "polyline", points: corners([0, -1], [0, 1]) }),
};

const speeds = { air: 343, water: 1481 };

function valueBoxes(lab: Lab, keys: readonly Key[]): View {
  return keys.flatMap((key) => {
    if (!valueNames[key]) return [];
    const [symbol, name] = valueNames[key];
    return html`<var aria-hidden="true">${symbol}</var>${textBox(lab, key, { name, width: "narrow" })}`;
  });
}

/** A list of shapes makes sense only for one obstacle that may lie anywhere. */
function shapeControl(lab: Lab): View {
  const { shape, points, xCos, obstacles, ground } = lab.settings;
  if (obstacles || ground !== "none") return nothing;
  const preset = Object.keys(presets).find(
    (name) => presets[name].shape === shape && String(presets[name].points) === String(points),
  );
  const shapes = {
    circle: "Circle",
    ellipse: "Ellipse",
    kite: "Kite",
    square: "Square",
    strip: "Strip",
    ...((shape === "fourier" || xCos.length > 2) && { fourier: "Reshaped" }),
  };
  const choose = (text: string): void =>
    presets[text] ? lab.edit(presets[text]) : lab.editText("shape", text);
  const list = dropdown(
    { label: "Shape", value: preset ?? shape, other: "Outline" },
    shapes,
    choose,
  );
  const keys = keysOfShape[shape];
  return control(lab, ["shape", ...keys], "Shape", [list, valueBoxes(lab, keys)]);
}

function materialControl(lab: Lab): View {
  const { obstacles } = lab.scene;
  if (obstacles.length === 0) return nothing;
  const kinds = new Set(obstacles.map(({ material }) => kindOf(material)));
  const kind = kinds.size === 1 ? [...kinds][0] : "mixed";
  const choose = (text: string): void => {
    const material = materialOf({ material: text as MaterialKind }) ?? "soft";
    lab.edit(
      lab.settings.obstacles
        ? obstaclesPatch(obstacles.map((body) => ({ ...body, material })))
        : materialPatch(material === "soft" ? undefined : material),
    );
  };
  const list = dropdown({ label: "Material", value: kind, other: "Mixed" }, materialNames, choose);
  const shared = !lab.settings.obstacles?.some(({ material }) => material);
  const keys = (["impedance", "index"] as const).filter((key) => shared && lab.settings[key]);
  return control(lab, materialKeys, "Material", [list, valueBoxes(lab, keys)]);
}

function unitList(lab: Lab): View {
  const { frequency, speed } = lab.settings;
  const k = wavenumberOf(posedIn(lab.settings));
  const medium = Object.entries(speeds).find(([, each]) => each === speed)?.[0] ?? "other";
  const choose = (text: string): void => {
    const next = speeds[text as keyof typeof speeds] ?? speed;
    // These are in the unit that is being left.
    const same = (text === "k") === (frequency === undefined);
    const reset = same
      ? {}
      : defaultsOf(["spectrumTo", "spectrumRange", "pulseAt", "pulseTime", "pulseRange"]);
    if (text === "k") lab.edit({ ...reset, k: rounded(k, 4) });
    else
      lab.edit({ ...reset, frequency: frequency ?? rounded((k * next) / twoPi, 3), speed: next });
  };
  return dropdown(
    { label: "Units", value: frequency === undefined ? "k" : medium, other: `Hz, ${speed} m/s` },
    { k: "No units", air: "Hz in air", water: "Hz in water" },
    choose,
  );
}

/** The slider starts where the scene is about a wavelength round. */
function wavenumberControl(lab: Lab): View {
  const { settings, scene, outlines } = lab;
  const key = settings.frequency === undefined ? "k" : "frequency";
  const bounds = scene.obstacles.flatMap((body) => outlines.of(body)?.bounds ?? []);
  const radius = diagonalOf(boundsOf(bounds.flatMap(cornersOf))) / Math.sqrt(8) || 1;
  const perK = key === "k" ? 1 : settings.speed / twoPi;
  const min = -Math.floor(Math.log10(radius / perK) + 0.3) + 0;
  // Only one obstacle on its own can be solved at any k.
  const decades = scene.obstacles.length === 1 && !scene.ground ? 6 : 3;
  const [value, spoken] = [Math.log10(settings[key] ?? 1), waveText(settings)];
  const name = key === "k" ? "Wavenumber" : "Frequency";
  return control(lab, ["k", "frequency"], key === "k" ? html`Wavenumber <var>k</var>` : name, [
    slider(
      { name: `${name} slider`, min, max: min + decades, step: 0.01, value, spoken },
      (power) => lab.edit({ [key]: rounded(10 ** power, 3) }),
    ),
    textBox(lab, key, { name: key === "k" ? "Wavenumber k" : "Frequency in hertz", about: "k" }),
    lab.shows("units") ? unitList(lab) : key === "k" ? nothing : html`<span>Hz</span>`,
  ]);
}

function directionControl(lab: Lab): View {
  const angle = incidenceOf(lab.settings);
  if (angle === undefined) return nothing;
  const value = Math.abs(angle) <= 180 ? angle : signedDegrees(angle);
  const range = { min: -180, max: lab.scene.ground ? 0 : 180, step: 1, value };
  return control(lab, ["incidenceDeg"], "Direction", [
    slider({ name: "Direction slider", spoken: `${angle} degrees`, ...range }, (incidenceDeg) =>
      lab.edit({ incidenceDeg }),
    ),
    textBox(lab, "incidenceDeg", { name: "Direction in degrees", width: "narrow" }),
    html`<span class="unit" aria-hidden="true">°</span>`,
  ]);
}

/** Shape, material, wavenumber and direction. */
export function problemBar(lab: Lab): View {
  const controls: [Key, View][] = [
    ["shape", lab.shows("shape") ? shapeControl(lab) : nothing],
    ["material", lab.shows("material") ? materialControl(lab) : nothing],
    ["k", lab.shows("k") ? wavenumberControl(lab) : nothing],
    ["incidenceDeg", lab.shows("incidence") ? directionControl(lab) : nothing],
  ];
  const shown = controls.filter(([, view]) => view !== nothing).map(([key]) => key);
  if (shown.length === 0) return nothing;
  return html`<div class="bar problem" ?inert=${showsOnlyPaperStudy(lab.settings) && !lab.failure}>
    ${controls.map(([, view]) => view)}${barHelp(lab, shown)}</div>`;
}
