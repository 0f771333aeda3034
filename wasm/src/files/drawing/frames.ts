import { findContacts } from "./contacts.ts";
import type { Curve, Drawing } from "./drawing.ts";
import { areaOf, boxOf } from "./plane.ts";
import { flatten, isLine } from "./segments.ts";

/** The long and short sides of ISO's A0 to A4 and of ANSI's A to E, in millimetres. */
const papers = [
  [1189, 841],
  [841, 594],
  [594, 420],
  [420, 297],
  [297, 210],
  [279, 216],
  [432, 279],
  [559, 432],
  [864, 559],
  [1118, 864],
];

/** With room for margins of 40 mm in all, and in millimetres or inches. */
function isPaperSized(width: number, height: number): boolean {
  const sides = [Math.max(width, height), Math.min(width, height)];
  const fits = (paper: number[], unit: number): boolean =>
    paper.every((side, i) => side + 1 >= unit * sides[i] && side - 41 <= unit * sides[i]);
  return papers.some((paper) => fits(paper, 1) || fits(paper, 25.4));
}

/**
 * On a sheet with lettering, a rectangle round everything is a frame if it has the size of paper,
 * or if a title block lies against it. It goes, with all that touches it, and so does the next.
 */
export function withoutFrames(
  curves: Curve[],
  tolerance: number,
  drawing: Drawing,
  most = 3,
): Curve[] {
  const box = boxOf(curves.flatMap(({ segments }) => flatten(segments)));
  const [width, height] = [box[2] - box[0], box[3] - box[1]];
  const fillsBox = ({ closed, segments }: Curve): boolean =>
    closed &&
    segments.every(isLine) &&
    Math.abs(areaOf(flatten(segments))) > 0.9999 * width * height;
  const frame = curves.find(fillsBox);
  if (!frame || curves.length === 1 || most === 0) return curves;
  const { touching } = findContacts(curves, tolerance);
  const attached = new Set([frame]);
  for (const curve of attached) for (const other of touching.get(curve) ?? []) attached.add(other);
  const rest = curves.filter((curve) => !attached.has(curve));
  if (!rest.some(({ closed }) => closed)) return curves;
  const hasTitleBlock = [...attached].some(
    (curve) => curve.closed && !fillsBox(curve) && curve.segments.every(isLine),
  );
  if (!hasTitleBlock && !isPaperSized(width, height)) {
    drawing.note("Read as a body with holes, though it may be the sheet's frame", frame.name);
    return curves;
  }
  for (const { name } of attached) {
    drawing.guess(
      "layers",
      "Left out as the sheet's frame and title block, unless `layers` (--layers) is given",
      name,
    );
  }
  return withoutFrames(rest, tolerance, drawing, most - 1);
}
