import { type Drawing, requireFewSegments } from "../drawing/drawing.ts";
import {
  anticlockwise,
  distance,
  leftOf,
  type Matrix,
  type Point,
  radians,
  scaled,
  sizeOf,
} from "../drawing/plane.ts";
import {
  arcSegment,
  bowed,
  ellipse,
  endOf,
  line,
  lines,
  type Segment,
  startOf,
  transformed,
} from "../drawing/segments.ts";
import {
  approximatedNote,
  highestDegree,
  interpolate,
  type Spline,
  splineSegments,
  uniformSpline,
} from "../drawing/splines.ts";
import type { DxfRecord } from "./records.ts";

export interface Shape {
  segments: Segment[];
  closed: boolean;
}

/** +1 or −1 for an entity that faces along z, and 0 for one that is tilted. */
export function facingOf(entity: DxfRecord): number {
  const z = entity.number(230, 1);
  return Math.hypot(...entity.point(210, 0)) <= 1e-6 * Math.abs(z) ? Math.sign(z) || 1 : 0;
}

/** From an entity's own frame, in which a mirrored one, facing −z, has its x reversed. */
export const frameOf = (entity: DxfRecord): Matrix => [
  facingOf(entity) < 0 ? -1 : 1,
  0,
  0,
  1,
  0,
  0,
];

export function placed({ segments, closed }: Shape, matrix: Matrix): Shape {
  return { segments: segments.map((segment) => transformed(segment, matrix)), closed };
}

/** A bulge is the tangent of a quarter of the sweep to the next vertex. */
export function bulged(vertices: Point[], bulges: number[], closed: boolean): Shape {
  requireFewSegments(vertices.length - 1);
  const sides = lines(vertices, closed).map(({ points: [from, to] }, i) =>
    distance(from, to) > 0 ? bowed(from, to, 4 * Math.atan(bulges[i] ?? 0)) : line(from, to),
  );
  // Two vertices, closed with no bulge, are one line.
  const isLine = closed && vertices.length === 2 && sides.every(({ arc }) => !arc);
  return isLine ? { segments: sides.slice(0, 1), closed: false } : { segments: sides, closed };
}

/** The groups give x, y and perhaps a bulge for each vertex in turn. */
export function verticesIn(entity: DxfRecord): [vertices: Point[], bulges: number[]] {
  const bulges: number[] = [];
  let vertex = -1;
  for (const [i, code] of entity.codes.entries()) {
    if (code === 10) vertex++;
    if (code === 42) bulges[vertex] = entity.numberAt(i);
  }
  return [entity.points(10), bulges];
}

function lightPolyline(entity: DxfRecord): Shape {
  const [vertices, bulges] = verticesIn(entity);
  const count = entity.number(90, vertices.length);
  if (count !== vertices.length)
    throw entity.damaged(`has ${vertices.length} of its ${count} vertices`);
  return bulged(vertices, bulges, entity.hasFlag(1));
}

function polyline(entity: DxfRecord): Shape {
  // The frame of a splined polyline is stored beside the vertices that are drawn.
  const drawn = entity.members.filter((vertex) => !vertex.hasFlag(16));
  const bulges = drawn.map((vertex) => vertex.number(42, 0));
  return bulged(
    drawn.map((vertex) => vertex.point(10)),
    bulges,
    entity.hasFlag(1),
  );
}

/** Angles such as 6.283185 are rounded, so a sweep that is nearly whole is a whole turn. */
export function sweepOf(start: number, end: number): number {
  const sweep = anticlockwise(end - start);
  const isWhole = Math.abs(end - start) > 6 && Math.abs(Math.abs(end - start) - 2 * Math.PI) < 1e-4;
  return isWhole ? 2 * Math.PI : sweep;
}

function ellipseOf(entity: DxfRecord): Shape {
  const [u, start] = [entity.point(11), entity.number(41, 0)];
  const v = scaled(leftOf(u), entity.number(40) * facingOf(entity));
  const sweep = sweepOf(start, entity.number(42, 2 * Math.PI));
  return {
    segments: [arcSegment({ centre: entity.point(10), u, v, start, sweep })],
    closed: sweep === 2 * Math.PI,
  };
}

