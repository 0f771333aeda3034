import { drag, handleKey, placeIn, wheelPixels, wheelZooms } from "../gestures.ts";
import { clamp, distance, type Point } from "../numbers.ts";
import { moved, type Viewport } from "./viewport.ts";

export interface Navigator {
  /** The viewport now on screen. */
  view(): Viewport | undefined;
  show(view: Viewport): void;
  /** The pixel that zooming in brings to the centre. */
  focus(): Point | undefined;
  /** Whether the last press is being used for something else. */
  taken(): boolean;
  reset(): void;
}

const keyStepPixels = 60;

export function magnify({ view, show, focus }: Navigator, factor: number): void {
  const present = view();
  if (!present) return;
  const centre: Point = [present.width / 2, present.height / 2];
  show(moved(present, factor, (factor > 1 && focus()) || centre, centre));
}

/** Pans and zooms by drag, wheel, pinch and keys. One finger is left to scroll the page. */
export function navigate(stage: HTMLElement, navigator: Navigator): void {
  const move = (factor: number, from: Point, to: Point): void => {
    const present = navigator.view();
    if (present) navigator.show(moved(present, factor, from, to));
  };
  const isFree = ({ target }: Event): boolean =>
    !navigator.taken() && !(target as Element).closest("button, .grip");

  stage.addEventListener("pointerdown", (start) => {
    if (start.pointerType === "touch" || !isFree(start)) return;
    let last = placeIn(stage, start);
    drag(start, (event) => {
      const now = placeIn(stage, event);
      if (distance(last, now) > 0) move(1, last, now);
      last = now;
    });
  });
  stage.addEventListener("dblclick", (event) => {
    const at = placeIn(stage, event);
    if (isFree(event)) move(event.shiftKey ? 0.5 : 2, at, at);
  });
  const wheel = (event: WheelEvent): void => {
    if (!wheelZooms(stage, event)) return;
    event.preventDefault();
    // A pinch on a touchpad arrives as a wheel with Ctrl, in small steps.
    const doublings = (wheelPixels(event) / 500) * (event.ctrlKey ? 10 : 1);
    const at = placeIn(stage, event);
    move(2 ** -clamp(doublings, -1, 1), at, at);
  };
  stage.addEventListener("wheel", wheel, { passive: false });

  let pinch: { middle: Point; width: number } | undefined;
  const touched = (event: TouchEvent): void => {
    const [a, b] = [...event.touches].map((touch) => placeIn(stage, touch));
    const before = pinch;
    pinch = b && { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], width: distance(a, b) || 1 };
    if (!pinch || !before || event.type !== "touchmove" || navigator.taken()) return;
    if (event.cancelable) event.preventDefault();
    move(pinch.width / before.width, before.middle, pinch.middle);
  };
  for (const type of ["touchstart", "touchmove", "touchend", "touchcancel"] as const) {
    stage.addEventListener(type, touched, { passive: false });
  }

  stage.addEventListener(
    "keydown",
    (event) =>
      event.defaultPrevented ||
      handleKey(event, {
        step: (right, up) => move(1, [right * keyStepPixels, -up * keyStepPixels], [0, 0]),
        zoom: (factor) => magnify(navigator, 1 / factor),
        reset: navigator.reset,
      }),
  );
}
