import type { Drawing, Fill } from "../drawing/drawing.ts";
import { boxOf, distance } from "../drawing/plane.ts";
import { endOf, line, type Segment, startOf } from "../drawing/segments.ts";

/** What the messages and `layers` call a feature. */
export interface Feature {
  name: string;
  layers: string[];
}

/** A polygon's outer ring bounds it, and the others are holes, whichever way they run. */
export function addPolygon(rings: Segment[][], feature: Feature, drawing: Drawing): void {
  const fill: Fill = { rule: "evenodd" };
  for (const segments of rings.filter((ring) => ring.length > 0)) {
    const [start, end] = [startOf(segments[0]), endOf(segments[segments.length - 1])];
    const isOpen = distance(start, end) > 0;
    if (isOpen) drawing.note("A ring that did not return to its start was closed", feature.name);
    drawing.add({
      ...feature,
      segments: isOpen ? [...segments, line(end, start)] : segments,
      closed: true,
      fill,
    });
  }
}

export const noLengthNote = "Left out, being points or empty";

/** Degrees are no lengths. Unless the file says so, they show as a small patch far from (0, 0). */
export function noteDegrees(isDeclared: boolean, drawing: Drawing): void {
  const points = drawing.curves.flatMap(({ segments }) => segments.map(startOf));
  const [xMin, yMin, xMax, yMax] = boxOf(points);
  const isOnGlobe = Math.max(-xMin, xMax) <= 180 && Math.max(-yMin, yMax) <= 90;
  const isPatch = Math.hypot(xMax - xMin, yMax - yMin) < Math.hypot(xMin, yMin) / 25;
  if (points.length === 0 || !isOnGlobe || !(isDeclared || isPatch)) return;
  drawing.note(
    "The coordinates look like longitudes and latitudes, and were taken as plane x and y, which stretches shapes from west to east. For true lengths, export them in a projection such as UTM.",
  );
}
