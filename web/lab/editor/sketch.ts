import { html, nothing, svg } from "lit-html";
import { gridStep, grounded, snapped } from "../field/grips.ts";
import { trace } from "../field/outline.ts";
import { pathOf } from "../field/overlay.ts";
import type { Stage } from "../field/stage-tool.ts";
import { toPlane, toScreen, type Viewport } from "../field/viewport.ts";
import { drag, placeIn } from "../gestures.ts";
import type { Lab } from "../model/lab.ts";
import { distance, type Point } from "../numbers.ts";
import { fourierOutline, placed, straightOutline } from "../scene/outline.ts";
import { curveOf, pointsOf } from "../scene/outlines.ts";
import { placeText } from "../scene/words.ts";
import type { View } from "../view.ts";
import {
  type Addition,
  addBody,
  addReceiver,
  addSource,
  fewestCorners,
  newBody,
  tidy,
} from "./edits.ts";
import { evened, shapeFrom, type Tool, takesCorners } from "./tools.ts";

/** A press that moves less than this is a click, and a click this near to a corner is on it. */
const clickPixels = 9;
/** In steps of the grid, of what a click places. */
const defaultSize = 5;

/** Something that is being drawn. */
export class Sketch {
  readonly tool: Tool;
  points: Point[] = [];
  /** Where the next point would go. */
  cursor?: Point;
  readonly #lab: Lab;
  readonly #finished: (addition: Addition) => void;

  constructor(lab: Lab, tool: Tool, finished: (addition: Addition) => void) {
    [this.#lab, this.tool, this.#finished] = [lab, tool, finished];
  }

  get canFinish(): boolean {
    const type = this.tool === "screen" ? "polyline" : "polygon";
    return takesCorners(this.tool) && this.points.length >= fewestCorners(type);
  }

  finish(points: readonly Point[] = this.points): void {
    const lab = this.#lab;
    this.#finished(addBody(lab, newBody(lab, shapeFrom(this.tool, points), points[0])));
  }

  /** What a click or Enter does. */
  place(at: Point, view: Viewport, reach = 0): void {
    const [lab, { tool, points }] = [this.#lab, this];
    const size = defaultSize * gridStep(view);
    const isNear = (point?: Point) => point && distance(point, at) * view.scale <= reach;
    if (tool === "source") this.#finished(addSource(lab, { type: "point", at, amplitude: 1 }));
    else if (tool === "receiver") this.#finished(addReceiver(lab, at));
    else if (tool === "circle") this.finish([at, [at[0] + size, at[1]]]);
    else if (tool === "box") this.finish([at, [at[0] + 2 * size, at[1] + 2 * size]]);
    else if (!isNear(points.at(-1)) && (tool === "screen" || !isNear(points[0]))) points.push(at);
    else if (this.canFinish) this.finish();
    lab.notify();
  }

  moveCursor([right, up]: Point, view: Viewport): void {
    const [x, y] = this.cursor ?? snapped([view.x, view.y], view);
    this.cursor = tidy([x + right * gridStep(view), y + up * gridStep(view)]);
    this.#lab.notify();
  }

  hover(event: PointerEvent, stage: Stage): void {
    const next = this.#placeOf(event, stage);
    if (String(next) === String(this.cursor)) return;
    this.cursor = next;
    this.#lab.notify();
  }

  press(start: PointerEvent, stage: Stage): void {
    const { element, view } = stage;
    const [first, pixel] = [this.#placeOf(start, stage), placeIn(element, start)];
    const stretches =
      this.points.length === 0 && !["polygon", "source", "receiver"].includes(this.tool);
    const stroke = [toPlane(view, pixel)];
    let dragged = false;
    this.cursor = first;
    const move = (event: PointerEvent): void => {
      const now = placeIn(element, event);
      dragged ||= stretches && distance(now, pixel) > clickPixels;
      stroke.push(toPlane(view, now));
      if (dragged) this.points = this.tool === "freehand" ? stroke : [first];
      this.#lab.notify();
    };
    drag(start, move, (released) => {
      const last = this.cursor ?? first;
      const flat =
        this.tool === "box"
          ? first[0] === last[0] || first[1] === last[1]
          : distance(first, last) === 0;
      if (dragged) this.points = [];
      if (!released) this.#lab.notify();
      else if (!dragged)
        this.place(last, view, start.pointerType === "touch" ? 2 * clickPixels : clickPixels);
      else if (this.tool === "freehand") this.finish(evened(stroke, gridStep(view) / 50));
      else if (flat) this.#lab.notify();
      else this.finish([first, last]);
    });
  }

  view({ view }: Stage): View {
    const { cursor, tool } = this;
    const points = cursor ? [...this.points, cursor] : this.points;
    const shape = points.length > 1 ? shapeFrom(tool, points) : undefined;
    const curve = shape && curveOf(shape);
    const local =
      shape && (curve ? fourierOutline(curve) : straightOutline(pointsOf(shape), tool === "box"));
    const outline = local && placed(local, { at: points[0], rotateDeg: 0, scale: 1 });
    const dots =
      this.points.length > 64
        ? []
        : this.points.map((point) => `M${toScreen(view, point).join()}h0.01`);
    const [left, top] = toScreen(view, cursor ?? [0, 0]);
    const cross = `M${left - 11},${top}h22M${left},${top - 11}v22`;
    return html`<svg class="overlay sketch" aria-hidden="true">
        ${outline ? svg`<path class="draft" d=${pathOf(outline, trace(outline, view))}/>` : nothing}
        <path class="junctions" d=${dots.join("")}/>
        ${cursor ? svg`<path class="cross-casing" d=${cross}/><path class="cross" d=${cross}/>` : nothing}</svg>
      <p class="place" aria-live="polite">${cursor ? placeText(cursor) : nothing}</p>`;
  }

  #placeOf(event: PointerEvent, { element, view }: Stage): Point {
    const at = snapped(toPlane(view, placeIn(element, event)), view, event.altKey);
    return this.tool === "source" || this.tool === "receiver" ? at : grounded(at, this.#lab, view);
  }
}
