import type { Bounds } from "../../../wasm/src/index.ts";
import { roundedTo } from "../format.ts";
import type { Run } from "../model/run.ts";
import type { Edge } from "../model/wall.ts";
import { clamp, type Point, twoPi } from "../numbers.ts";
import type { Size } from "../plot/axes.ts";
import { boundsOf, centreOf, cornersOf, type Outline } from "../scene/outline.ts";
import { pointSources, type Scene } from "../scene/scene.ts";
import type { Settings } from "../settings/keys.ts";

/** The part of the plane on screen: its centre, and the pixels to a unit of length. */
export interface Viewport extends Size {
  x: number;
  y: number;
  scale: number;
}

/** Across a view of a shadow boundary. */
const wavelengthsInView = 28;
/** The legends lie on the ground, under the scene. */
const legendPixels = 56;
/** How far one may zoom out from the whole scene, and in on one wavelength. */
const widestZoom = 30;
const mostPixelsToAWavelength = 2000;

export const wavelengthOf = ({ geometry }: Run): number => twoPi / geometry.k;

export const inView = ({ width, height }: Viewport, [left, top]: Point): boolean =>
  left >= 0 && left <= width && top >= 0 && top <= height;

/** What a view is fitted to. */
export interface Frame {
  bounds: Bounds;
  /** Whether it holds only one obstacle, whose waves are what there is to see. */
  lone: boolean;
  ground?: number;
  wavelength: number;
  edges: readonly Edge[];
}

export function frameOf(
  { scene, outlines }: { scene: Scene; outlines: readonly (Outline | undefined)[] },
  receivers: readonly Point[],
  k: number,
  edges: readonly Edge[] = [],
): Frame {
  const bodies = outlines.flatMap((outline) => (outline ? cornersOf(outline.bounds) : []));
  const others = [...pointSources(scene), ...receivers];
  const points: Point[] = [...bodies, ...others];
  if (bodies.length === 0) points.push([-1, -1], [1, 1]);
  const ground = scene.ground?.y;
  if (ground !== undefined) points.push([points[0][0], ground]);
  const lone = outlines.length <= 1 && others.length === 0;
  return { bounds: boundsOf(points), lone, ground, wavelength: twoPi / k, edges };
}

export const toScreen = (view: Viewport, [x, y]: Point): Point => [
  view.width / 2 + (x - view.x) * view.scale,
  view.height / 2 - (y - view.y) * view.scale,
];

export const toPlane = (view: Viewport, [left, top]: Point): Point => [
  view.x + (left - view.width / 2) / view.scale,
  view.y - (top - view.height / 2) / view.scale,
];

/** The whole scene, with room round it. A ground lies near the bottom. */
function fitted({ bounds, lone, ground }: Frame, size: Size, margin: number): Viewport {
  const [width, height] = [bounds.xMax - bounds.xMin, bounds.yMax - bounds.yMin];
  const room = (lone ? margin : 0.4 * margin) * (width + height) || 1;
  const usable =
    ground === undefined ? size.height : Math.max(size.height / 2, size.height - legendPixels / 2);
  const scale = Math.min(size.width / (width + room), usable / (height + 0.8 * room));
  const [x, y] = centreOf(bounds);
  const raised =
    bounds.yMin + (size.height / 2 - Math.max(legendPixels, 0.14 * size.height)) / scale;
  return { ...size, x, y: ground === bounds.yMin ? raised : y, scale };
}

function withinReach(view: Viewport, whole: Viewport, { wavelength }: Frame): Viewport {
  const finest = Math.max(mostPixelsToAWavelength / wavelength, widestZoom * whole.scale);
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
  frame: Frame,
  size: Size,
  margin: number,
): Viewport {
  const whole = fitted(frame, size, margin);
  if (typeof window !== "string") {
    const [x, y, width] = window;
    return withinReach({ ...size, x, y, scale: size.width / width }, whole, frame);
  }
  const edge = window === "all" ? undefined : frame.edges[window === "t1" ? 0 : 1];
  if (!edge) return whole;
  const scale = Math.max(size.width / (wavelengthsInView * frame.wavelength), 2.5 * whole.scale);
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
