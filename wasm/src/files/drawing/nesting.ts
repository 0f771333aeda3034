import { show } from "../../validation/messages.ts";
import { indexOf, windingOf } from "./chords.ts";
import type { Contacts } from "./contacts.ts";
import type { Curve, Drawing, Fill } from "./drawing.ts";
import { areaOf, type Box, boxOf, sizeOf } from "./plane.ts";
import { chordCount, flatten, pointAt } from "./segments.ts";

interface Loop {
  curve: Curve;
  area: number;
  box: Box;
  winding: ReturnType<typeof windingOf>;
}

const paints = ({ rule }: Fill, winding: number): boolean =>
  rule === "nonzero" ? winding !== 0 : winding % 2 !== 0;

function loopOf(curve: Curve): Loop {
  const points = flatten(curve.segments, (segment) => 2 * chordCount(segment) - 1);
  // Chords cut inside an arc, so the box is widened.
  const margin = sizeOf(points) / 50;
  const box = boxOf(points).map((value, i) => (i < 2 ? value - margin : value + margin)) as Box;
  return { curve, area: areaOf(points), box, winding: windingOf(curve.segments) };
}

/** Loops that touch overlap, unless they bound one area and one of them lies within the other. */
function encloses(outer: Loop, { curve }: Loop, { touching }: Contacts): boolean {
  const { segments } = curve;
  if (!touching.get(curve)?.has(outer.curve)) return outer.winding(pointAt(segments[0], 0)) !== 0;
  if (!curve.fill || curve.fill !== outer.curve.fill) return false;
  return segments.every((segment) => outer.winding(pointAt(segment, 0.37)) !== 0);
}

/**
 * Sets `isHole` on each loop. Gives those that bound anything, each with the loop next round it.
 */
export function nest(
  curves: Curve[],
  contacts: Contacts,
  drawing: Drawing,
): Map<Curve, Curve | undefined> {
  const parents = new Map<Curve, Curve | undefined>();
  if (curves.length === 0) return parents;
  const loops = curves.map(loopOf).sort((a, b) => Math.abs(b.area) - Math.abs(a.area));
  const index = indexOf(loops.map(({ box }) => box));
  for (const [i, loop] of loops.entries()) {
    const { curve } = loop;
    const start = pointAt(curve.segments[0], 0);
    const larger = index.search(...start, ...start, (j) => j < i).sort((a, b) => a - b);
    const around = larger.map((j) => loops[j]).filter((outer) => encloses(outer, loop, contacts));
    drawing.step(around.length, 0);
    const parent = around.findLast((outer) => parents.has(outer.curve))?.curve;
    const isInBody = parent !== undefined && !parent.isHole;

    if (curve.fill) {
      const own = around.filter((outer) => outer.curve.fill === curve.fill);
      const sense = ({ area }: Loop): number => (area < 0 ? -1 : 1);
      const outside = own.reduce((sum, outer) => sum + sense(outer), 0);
      const isPainted = paints(curve.fill, outside + sense(loop));
      if (isPainted === paints(curve.fill, outside)) {
        drawing.note("Left out, because the same fill lies on both sides of them", curve.name);
        continue;
      }
      curve.isHole = curve.fill.erases ? isInBody : !isPainted;
      if (curve.isHole && isPainted) drawing.note("Read as holes, being white", curve.name);
    } else {
      curve.isHole ??= isInBody;
    }
    if (isInBody && !curve.isHole) {
      drawing.note("Inside another body, so that only a penetrable one shows them", curve.name);
    } else if (isInBody && !curve.fill && `${parent.layers}` !== `${curve.layers}`) {
      const layer = parent.layers.length > 0 ? ` on ${show(parent.layers.at(-1))}` : "";
      drawing.guess(
        "layers",
        `If ${parent.name}${layer} is only a frame or the edge of a domain, choose \`layers\` (--layers). Read as holes in it`,
        curve.layers.length > 0 ? show(curve.layers.at(-1)) : curve.name,
      );
    }
    parents.set(curve, parent);
  }
  return parents;
}
