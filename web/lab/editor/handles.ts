import { html, nothing, svg } from "lit-html";
import { editInPlace, grounded, handle } from "../field/grips.ts";
import { trace } from "../field/outline.ts";
import { pathOf } from "../field/overlay.ts";
import type { Stage } from "../field/stage-tool.ts";
import type { Lab } from "../model/lab.ts";
import { degrees, distance, type Point } from "../numbers.ts";
import { centreOf } from "../scene/outline.ts";
import type { Body } from "../scene/scene.ts";
import { placeText } from "../scene/words.ts";
import type { View } from "../view.ts";
import { cornersIn, fewestCorners, transformed, withBody, withCorners } from "./edits.ts";

export const mostCornersEdited = 40;
export const turnStepDeg = 5;
export const scaleStep = 1.05;
const clearPixels = 26;

/** The selected obstacle's outline, with the grips that turn it, scale it and move its corners. */
export function handlesOf(lab: Lab, stage: Stage, index: number): View {
  const { view } = stage;
  const body = lab.scene.obstacles[index];
  const outline = lab.outlines.of(body);
  if (!outline) return nothing;
  const change = (next: Body): void => editInPlace(lab, view, withBody(lab, index, next));
  const [{ xMax, yMax }, centre, clear] = [
    outline.bounds,
    centreOf(outline.bounds),
    clearPixels / view.scale,
  ];
  const angleOf = ([x, y]: Point): number => degrees(Math.atan2(y - centre[1], x - centre[0]));
  const signOf = (from: Point, to: Point): number => Math.sign(to[0] - from[0] + to[1] - from[1]);

  const knob: Point = [centre[0], yMax + 1.3 * clear];
  const turn = (to: Point, byKey: boolean): void => {
    const steps = byKey
      ? -signOf(knob, to)
      : Math.round((angleOf(to) - angleOf(knob)) / turnStepDeg);
    change(transformed(lab, body, steps * turnStepDeg, 1));
  };
  const corner: Point = [xMax + 1.2 * clear, yMax + 0.6 * clear];
  const scale = (to: Point, byKey: boolean): void => {
    const ratio = Math.max(0.05, distance(to, centre) / distance(corner, centre));
    change(transformed(lab, body, 0, byKey ? scaleStep ** signOf(corner, to) : ratio));
  };

  const all = cornersIn(body);
  const corners = (all.length > mostCornersEdited ? [] : all).map((at, i) =>
    handle(stage, {
      label: `Corner ${i + 1} at ${placeText(at)}. Arrow keys move it, and Delete removes it.`,
      classes: "corner",
      at,
      move: (to, byKey) =>
        change(withCorners(body, all.with(i, byKey ? to : grounded(to, lab, view)))),
      key(event) {
        if (event.key !== "Delete" && event.key !== "Backspace") return;
        event.preventDefault();
        if (all.length > fewestCorners(body.shape.type))
          change(withCorners(body, all.toSpliced(i, 1)));
      },
    }),
  );
  return html`<svg class="overlay sketch" aria-hidden="true">${svg`<path class="selected" d=${pathOf(outline, trace(outline, view))}/>`}</svg>
    ${handle(stage, { label: "Turn the obstacle, by dragging or with the arrow keys", classes: "turn", at: knob, free: true, move: turn })}
    ${handle(stage, { label: "Scale the obstacle, by dragging or with the arrow keys", classes: "size", at: corner, free: true, move: scale })}
    ${corners}`;
}
