import { html } from "lit-html";
import { styleMap } from "lit-html/directives/style-map.js";
import type { FourierCurve } from "../../../wasm/src/index.ts";
import type { View } from "../controls/widgets.ts";
import { drag, handleKey, placeIn } from "../gestures.ts";
import type { Lab } from "../model/lab.ts";
import { degrees, twoPi, wrap } from "../numbers.ts";
import { shapeOf, shapePatch } from "../settings/problem.ts";
import { pointAt, pulled } from "./outline.ts";
import { arrowTail, inView } from "./overlay.ts";
import { type Point, toScreen, type Viewport } from "./viewport.ts";

const handleCount = 8;
const keyStepPixels = 4;

const placed = ([left, top]: Point) => styleMap({ left: `${left}px`, top: `${top}px` });
const signed = (angle: number): number => 180 - wrap(180 - Math.round(angle), 360);

/** The knob on the incident arrow's tail. */
export function arrowGrip(lab: Lab, stage: Element, view: Viewport): View {
  const { incidenceDeg } = lab.settings;
  const turnTo = (angle: number): void => lab.edit({ incidenceDeg: signed(angle) });
  const follow = (event: PointerEvent): void => {
    const [left, top] = placeIn(stage, event);
    turnTo(degrees(Math.atan2(top - view.height / 2, view.width / 2 - left)));
  };
  const step = (right: number, up: number, shift: boolean): void =>
    turnTo(incidenceDeg + (right + up) * (shift ? 15 : 1));
  return html`<div class="grip knob" role="slider" tabindex="0" title="Drag to turn the incident wave"
    aria-label="Incident arrow" aria-valuemin="-180" aria-valuemax="180" aria-valuenow=${signed(incidenceDeg)}
    style=${placed(arrowTail(view, incidenceDeg))}
    @pointerdown=${(event: PointerEvent) => drag(event, follow)}
    @keydown=${(event: KeyboardEvent) => handleKey(event, { step })}></div>`;
}

/** The curve that the settings describe, where they spell it out. It may be ahead of the run. */
export function draftCurve(lab: Lab): FourierCurve | undefined {
  return lab.settings.shape === "fourier" ? (shapeOf(lab.settings) as FourierCurve) : undefined;
}

/** The control points that reshape the obstacle. `hold` is told when a drag begins and ends. */
export function shapeGrips(
  lab: Lab,
  curve: FourierCurve,
  view: Viewport,
  hold: (held: boolean) => void,
): View {
  return Array.from({ length: handleCount }, (_, i) => {
    const t = (twoPi * i) / handleCount;
    const at = toScreen(view, pointAt(curve, t));
    const pull = (right: number, up: number): void => {
      const shift: Point = [right / view.scale, up / view.scale];
      lab.edit(shapePatch(pulled(curve, t, shift, 0.02 / view.scale)));
    };
    const grab = (start: PointerEvent): void => {
      if (start.button !== 0) return;
      hold(true);
      drag(
        start,
        ({ clientX, clientY }) => pull(clientX - start.clientX, start.clientY - clientY),
        () => hold(false),
      );
    };
    const step = (right: number, up: number): void =>
      pull(keyStepPixels * right, keyStepPixels * up);
    // A grip that has left the view stays in the page while it is held.
    const classes = inView(view, at) ? "grip handle" : "grip handle outside";
    return html`<button class=${classes} title="Drag to reshape" style=${placed(at)}
      aria-label="Control point ${i + 1} of ${handleCount}. Arrow keys reshape the obstacle."
      @pointerdown=${grab} @keydown=${(event: KeyboardEvent) => handleKey(event, { step })}></button>`;
  });
}
