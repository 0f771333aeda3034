import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import { handleKey, wheelZooms } from "../gestures.ts";
import { moved, type Point, type Viewport } from "./viewport.ts";

export interface Navigator {
  /** The viewport now on screen. */
  view(): Viewport | undefined;
  show(view: Viewport): void;
  reset(): void;
}

const keyStepPixels = 60;

export function magnify({ view, show }: Navigator, factor: number): void {
  const present = view();
  if (!present) return;
  const centre: Point = [present.width / 2, present.height / 2];
  show(moved(present, factor, centre, centre));
}

/** Pans and zooms by drag, wheel, pinch and keys. One finger is left to scroll the page. */
export function navigate(stage: HTMLElement, navigator: Navigator): void {
  const move = (factor: number, from: Point, to: Point): void => {
    const present = navigator.view();
    if (present) navigator.show(moved(present, factor, from, to));
  };
  const accepts = (event: Event): boolean => {
    if (event instanceof WheelEvent) return wheelZooms(stage, event);
    if ((event.target as Element).closest("button, .grip")) return false;
    return event instanceof MouseEvent
      ? event.button === 0
      : (event as TouchEvent).touches.length > 1;
  };
  let last = zoomIdentity;
  const zoomed = ({ transform }: D3ZoomEvent<HTMLElement, unknown>): void => {
    const origin: Point = [0, 0];
    const [left, top] = transform.apply(last.invert([0, 0]));
    move(transform.k / last.k, origin, [left, top]);
    last = transform;
  };
  select(stage).call(zoom<HTMLElement, unknown>().filter(accepts).duration(0).on("zoom", zoomed));

  stage.addEventListener("keydown", (event) =>
    handleKey(event, {
      step: (right, up) => move(1, [right * keyStepPixels, -up * keyStepPixels], [0, 0]),
      zoom: (factor) => magnify(navigator, 1 / factor),
      reset: navigator.reset,
    }),
  );
}
