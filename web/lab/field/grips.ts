import { html, nothing } from "lit-html";
import { styleMap } from "lit-html/directives/style-map.js";
import type { FourierCurve } from "../../../wasm/src/index.ts";
import { rounded, roundedTo } from "../format.ts";
import { drag, handleKey, placeIn } from "../gestures.ts";
import type { Lab } from "../model/lab.ts";
import { degrees, type Point, roundBelow, signedDegrees, twoPi } from "../numbers.ts";
import { fourierOutline } from "../scene/outline.ts";
import { type Emitter, emittersPatch, placeOf, receiversPatch } from "../scene/scene.ts";
import { placeText } from "../scene/words.ts";
import type { Patch } from "../settings/keys.ts";
import { shapePatch } from "../settings/problem.ts";
import type { View } from "../view.ts";
import { pulled } from "./outline.ts";
import { arrowTail } from "./overlay.ts";
import type { Stage, Thing } from "./stage-tool.ts";
import { inView, toPlane, toScreen, type Viewport, windowOf } from "./viewport.ts";

const handleCount = 8;
const keyStepPixels = 4;
const groundPullPixels = 7;

export const placed = ([left, top]: Point) => styleMap({ left: `${left}px`, top: `${top}px` });

/** The round length, of 5 to 12 pixels, to whose multiples places are drawn. */
export const gridStep = ({ scale }: Pick<Viewport, "scale">): number => roundBelow(12.5 / scale);

/** On the grid, or with `fine` on one ten times finer. */
export function snapped([x, y]: Point, view: Pick<Viewport, "scale">, fine = false): Point {
  const step = gridStep(view) / (fine ? 10 : 1);
  const round = (value: number): number => rounded(Math.round(value / step) * step, 14) + 0;
  return [round(x), round(y)];
}

/** A corner that comes near the ground stands on it. */
export function grounded([x, y]: Point, { scene: { ground } }: Lab, view: Viewport): Point {
  const near = ground && Math.abs(y - ground.y) * view.scale < groundPullPixels;
  return [x, near ? ground.y : y];
}

/** Changes the scene. The view stays as it is, where it would otherwise be fitted anew. */
export function editInPlace(lab: Lab, view: Viewport | undefined, patch: Patch): void {
  const fitted = view && typeof lab.settings.window === "string";
  lab.edit({ ...patch, ...(fitted && { window: windowOf(view) }) });
}

/** Follows a press on something at `from`, and reports where in the plane that is dragged to. */
export function dragFrom(
  start: PointerEvent,
  { element, view }: Stage,
  from: Point,
  move: (to: Point, event: PointerEvent) => void,
): void {
  const grabbed = placeIn(element, start);
  const [left, top] = toScreen(view, from);
  let moved = false;
  drag(start, (event) => {
    const now = placeIn(element, event);
    const [right, down] = [now[0] - grabbed[0], now[1] - grabbed[1]];
    // A finger that only taps still trembles.
    moved ||= Math.hypot(right, down) > 3;
    if (moved) move(toPlane(view, [left + right, top + down]), event);
  });
}

export interface Handle {
  label: string;
  classes: string;
  at: Point;
  /** Whether it ignores the grid. */
  free?: boolean;
  /** By pointer or by arrow key. */
  move(to: Point, byKey: boolean): void;
  focus?(): void;
  key?(event: KeyboardEvent): void;
}

export function handle(stage: Stage, { label, classes, at, free, move, focus, key }: Handle): View {
  const { view } = stage;
  const pixel = toScreen(view, at);
  const grab = (start: PointerEvent): void => {
    focus?.();
    dragFrom(start, stage, at, (to, { altKey }) =>
      move(free ? to : snapped(to, view, altKey), false),
    );
  };
  const step = (right: number, up: number, shift: boolean): void => {
    const length = gridStep(view) * (shift ? 10 : 1);
    move(
      [at[0] + right * length, at[1] + up * length].map(
        (value) => roundedTo(value, 1e-9 * length) + 0,
      ) as unknown as Point,
      true,
    );
  };
  const pressed = (event: KeyboardEvent): void => {
    handleKey(event, { step });
    key?.(event);
  };
  // A grip that has left the view stays in the page while it is held.
  return html`<button class="grip ${classes} ${inView(view, pixel) ? "" : "outside"}" style=${placed(pixel)}
    aria-label=${label} title=${label.split(/[.,] [a-zA-Z]/)[0]} @pointerdown=${grab} @click=${focus ?? nothing} @keydown=${pressed}></button>`;
}

