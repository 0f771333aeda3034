/** The exact values of whatever is selected. */
import { html, nothing } from "lit-html";
import type { ComplexValue, Material, Shape } from "../../../wasm/src/index.ts";
import { dropdown, iconButton } from "../controls/widgets.ts";
import { withSource } from "../field/grips.ts";
import type { Thing } from "../field/stage-tool.ts";
import type { Lab } from "../model/lab.ts";
import { distance, type Point } from "../numbers.ts";
import { type Body, placeOf, receiversPatch } from "../scene/scene.ts";
import { lengthUnit, materialMeanings, materialNames } from "../scene/words.ts";
import { type Codec, complexWhere, number, positive, textOf } from "../settings/codecs.ts";
import { codecOf } from "../settings/keys.ts";
import { complexOf, kindOf, type MaterialKind, materialOf, partsOf } from "../settings/material.ts";
import type { View } from "../view.ts";
import type { Editor } from "./editor.ts";
import { cornersIn, fewestCorners, tidy, withBody, withCorners } from "./edits.ts";
import { mostCornersEdited } from "./handles.ts";

/** Text that is not such a value stays in its box, which says what it wants. */
function box<T>(name: string, text: string, codec: Codec<T>, set: (value: T) => void): View {
  const changed = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    const value = codec.parse(input.value.trim());
    input.setCustomValidity(value === undefined ? `${name} must be ${codec.expects}.` : "");
    if (value === undefined) input.reportValidity();
    else set(value);
  };
  return html`<input type="text" aria-label=${name} autocomplete="off" spellcheck="false"
    .value=${text} @change=${changed}>`;
}

export const numberBox = (
  name: string,
  value: number,
  set: (value: number) => void,
  codec = number,
): View => box(name, textOf(value), codec, set);

function complexBox(
  name: string,
  value: ComplexValue,
  codec: Codec<readonly number[]>,
  set: (value: ComplexValue) => void,
): View {
  const [re, im] = partsOf(value);
  const text = im ? `${textOf(re)}${im < 0 ? "" : "+"}${textOf(im)}i` : textOf(re);
  return box(name, text, codec, (parts) => set(complexOf(parts)));
}

export const row = (label: string, inputs: View, unit = ""): View =>
  html`<div class="row"><span class="label">${label}</span>${inputs}${unit ? html`<span class="unit">${unit}</span>` : nothing}</div>`;

const placeBoxes = (name: string, [x, y]: Point, set: (at: Point) => void): View => [
  numberBox(`${name} x`, x, (next) => set([next, y])),
  numberBox(`${name} y`, y, (next) => set([x, next])),
];

function materialRows(
  material: Material,
  closed: boolean,
  set: (material: Material) => void,
): View {
  const kind = kindOf(material);
  const names = closed ? materialNames : { soft: materialNames.soft, hard: materialNames.hard };
  const choose = (text: string): void =>
    set(materialOf({ material: text as MaterialKind }) ?? "soft");
  const list = dropdown(
    { label: "Made of", value: kind, other: materialNames[kind] },
    names,
    choose,
  );
  const values: View[] = [];
  if (typeof material === "object" && "impedance" in material) {
    values.push(
      row(
        "Impedance",
        complexBox("Impedance", material.impedance, codecOf("impedance"), (impedance) =>
          set({ impedance }),
        ),
        "× ρc",
      ),
    );
  } else if (typeof material === "object") {
    values.push(
      row(
        "Index",
        complexBox("Index", material.index, codecOf("index"), (index) =>
          set({ ...material, index }),
        ),
      ),
      row(
        "Density",
        complexBox("Density", material.density ?? 1, codecOf("density"), (density) =>
          set({ ...material, density }),
        ),
        "× outside",
      ),
    );
  }
  return [row("Made of", list), html`<p class="meaning">${materialMeanings[kind]}</p>`, values];
}

