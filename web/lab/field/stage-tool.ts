import type { View } from "../view.ts";
import type { Viewport } from "./viewport.ts";

/** The picture's element, and what it shows at present. */
export interface Stage {
  element: HTMLElement;
  view: Viewport;
}

/** A part of the scene, by its place in its list. */
export interface Thing {
  kind: "obstacle" | "source" | "receiver";
  index: number;
}

/** What the editor does in the picture. The picture knows no more of it, so that it can load late. */
export interface StageTool {
  selection?: Thing;
  /** Whether the pointer draws. */
  readonly draws: boolean;
  select(thing: Thing | undefined): void;
  /** What lies over the picture. */
  view(stage: Stage): View;
  /** Whether it takes this press, which then does not pan. */
  press(event: PointerEvent, stage: Stage): boolean;
  hover(event: PointerEvent, stage: Stage): void;
  /** Whether it takes this key. */
  key(event: KeyboardEvent, stage: Stage): boolean;
}
