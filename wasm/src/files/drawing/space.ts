import { type Drawing, unsupported } from "./drawing.ts";
import type { Point } from "./plane.ts";

export type Position = [x: number, y: number, z: number];

/** Of the axes x, y and z, the two that vary, if the points lie across the third. */
export function planeOf(positions: readonly ArrayLike<number>[]): [number, number] | undefined {
  const spans = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (const { [axis]: value = 0 } of positions) {
      [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
    return high - low;
  });
  const flat = spans.findLastIndex((span) => span <= 1e-6 * Math.max(...spans));
  return flat < 0 ? undefined : [flat === 0 ? 1 : 0, flat === 2 ? 1 : 2];
}

export const planeName = (axes: number[]): string => axes.map((axis) => "xyz"[axis]).join("–");

/** Takes positions into the coordinate plane that they lie in. `what` is their kind of file. */
export function projectionOf(
  positions: Position[],
  what: string,
  drawing: Drawing,
): (position: Position) => Point {
  const axes = planeOf(positions);
  if (!axes) {
    throw unsupported(
      `The file is a 3D ${what}: x, y and z all vary. Export a section of it that lies in the x–y plane.`,
    );
  }
  if (axes[1] === 2)
    drawing.note(`The ${what} lies in the ${planeName(axes)} plane, which is read as x–y.`);
  return (position) => [position[axes[0]], position[axes[1]]];
}
