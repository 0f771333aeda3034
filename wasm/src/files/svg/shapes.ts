import { type SVGCommand, SVGPathData } from "svg-pathdata";
import { fileError } from "../decode.ts";
import { requireFewSegments } from "../drawing/drawing.ts";
import {
  anticlockwise,
  bearing,
  between,
  direction,
  distance,
  dot,
  leftOf,
  minus,
  norm,
  type Point,
  plus,
  radians,
  scaled,
} from "../drawing/plane.ts";
import { ellipse, line, lines, rectangle, type Segment } from "../drawing/segments.ts";
import { type Attributes, lengthOf, malformed, numbersIn } from "./attributes.ts";

export interface Subpath {
  segments: Segment[];
  /** Whether the file closes it. It may still end away from its start. */
  closed: boolean;
}

type ArcCommand = Extract<SVGCommand, { rX: number }>;

/** From SVG's ends and flags to the centre, in the frame where the ellipse is a unit circle. */
function arcOf(from: Point, to: Point, { rX, rY, xRot, lArcFlag, sweepFlag }: ArcCommand): Segment {
  if (rX === 0 || rY === 0 || distance(from, to) === 0) return line(from, to);
  const axis = direction(radians(xRot));
  const half = scaled(minus(to, from), 0.5);
  const given: Point = [dot(half, axis) / rX, dot(half, leftOf(axis)) / rY];
  // Radii that are too small to span the ends grow until they do.
  const isHalf = norm(given) > 1 - 1e-14;
  const growth = isHalf ? norm(given) : 1;
  const reach = scaled(given, 1 / growth);
  const rise = isHalf ? 0 : Math.sqrt(1 / dot(reach, reach) - 1);
  const centre = scaled(leftOf(reach), lArcFlag === sweepFlag ? -rise : rise);
  const [start, end] = [scaled(reach, -1), reach].map((point) => bearing(centre, point));
  const sweep = sweepFlag ? anticlockwise(end - start) : -anticlockwise(start - end);
  const [u, v] = [scaled(axis, rX * growth), scaled(leftOf(axis), rY * growth)];
  const middle = plus(plus(between(from, to, 0.5), u, centre[0]), v, centre[1]);
  return { points: [from, to], arc: { centre: middle, u, v, start, sweep } };
}

function commandsIn(d: string, name: string): SVGCommand[] {
  // No segment needs more than 7 numbers, so a path that is far too long is not even parsed.
  requireFewSegments((d.length > 1e6 ? (d.match(/\d+\.?\d*/g)?.length ?? 0) : 0) / 7);
  try {
    const { commands } = new SVGPathData(d).toAbs().normalizeST();
    if (commands.length === 0 || commands[0].type === SVGPathData.MOVE_TO) return commands;
    throw new Error("it must start with M");
  } catch (error) {
    const fault = (error as Error).message.slice(0, 80).replace(/\.$/, "");
    throw fileError(
      `The path data of ${name} is damaged (${fault}). Correct it, or export the file again.`,
    );
  }
}

function subpathsOf(d: string, name: string): Subpath[] {
  const subpaths: Subpath[] = [];
  let [start, at]: Point[] = [];
  let open: Subpath | undefined;
  for (const command of commandsIn(d, name)) {
    if (command.type === SVGPathData.CLOSE_PATH) {
      if (open) open.closed = true;
      [open, at] = [undefined, start];
      continue;
    }
    const to: Point = ["x" in command ? command.x : at[0], "y" in command ? command.y : at[1]];
    if (command.type === SVGPathData.MOVE_TO) {
      [open, start, at] = [undefined, to, to];
      continue;
    }
    if (!open) {
      open = { segments: [], closed: false };
      subpaths.push(open);
    }
    const controls: Point[] = [];
    if ("x1" in command) controls.push([command.x1, command.y1]);
    if ("x2" in command) controls.push([command.x2, command.y2]);
    open.segments.push(
      "rX" in command ? arcOf(at, to, command) : { points: [at, ...controls, to] },
    );
    at = to;
  }
  return subpaths;
}

/** Gives a length among an element's attributes. Percentages are of the viewport. */
export function lengthsIn(
  attributes: Attributes,
  name: string,
  [width, height]: Point,
): (key: string, otherwise?: number) => number {
  return (key, otherwise = 0) => {
    const text = attributes[key]?.trim();
    if (!text || text === "auto") return otherwise;
    const whole =
      key === "r" ? Math.hypot(width, height) / Math.SQRT2 : /x|width/.test(key) ? width : height;
    const value = lengthOf(text, whole);
    if (Number.isFinite(value)) return value;
    throw malformed(name, key, text);
  };
}

/** The curves of a path or a basic shape, in its own coordinates. Nothing for other elements. */
export function shapeOf(
  tag: string,
  attributes: Attributes,
  name: string,
  viewport: Point,
): Subpath[] | undefined {
  const get = lengthsIn(attributes, name, viewport);
  const loop = (isThere: boolean, segments: Segment[]): Subpath[] =>
    isThere ? [{ segments, closed: true }] : [];
  const radii = (): Point => [get("rx", get("ry")), get("ry", get("rx"))];
  switch (tag) {
    case "path":
      return subpathsOf(attributes.d ?? "", name);
    case "rect": {
      const size: Point = [get("width"), get("height")];
      return loop(Math.min(...size) > 0, rectangle([get("x"), get("y")], size, radii()));
    }
    case "circle":
    case "ellipse": {
      const [a, b] = tag === "circle" ? [get("r"), get("r")] : radii();
      return loop(a > 0 && b > 0, [ellipse([get("cx"), get("cy")], a, b)]);
    }
    case "line":
      return [{ segments: [line([get("x1"), get("y1")], [get("x2"), get("y2")])], closed: false }];
    case "polygon":
    case "polyline": {
      const text = attributes.points ?? "";
      const values = numbersIn(text);
      if (values.length % 2 === 1 || values.some(Number.isNaN))
        throw malformed(name, "points", text);
      requireFewSegments(values.length / 2 - 1);
      const points = Array.from(
        { length: values.length / 2 },
        (_, i): Point => [values[2 * i], values[2 * i + 1]],
      );
      return points.length > 1 ? [{ segments: lines(points), closed: tag === "polygon" }] : [];
    }
    default:
      return undefined;
  }
}
