import { least } from "d3-array";
import { nothing } from "lit-html";
import { dragFrom, editInPlace, gridStep, grounded, snapped, withSource } from "../field/grips.ts";
import { encloses, nearestOn, trace } from "../field/outline.ts";
import type { Stage, StageTool, Thing } from "../field/stage-tool.ts";
import { arrows, placeIn } from "../gestures.ts";
import type { Lab } from "../model/lab.ts";
import type { Point } from "../numbers.ts";
import { diagonalOf } from "../scene/outline.ts";
import { type Body, placeOf, receiversPatch } from "../scene/scene.ts";
import { mostReceivers, type Patch } from "../settings/keys.ts";
import type { View } from "../view.ts";
import { type Addition, copyOf, shifted, tidy, transformed, withBody, without } from "./edits.ts";
import { handlesOf, scaleStep, turnStepDeg } from "./handles.ts";
import { Sketch } from "./sketch.ts";
import type { Tool } from "./tools.ts";

const reachPixels = { mouse: 8, touch: 20 };

/** The turn in degrees and the factor of scale that a key gives. */
const transformKeys: Record<string, [number, number]> = {
  "[": [turnStepDeg, 1],
  "]": [-turnStepDeg, 1],
  "<": [0, 1 / scaleStep],
  ">": [0, scaleStep],
};

/** What is selected and what is being drawn, and what the pointer and the keys do to them. */
export class Editor implements StageTool {
  sketch?: Sketch;
  readonly #lab: Lab;
  #selection?: Thing;
  #stage?: Stage;

  constructor(lab: Lab) {
    this.#lab = lab;
    if (lab.scene.obstacles.length === 1) this.#selection = { kind: "obstacle", index: 0 };
  }

  /** An undo may have taken the selected thing away. */
  get selection(): Thing | undefined {
    const { scene, receivers } = this.#lab;
    const lists = { obstacle: scene.obstacles, source: scene.sources, receiver: receivers };
    const thing = this.#selection;
    return thing && thing.index < lists[thing.kind].length ? thing : undefined;
  }

  get draws(): boolean {
    return this.sketch !== undefined;
  }

  get tool(): Tool {
    return this.sketch?.tool ?? "select";
  }

  select(thing: Thing | undefined): void {
    [this.#selection, this.sketch] = [thing, undefined];
    this.#lab.notify();
  }

  /** A tool that is taken up by keyboard starts with a cursor, in the picture. */
  use(tool: Tool, byKey = false): void {
    this.select(tool === "select" ? this.selection : undefined);
    if (tool !== "select") this.sketch = new Sketch(this.#lab, tool, (made) => this.add(made));
    if (!this.#stage) return;
    if (byKey) this.sketch?.moveCursor([0, 0], this.#stage.view);
    this.#stage.element.focus({ preventScroll: true });
    this.#stage.element.scrollIntoView({ block: "nearest" });
  }

  edit(patch: Patch): void {
    editInPlace(this.#lab, this.#stage?.view, patch);
  }

  add([patch, thing]: Addition): void {
    if (thing.kind === "receiver" && thing.index >= mostReceivers) return;
    this.edit(patch);
    this.select(thing);
  }

  copy(): void {
    const step = this.#stage ? gridStep(this.#stage.view) : 0.1;
    if (this.selection) this.add(copyOf(this.#lab, this.selection, step));
  }

  remove(): void {
    if (this.selection) this.edit(without(this.#lab, this.selection));
    this.select(undefined);
    this.#stage?.element.focus({ preventScroll: true });
  }

  view(stage: Stage): View {
    this.#stage = stage;
    const { sketch, selection } = this;
    if (sketch) return sketch.view(stage);
    return selection?.kind === "obstacle" ? handlesOf(this.#lab, stage, selection.index) : nothing;
  }

  hover(event: PointerEvent, stage: Stage): void {
    this.sketch?.hover(event, stage);
  }

  press(event: PointerEvent, stage: Stage): boolean {
    stage.element.focus({ preventScroll: true });
    if (this.sketch) {
      this.sketch.press(event, stage);
      return true;
    }
    const index = this.#obstacleAt(event, stage);
    this.select(index === undefined ? undefined : { kind: "obstacle", index });
    if (index === undefined) return false;
    const lab = this.#lab;
    const body = lab.scene.obstacles[index];
    const outline = lab.outlines.of(body);
    dragFrom(event, stage, placeOf(body), (to, { altKey }) => {
      const [x, y] = snapped(to, stage.view, altKey);
      const foot = y + (outline?.bounds.yMin ?? 0) - body.at[1];
      const lift = outline?.straight ? grounded([x, foot], lab, stage.view)[1] - foot : 0;
      this.edit(withBody(lab, index, { ...body, at: tidy([x, y + lift]) }));
    });
    return true;
  }

  key(event: KeyboardEvent, { element, view }: Stage): boolean {
    const { sketch, selection } = this;
    const { key, shiftKey } = event;
    const command = event.ctrlKey || event.metaKey;
    const onStage = event.target === element && !command;
    const [right, up] = (arrows[key] ?? [0, 0]).map((sign) => sign * (shiftKey ? 10 : 1));
    if (key === "Escape" && (sketch || selection)) this.select(undefined);
    else if (sketch && onStage && key in arrows) sketch.moveCursor([right, up], view);
    else if (sketch && onStage && (key === "Enter" || key === " ")) {
      sketch.place(sketch.cursor ?? snapped([view.x, view.y], view), view);
    } else if (sketch && key === "Backspace") {
      sketch.points.pop();
      this.#lab.notify();
    } else if (!selection) return false;
    else if (key === "Delete" || key === "Backspace") this.remove();
    else if (command && key === "d") this.copy();
    else if (onStage && key in arrows)
      this.#nudge(selection, [right * gridStep(view), up * gridStep(view)]);
    else if (selection.kind === "obstacle" && !command && key in transformKeys) {
      const turned = (body: Body): Body => transformed(this.#lab, body, ...transformKeys[key]);
      this.edit(
        withBody(this.#lab, selection.index, turned(this.#lab.scene.obstacles[selection.index])),
      );
    } else return false;
    return true;
  }

  #nudge({ kind, index }: Thing, shift: Point): void {
    const lab = this.#lab;
    const moved = ([x, y]: Point): Point => tidy([x + shift[0], y + shift[1]]);
    const source = lab.scene.sources[index];
    if (kind === "obstacle")
      this.edit(withBody(lab, index, shifted(lab.scene.obstacles[index], shift)));
    else if (kind === "receiver")
      this.edit(receiversPatch(lab.receivers.with(index, moved(lab.receivers[index]))));
    else if (source.type !== "plane")
      this.edit(withSource(lab, index, { ...source, at: moved(placeOf(source)) }));
  }

  /** The smallest that is under the pointer, since it may lie inside another. */
  #obstacleAt(event: PointerEvent, { element, view }: Stage): number | undefined {
    const { scene, outlines } = this.#lab;
    const pixel = placeIn(element, event);
    const reach = reachPixels[event.pointerType === "touch" ? "touch" : "mouse"];
    const hits = scene.obstacles.flatMap((body, index) => {
      const outline = outlines.of(body);
      if (!outline) return [];
      const vertices = trace(outline, view);
      const hit =
        nearestOn(vertices, pixel).distance <= reach ||
        (outline.closed && encloses(vertices, pixel));
      return hit ? { index, size: diagonalOf(outline.bounds) } : [];
    });
    return least(hits, ({ size }) => size)?.index;
  }
}