/** Knots and weights may be empty. */
export function fromControls(
  entity: DxfRecord,
  given: Required<Spline>,
  drawing: Drawing,
): Segment[] {
  const { degree, controls, knots, weights } = given;
  requireFewSegments(controls.length / 4);
  if (
    !Number.isInteger(degree) ||
    degree < 1 ||
    degree > highestDegree ||
    controls.length <= degree
  ) {
    throw entity.damaged(`has the degree ${degree} and ${controls.length} control points`);
  }
  if (
    weights.length > 0 &&
    (weights.length !== controls.length || weights.some((weight) => weight <= 0))
  ) {
    throw entity.damaged("needs one positive weight for each control point");
  }
  const isSorted = knots.every((knot, i) => i === 0 || knot >= knots[i - 1]);
  if (knots.length > 0 && (knots.length !== controls.length + degree + 1 || !isSorted)) {
    throw entity.damaged(
      `has ${knots.length} knots, where ${controls.length + degree + 1} must ascend`,
    );
  }
  return splineSegments(
    knots.length > 0 ? given : { ...uniformSpline(controls, degree, entity.hasFlag(1)), weights },
    {
      spend: (steps) => drawing.step(0, steps),
      approximated: () => drawing.note(approximatedNote, entity.name),
    },
  );
}

function spline(entity: DxfRecord, drawing: Drawing): Shape {
  const controls = entity.points(10);
  if (controls.length > 0) {
    const [degree, knots, weights] = [entity.number(71, 3), entity.numbers(40), entity.numbers(41)];
    const segments = fromControls(entity, { degree, controls, knots, weights }, drawing);
    const gap =
      segments.length > 0
        ? distance(startOf(segments[0]), endOf(segments[segments.length - 1]))
        : 0;
    return { segments, closed: entity.hasFlag(1) && gap < 1e-4 * sizeOf(controls) };
  }
  const points = entity.points(11);
  requireFewSegments(points.length - 1);
  drawing.note("Given only by fit points, and drawn as cubic splines through them", entity.name);
  const closed = entity.hasFlag(1) && points.length > 2;
  const tangents = closed ? [] : [12, 13].map((code) => entity.point(code, 0));
  return { segments: interpolate(closed ? [...points, points[0]] : points, tangents), closed };
}

/** An entity's curve as seen from +z. Nothing for one that is no curve. */
export function shapeOf(entity: DxfRecord, drawing: Drawing): Shape | undefined {
  const framed = (shape: Shape): Shape => placed(shape, frameOf(entity));
  switch (entity.type) {
    case "LINE":
      return { segments: [line(entity.point(10), entity.point(11))], closed: false };
    case "CIRCLE":
    case "ARC": {
      const [start, end] =
        entity.type === "ARC" ? [50, 51].map((code) => radians(entity.number(code))) : [0, 0];
      const [radius, sweep] = [entity.number(40), sweepOf(start, end)];
      return framed({
        segments: [ellipse(entity.point(10), radius, radius, start, sweep)],
        closed: sweep === 2 * Math.PI,
      });
    }
    case "ELLIPSE":
      return ellipseOf(entity);
    case "LWPOLYLINE":
      return framed(lightPolyline(entity));
    case "POLYLINE":
      return entity.hasFlag(8) ? polyline(entity) : framed(polyline(entity));
    case "SPLINE":
      return spline(entity, drawing);
    case "SOLID":
    case "TRACE": {
      // The corners are stored in a zigzag, and a triangle may lack the last.
      const codes = entity.text(13) === undefined ? [10, 11, 12] : [10, 11, 13, 12];
      return framed({
        segments: lines(
          codes.map((code) => entity.point(code)),
          true,
        ),
        closed: true,
      });
    }
    default:
      return undefined;
  }
}
