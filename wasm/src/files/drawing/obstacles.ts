import type { Obstacle } from "../../types/scene.ts";
import type { Curve } from "./drawing.ts";
import { lengthOf } from "./graph.ts";
import { cross, distance, type Point } from "./plane.ts";
import {
  type Arc,
  chordCount,
  endOf,
  flatten,
  isLine,
  pointAt,
  type Segment,
  startOf,
} from "./segments.ts";

interface Axes {
  a: number;
  b: number;
  /** Of the axis a, within 45° of +x. */
  angleDeg: number;
}

/** Without the last digits, which transforms and square roots disturb, and without −0. */
const rounded = (value: number): number => Number(value.toPrecision(15)) + 0;
const plain = ([x, y]: Point): Point => [x + 0, y + 0];

/** From the singular values of the matrix with the columns u and v. */
function axesOf({ u, v }: Arc): Axes {
  const rigid = Math.hypot(u[0] + v[1], u[1] - v[0]) / 2;
  const mirror = Math.hypot(u[0] - v[1], u[1] + v[0]) / 2;
  const [a, b] = [rounded(rigid + mirror), rounded(Math.abs(rigid - mirror))];
  if (a - b <= 1e-12 * a) return { a, b: a, angleDeg: 0 };
  const twice = Math.atan2(u[1] - v[0], u[0] + v[1]) + Math.atan2(u[1] + v[0], u[0] - v[1]);
  const quarters = Math.round(twice / Math.PI);
  const angleDeg = Number(((twice / Math.PI - quarters) * 90).toFixed(12)) + 0;
  return quarters % 2 === 0 ? { a, b, angleDeg } : { a: b, b: a, angleDeg };
}

/** Circles and ellipses keep their own shapes, which have the fastest methods. */
function asEllipse({ segments, closed }: Curve): Obstacle | undefined {
  const first = segments[0].arc;
  if (!closed || !first) return undefined;
  const { a, b, angleDeg } = axesOf(first);
  let sweep = 0;
  for (const { arc } of segments) {
    if (!arc) return undefined;
    const own = axesOf(arc);
    const turned = ((own.angleDeg - angleDeg) / 45) * (a - b);
    const misfit = Math.hypot(own.a - a, own.b - b, turned, distance(arc.centre, first.centre));
    if (misfit > 1e-9 * a) return undefined;
    sweep += arc.sweep * Math.sign(cross(arc.u, arc.v));
  }
  if (Math.abs(Math.abs(sweep) - 2 * Math.PI) > 1e-3) return undefined;
  const at = first.centre.map(rounded) as Point;
  if (a === b) return { shape: { type: "circle", radius: a }, at };
  return { shape: { type: "ellipse", a, b }, at, ...(angleDeg !== 0 && { rotateDeg: angleDeg }) };
}

/** An arc of nearly a half or a whole turn is ill defined by its ends, so it is written in parts. */
function commandsOf(segment: Segment): string[] {
  const { points, arc } = segment;
  if (!arc) return [`${"LQC"[points.length - 2]} ${points.slice(1).flat().join(" ")}`];
  const { a, b, angleDeg } = axesOf(arc);
  const count = Math.ceil(Math.abs(arc.sweep) / (0.75 * Math.PI));
  const isAnticlockwise = Number(arc.sweep * cross(arc.u, arc.v) > 0);
  return Array.from({ length: count }, (_, i) => {
    const end = pointAt(segment, (i + 1) / count).join(" ");
    return `A ${a} ${b} ${angleDeg} 0 ${isAnticlockwise} ${end}`;
  });
}

function shapeOf({ segments, closed, samples }: Curve): Obstacle["shape"] {
  if (samples && closed) return { type: "points", points: samples, corners: "keep" };
  if (segments.every(isLine)) {
    const points = flatten(segments).map(plain);
    return closed ? { type: "polygon", points: points.slice(0, -1) } : { type: "polyline", points };
  }
  const commands = [`M ${startOf(segments[0]).join(" ")}`, ...segments.flatMap(commandsOf)];
  return { type: "path", d: commands.join(" ") + (closed ? " Z" : "") };
}

export function obstacleOf(curve: Curve): Obstacle {
  const obstacle = asEllipse(curve) ?? { shape: shapeOf(curve) };
  return curve.isHole ? { ...obstacle, material: { index: 1 } } : obstacle;
}

/** Points round a loop, close enough for a fit to follow it and to find its corners. */
export function samplesOf({ segments, samples }: Curve): Point[] {
  if (samples) return samples;
  const isGentle = (segment: Segment): boolean => !isLine(segment) && chordCount(segment) === 1;
  if (segments.length >= 32 && segments.every(isGentle)) return segments.map(startOf).map(plain);
  const step = lengthOf(segments) / 200;
  const countOf = (segment: Segment): number => {
    const byLength = Math.ceil(distance(startOf(segment), endOf(segment)) / step);
    return isLine(segment) ? byLength : Math.max(byLength, 4 * chordCount(segment));
  };
  return flatten(segments, countOf).slice(0, -1).map(plain);
}
