import type { Drawing } from "../drawing/drawing.ts";
import { leftOf, radians, scaled } from "../drawing/plane.ts";
import { arcSegment, line, type Segment } from "../drawing/segments.ts";
import {
  bulged,
  frameOf,
  fromControls,
  placed,
  type Shape,
  sweepOf,
  verticesIn,
} from "./entities.ts";
import { DxfRecord } from "./records.ts";

/** The runs of groups that each start with `first`, up to the group `end`, as records of their own. */
function partsOf(record: DxfRecord, first: number, end?: number): DxfRecord[] {
  const parts: DxfRecord[] = [];
  for (const [i, code] of record.codes.entries()) {
    if (code === end) break;
    if (code === first) parts.push(new DxfRecord(record.type, record.line + 2 * i));
    parts.at(-1)?.codes.push(code);
    parts.at(-1)?.values.push(record.values[i]);
  }
  return parts;
}

function edgeOf(edge: DxfRecord, drawing: Drawing): Segment[] {
  const kind = edge.number(72);
  if (kind === 1) return [line(edge.point(10), edge.point(11))];
  if (kind === 4) {
    const [knots, weights] = [edge.numbers(40), edge.numbers(42)];
    return fromControls(
      edge,
      { degree: edge.number(94), controls: edge.points(10), knots, weights },
      drawing,
    );
  }
  const ratio = kind === 2 ? 1 : edge.number(40);
  const u = kind === 2 ? scaled([1, 0], edge.number(40)) : edge.point(11);
  // A clockwise edge measures its angles clockwise. Those of an ellipse are bearings from its centre.
  const v = scaled(leftOf(u), edge.number(73, 1) ? ratio : -ratio);
  const angles = [50, 51].map((code) => radians(edge.number(code)));
  const [start, end] = angles.map((angle) => Math.atan2(Math.sin(angle) / ratio, Math.cos(angle)));
  const isWhole = sweepOf(angles[0], angles[1]) === 2 * Math.PI;
  return [
    arcSegment({
      centre: edge.point(10),
      u,
      v,
      start,
      sweep: isWhole ? 2 * Math.PI : sweepOf(start, end),
    }),
  ];
}

/** The boundaries of a HATCH: closed polylines, or loose edges that are yet to be joined. */
export function boundariesOf(hatch: DxfRecord, drawing: Drawing): Shape[] {
  const shapes = partsOf(hatch, 92, 75).flatMap((path) => {
    if (path.number(92) & 2) return [bulged(...verticesIn(path), true)];
    return partsOf(path, 72).map((edge) => ({ segments: edgeOf(edge, drawing), closed: false }));
  });
  const frame = frameOf(hatch);
  return shapes.map((shape) => placed(shape, frame));
}
