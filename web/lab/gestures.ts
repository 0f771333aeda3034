/** Where an event lies in an element, in that element's own pixels. */
export function placeIn(
  element: HTMLElement,
  event: Pick<MouseEvent, "clientX" | "clientY">,
): [left: number, top: number] {
  const { left, top, width } = element.getBoundingClientRect();
  // A CSS transform, as in slides, shows the element larger or smaller than its own pixels.
  const scale = width / element.offsetWidth || 1;
  return [(event.clientX - left) / scale, (event.clientY - top) / scale];
}

/** Whether the page, or any box between it and the element, has something to scroll. */
function scrolls(element: Element): boolean {
  const { scrollHeight, clientHeight, scrollWidth, clientWidth, parentNode } = element;
  if (element === document.documentElement) return scrollHeight > clientHeight;
  const { overflowX, overflowY } = getComputedStyle(element);
  const allows = (overflow: string): boolean => overflow === "auto" || overflow === "scroll";
  if (allows(overflowY) && scrollHeight > clientHeight) return true;
  if (allows(overflowX) && scrollWidth > clientWidth) return true;
  const parent =
    element.assignedSlot ?? (parentNode instanceof ShadowRoot ? parentNode.host : parentNode);
  return parent instanceof Element && scrolls(parent);
}

/** The wheel zooms only where the reader cannot be trying to scroll. */
export function wheelZooms(element: Element, event: WheelEvent): boolean {
  if (event.ctrlKey || event.metaKey || element.matches(":focus-within")) return true;
  return window === window.top && !scrolls(element);
}

export const wheelPixels = ({ deltaY, deltaMode, DOM_DELTA_PIXEL }: WheelEvent): number =>
  deltaY * (deltaMode === DOM_DELTA_PIXEL ? 1 : 30);

/** Follows the pointer of a `pointerdown` until it is released or the browser takes it over. */
export function drag(
  start: PointerEvent,
  move: (event: PointerEvent) => void,
  end: (released: boolean) => void = () => {},
): void {
  if (start.button !== 0) return;
  const target = start.currentTarget as HTMLElement;
  const listening = new AbortController();
  const { signal } = listening;
  const finish = (event: Event): void => {
    listening.abort();
    end(event.type === "pointerup");
  };
  target.setPointerCapture(start.pointerId);
  target.addEventListener("pointermove", move, { signal });
  target.addEventListener("pointerup", finish, { signal });
  target.addEventListener("pointercancel", finish, { signal });
}

export const arrows: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const zoomKeys: Record<string, number> = { "+": 0.5, "=": 0.5, "-": 2 };

export interface KeyActions {
  /** Rightwards and upwards, each −1, 0 or 1. */
  step?(right: number, up: number, shift: boolean): void;
  /** Multiplies the width of the view. */
  zoom?(factor: number): void;
  reset?(): void;
}

/** The keys that every plot and handle shares: arrows, + and −, and 0. */
export function handleKey(event: KeyboardEvent, { step, zoom, reset }: KeyActions): void {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target !== event.currentTarget)
    return;
  if (step && event.key in arrows) step(...arrows[event.key], event.shiftKey);
  else if (zoom && event.key in zoomKeys) zoom(zoomKeys[event.key]);
  else if (reset && event.key === "0") reset();
  else return;
  event.preventDefault();
}