function sizeRows(shape: Shape, unit: string, set: (shape: Shape) => void): View {
  if (shape.type === "circle") {
    return row(
      "Radius",
      numberBox("Radius", shape.radius ?? 1, (radius) => set({ ...shape, radius }), positive),
      unit,
    );
  }
  if (shape.type !== "ellipse") return nothing;
  const boxes = (["a", "b"] as const).map((axis) =>
    numberBox(
      `Half-axis ${axis}`,
      shape[axis],
      (value) => set({ ...shape, [axis]: value }),
      positive,
    ),
  );
  return row("Half-axes", boxes, unit);
}

function cornerRows(body: Body, closed: boolean, set: (body: Body) => void): View {
  const corners = cornersIn(body);
  if (corners.length === 0 || corners.length > mostCornersEdited) return nothing;
  const change = (next: Point[]): void => set(withCorners(body, next));
  const split = (): void => {
    const sides = corners
      .slice(closed ? 0 : 1)
      .map((to, i) => [corners.at(closed ? i - 1 : i) ?? to, to]);
    const lengths = sides.map(([from, to]) => distance(from, to));
    const longest = lengths.lastIndexOf(Math.max(...lengths));
    const [from, to] = sides[longest];
    change(
      corners.toSpliced(
        closed ? longest : longest + 1,
        0,
        tidy([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]),
      ),
    );
  };
  const name = body.shape.type === "points" ? "Point" : "Corner";
  const rows = corners.map((at, i) =>
    row(`${name} ${i + 1}`, [
      placeBoxes(`${name} ${i + 1}`, at, (next) => change(corners.with(i, next))),
      corners.length > fewestCorners(body.shape.type)
        ? iconButton("close", `Remove ${name.toLowerCase()} ${i + 1}`, () =>
            change(corners.toSpliced(i, 1)),
          )
        : nothing,
    ]),
  );
  return [rows, row("", html`<button @click=${split}>Add a ${name.toLowerCase()}</button>`)];
}

export function inspector(lab: Lab, editor: Editor, { kind, index }: Thing): View {
  const unit = lengthUnit(lab.settings).trim();
  const place = (at: Point, set: (at: Point) => void): View =>
    row("Place", placeBoxes("Place", at, set), unit);
  if (kind === "receiver") {
    return place(lab.receivers[index], (at) =>
      editor.edit(receiversPatch(lab.receivers.with(index, at))),
    );
  }
  if (kind === "source") {
    const source = lab.scene.sources[index];
    const set = (changes: object): void =>
      editor.edit(withSource(lab, index, { ...source, ...changes }));
    const any = complexWhere("a number such as 1 or 0.5+2i", () => true);
    return [
      source.type !== "plane"
        ? place(placeOf(source), (at) => set({ at }))
        : row(
            "Heading",
            numberBox("Heading in degrees", source.incidenceDeg, (incidenceDeg) =>
              set({ incidenceDeg }),
            ),
            "°",
          ),
      source.type === "dipole"
        ? row(
            "Axis",
            numberBox("Axis in degrees", source.directionDeg, (directionDeg) =>
              set({ directionDeg }),
            ),
            "°",
          )
        : nothing,
      row(
        "Amplitude",
        complexBox("Amplitude", source.amplitude, any, (amplitude) => set({ amplitude })),
      ),
    ];
  }
  const body = lab.scene.obstacles[index];
  const closed = lab.outlines.of(body)?.closed ?? true;
  const set = (changes: Partial<Body>): void =>
    editor.edit(withBody(lab, index, { ...body, ...changes }));
  return [
    materialRows(body.material, closed, (material) => set({ material })),
    place(placeOf(body), (at) => set({ at })),
    sizeRows(body.shape, unit, (shape) => set({ shape })),
    row("Turn, scale", [
      numberBox("Turn in degrees", body.rotateDeg, (rotateDeg) => set({ rotateDeg })),
      numberBox("Scale", body.scale, (scale) => set({ scale }), positive),
    ]),
    cornerRows(body, closed, set),
  ];
}