export function withSource(lab: Lab, index: number, source: Emitter): Patch {
  return emittersPatch(lab.scene.sources.with(index, source));
}

/** The knob on an incident arrow's tail. */
function arrowGrip(lab: Lab, { element, view }: Stage, source: Emitter, index: number): View {
  if (source.type !== "plane") return nothing;
  const turnTo = (angle: number): void =>
    lab.edit(withSource(lab, index, { ...source, incidenceDeg: signedDegrees(Math.round(angle)) }));
  const follow = (event: PointerEvent): void => {
    const [left, top] = placeIn(element, event);
    turnTo(degrees(Math.atan2(top - view.height / 2, view.width / 2 - left)));
  };
  const grab = (event: PointerEvent): void => {
    lab.tool?.select({ kind: "source", index });
    drag(event, follow);
  };
  const step = (right: number, up: number, shift: boolean): void =>
    turnTo(source.incidenceDeg + (right + up) * (shift ? 15 : 1));
  return html`<div class="grip knob" role="slider" tabindex="0" title="Drag to turn the incident wave"
    aria-label="Incident arrow${index > 0 ? ` ${index + 1}` : ""}" aria-valuemin="-180" aria-valuemax="180"
    aria-valuenow=${signedDegrees(Math.round(source.incidenceDeg))}
    style=${placed(arrowTail(view, source.incidenceDeg))} @pointerdown=${grab}
    @keydown=${(event: KeyboardEvent) => handleKey(event, { step })}></div>`;
}

/** The grips of the plane waves, the point sources and the receivers. */
export function fixtureGrips(lab: Lab, stage: Stage): View {
  const grip = (thing: Thing, at: Point, patch: (to: Point) => Patch): View => {
    if (!lab.shows("sources") && !lab.tool) return nothing;
    const chosen = lab.tool?.selection;
    const name = `${thing.kind === "source" ? "Source" : "Receiver"} ${thing.index + 1}`;
    return handle(stage, {
      label: `${name} at ${placeText(at)}. Arrow keys move it.`,
      classes: `bare ${chosen?.kind === thing.kind && chosen.index === thing.index ? "selected" : ""}`,
      at,
      move: (to) => editInPlace(lab, stage.view, patch(to)),
      focus: () => lab.tool?.select(thing),
    });
  };
  const sources = lab.scene.sources.map((source, index) => {
    if (source.type !== "plane") {
      const moved = (at: Point): Patch => withSource(lab, index, { ...source, at });
      return grip({ kind: "source", index }, placeOf(source), moved);
    }
    return lab.shows("incidence") || lab.tool ? arrowGrip(lab, stage, source, index) : nothing;
  });
  const receivers = lab.receivers.map((at, index) =>
    grip({ kind: "receiver", index }, at, (to) => receiversPatch(lab.receivers.with(index, to))),
  );
  return [sources, receivers];
}

/** The control points that reshape a smooth obstacle. `hold` is told when a drag begins and ends. */
export function shapeGrips(
  lab: Lab,
  curve: FourierCurve,
  { element, view }: Stage,
  hold: (held: boolean) => void,
): View {
  const outline = fourierOutline(curve);
  return Array.from({ length: handleCount }, (_, i) => {
    const t = (twoPi * i) / handleCount;
    const at = toScreen(view, outline.at(t));
    const pull = (right: number, up: number): void => {
      const shift: Point = [right / view.scale, up / view.scale];
      lab.edit(shapePatch(pulled(curve, t, shift, 0.02 / view.scale)));
    };
    const grab = (start: PointerEvent): void => {
      if (start.button !== 0) return;
      const from = placeIn(element, start);
      const follow = (event: PointerEvent): void => {
        const [left, top] = placeIn(element, event);
        pull(left - from[0], from[1] - top);
      };
      hold(true);
      drag(start, follow, () => hold(false));
    };
    const step = (right: number, up: number): void =>
      pull(keyStepPixels * right, keyStepPixels * up);
    return html`<button class="grip ${inView(view, at) ? "" : "outside"}" title="Drag to reshape" style=${placed(at)}
      aria-label="Control point ${i + 1} of ${handleCount}. Arrow keys reshape the obstacle."
      @pointerdown=${grab} @keydown=${(event: KeyboardEvent) => handleKey(event, { step })}></button>`;
  });
}
