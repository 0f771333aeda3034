import { roundedTo } from "../format.ts";
import type { Run } from "../model/run.ts";
import { clamp, twoPi } from "../numbers.ts";
import type { Size } from "../plot/axes.ts";
import type { Settings } from "../settings/keys.ts";

export type Point = readonly [number, number];

/** The part of the plane on screen: its centre, and the pixels to a unit of length. */
export interface Viewport extends Size {
  x: number;
  y: number;
  scale: number;
}

/** Across a view of a shadow boundary. */
const wavelengthsInView = 28;
/** How far one may zoom out from the whole obstacle, and in on one wavelength. */
const widestZoom = 30;
const mostPixelsToAWavelength = 2000;

export const wavelengthOf = ({ solution }: Run): number => twoPi / solution.problem.k;

export const toScreen = (view: Viewport, [x, y]: Point): Point => [
  view.width / 2 + (x - view.x) * view.scale,
  view.height / 2 - (y - view.y) * view.scale,
];

export const toPlane = (view: Viewport, [left, top]: Point): Point => [
  view.x + (left - view.width / 2) / view.scale,
  view.y - (top - view.height / 2) / view.scale,
];

/** The whole obstacle, with `margin` times its size round it. */
function fitted({ geometry: { bounds } }: Run, size: Size, margin: number): Viewport {
  const [width, height] = [bounds.xMax - bounds.xMin, bounds.yMax - bounds.yMin];
  const room = margin * (width + height);
  const scale = Math.min(size.width / (width + room), size.height / (height + 0.8 * room));
  return { ...size, x: bounds.xMin + width / 2, y: bounds.yMin + height / 2, scale };
}

function withinReach(view: Viewport, whole: Viewport, run: Run): Viewport {
  const finest = Math.max(mostPixelsToAWavelength / wavelengthOf(run), widestZoom * whole.scale);
  const reach = (widestZoom * whole.width) / whole.scale;
  return {
    ...view,
    x: clamp(view.x, whole.x - reach, whole.x + reach),
    y: clamp(view.y, whole.y - reach, whole.y + reach),
    scale: clamp(view.scale, whole.scale / widestZoom, finest),
  };
}

export function viewportOf(
  window: Settings["window"],
  run: Run,
  size: Size,
  margin: number,
): Viewport {
  const whole = fitted(run, size, margin);
  if (typeof window !== "string") {
    const [x, y, width] = window;
    return withinReach({ ...size, x, y, scale: size.width / width }, whole, run);
  }
  const edge = window === "all" ? undefined : run.geometry.edges[window === "t1" ? 0 : 1];
  if (!edge) return whole;
  const scale = Math.max(size.width / (wavelengthsInView * wavelengthOf(run)), 2.5 * whole.scale);
  const lift = (0.25 * Math.min(size.width, size.height)) / scale;
  return { ...size, x: edge.x + lift * edge.normalX, y: edge.y + lift * edge.normalY, scale };
}

/** The `window` setting that shows this viewport, to a tenth of a pixel. */
export function windowOf({ x, y, width, scale }: Viewport): number[] {
  return [x, y, width / scale].map((value) => roundedTo(value, 0.1 / scale));
}

/** Magnifies by `factor`, and brings what was at the pixel `from` to the pixel `to`. */
export function moved(view: Viewport, factor: number, from: Point, to: Point): Viewport {
  const [x, y] = toPlane(view, from);
  const [dx, dy] = toPlane({ ...view, x: 0, y: 0, scale: view.scale * factor }, to);
  return { ...view, x: x - dx, y: y - dy, scale: view.scale * factor };
}
