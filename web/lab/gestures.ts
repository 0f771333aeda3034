/** Where an event lies in an element, in CSS pixels. */
export function placeIn(element: Element, event: MouseEvent): [left: number, top: number] {
  const { left, top } = element.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** The wheel zooms only where the reader cannot be trying to scroll the page. */
export function wheelZooms(element: Element, event: WheelEvent): boolean {
  const { scrollHeight, clientHeight } = document.documentElement;
  const pageIsFixed = window === window.top && scrollHeight <= clientHeight;
  return event.ctrlKey || event.metaKey || pageIsFixed || element.matches(":focus-within");
}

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

const arrows: Record<string, [number, number]> = {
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
