/** The editor's tools, and the shapes that they make. */
import type { Shape } from "../../../wasm/src/index.ts";
import { rounded, roundedTo } from "../format.ts";
import { distance, type Point, spaced, twoPi } from "../numbers.ts";
import { straightOutline } from "../scene/outline.ts";
import { tidy } from "./edits.ts";

export const tools = {
  select: {
    name: "Select",
    icon: "M3.5 2.5l9 4.3-3.9 1.6-1.7 4.1z",
    hint: "Drag anything to move it. Select an obstacle to turn it, scale it or drag its corners.",
  },
  circle: {
    name: "Circle",
    icon: "M8 13.5a5.5 5.5 0 1 0 0-11a5.5 5.5 0 0 0 0 11",
    hint: "Click to place a circle, or drag from its centre.",
  },
  box: {
    name: "Box",
    icon: "M2.5 4h11v8h-11z",
    hint: "Click to place a box, or drag from one corner to the other.",
  },
  polygon: {
    name: "Polygon",
    icon: "M8 2.2l5.8 4.3-2.2 6.8H4.4L2.2 6.5z",
    hint: "Click each corner, then the first or the last again.",
  },
  screen: {
    name: "Screen",
    icon: "M5.5 14V6l5-4",
    hint: "A thin wall. Drag from one end to the other, or click each corner and the last again.",
  },
  freehand: {
    name: "Freehand",
    icon: "M3 9C1.5 5 5 2 8 3.5S14 3 13.5 7.5S10 14 7.5 12S4 12 3 9",
    hint: "Draw a loop, or click points for a smooth curve to pass through.",
  },
  source: {
    name: "Source",
    icon: "M8 8v.01M5.2 5.2a4 4 0 0 0 0 5.6M10.8 5.2a4 4 0 0 1 0 5.6M3.2 3.2a6.8 6.8 0 0 0 0 9.6M12.8 3.2a6.8 6.8 0 0 1 0 9.6",
    hint: "Click to place a point source.",
  },
  receiver: {
    name: "Receiver",
    icon: "M8 2.5l5.5 5.5L8 13.5L2.5 8zM8 8v.01",
    hint: "Click to place a receiver, which reads the wave there.",
  },
} as const;

export type Tool = keyof typeof tools;

export const takesCorners = (tool: Tool): boolean =>
  tool === "polygon" || tool === "screen" || tool === "freehand";

/** The shape that a tool makes of these points, about the first of them. */
export function shapeFrom(tool: Tool, drawn: readonly Point[]): Shape {
  const points = drawn.map(([x, y]) => tidy([x - drawn[0][0], y - drawn[0][1]]));
  const [width, height] = points[points.length - 1];
  if (tool === "circle") return { type: "circle", radius: rounded(Math.hypot(width, height), 3) };
  if (tool === "box") {
    return {
      type: "polygon",
      points: [
        [0, 0],
        [width, 0],
        [width, height],
        [0, height],
      ],
    };
  }
  return {
    type: tool === "screen" ? "polyline" : tool === "polygon" ? "polygon" : "points",
    points,
  };
}

const strokePoints = 20;

/** Evenly spaced points of a loop drawn by hand, without its tremor or the overlap of its ends. */
export function evened(stroke: readonly Point[], resolution: number): Point[] {
  const late = stroke.slice(Math.floor(0.75 * stroke.length));
  const gaps = late.map((point) => distance(point, stroke[0]));
  const end = stroke.length - late.length + gaps.indexOf(Math.min(...gaps));
  const loop = straightOutline(stroke.slice(0, end + 1), true);
  const step = twoPi / strokePoints;
  return Array.from({ length: strokePoints }, (_, i) => {
    const near = Array.from(spaced([(i - 0.5) * step, (i + 0.5) * step], 9), (t) => loop.at(t));
    const mean = (axis: number): number =>
      near.reduce((sum, point) => sum + point[axis], 0) / near.length;
    return [roundedTo(mean(0), resolution), roundedTo(mean(1), resolution)];
  });
}
