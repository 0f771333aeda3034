import type { Aside, Drawing, Fill } from "../drawing/drawing.ts";
import { areaOf, type Box, boxOf, distance, type Matrix, sizeOf } from "../drawing/plane.ts";
import {
  endOf,
  flatten,
  isLine,
  line,
  type Segment,
  startOf,
  transformed,
} from "../drawing/segments.ts";
import type { Subpath } from "./shapes.ts";
import { isWhite, paints, type Style } from "./styles.ts";

/** A shape as the document places and paints it. */
export interface Painted {
  tag: string;
  name: string;
  matrix: Matrix;
  style: Style;
  layers: string[];
  aside?: Aside;
}

/** Rounded relative steps miss the start by a little. That gap is left for `tidy` to close. */
function closing(segments: Segment[]): Segment[] {
  const [start, end] = [startOf(segments[0]), endOf(segments[segments.length - 1])];
  const isRounding = distance(start, end) < 2e-4 * sizeOf(flatten(segments));
  return isRounding ? segments : [...segments, line(end, start)];
}

function coversPage(segments: Segment[], page: Box): boolean {
  if (segments.length > 5 || !segments.every(isLine)) return false;
  const points = flatten(segments);
  const [width, height] = [page[2] - page[0], page[3] - page[1]];
  const reaches = boxOf(points).every(
    (value, i) => (i < 2 ? value - page[i] : page[i] - value) <= width / 500,
  );
  return reaches && Math.abs(areaOf(points)) > 0.99 * width * height;
}

export function addShape(subpaths: Subpath[], painted: Painted, page: Box, drawing: Drawing): void {
  const { tag, name, style, matrix, layers } = painted;
  const [isFilled, isStroked] = [paints(style, "fill"), paints(style, "stroke")];
  const rule = style["fill-rule"] === "evenodd" ? "evenodd" : "nonzero";
  const fill: Fill | undefined = isFilled ? { rule, erases: isWhite(style) } : undefined;
  // A line that is black inside only because nobody said otherwise is meant as a line.
  const fillCloses = isFilled && (style.fill !== undefined || (!isStroked && tag !== "polyline"));
  let { aside } = painted;
  if (/hidden|collapse/.test(style.visibility ?? "")) aside ??= { reason: "Hidden, and left out" };
  if (!isFilled && !isStroked)
    aside ??= { reason: "Left out, having no fill and no stroke", isGuess: true };
  if (subpaths.length === 0) drawing.note("Left out, because they have no length", name);

  for (const subpath of subpaths) {
    const own = subpath.segments.map((segment) => transformed(segment, matrix));
    const points = flatten(own);
    const isFlat =
      points.length < 4 &&
      Math.abs(areaOf(points)) <= 1e-12 * sizeOf(points) ** 2 &&
      own.every(isLine);
    const closed = !isFlat && (subpath.closed || fillCloses);
    const segments = closed ? closing(own) : own;
    if (!subpath.closed && segments !== own && !aside)
      drawing.note("Closed by a straight side, as their fill is", name);
    const isPaper = closed && subpaths.length === 1 && coversPage(segments, page);
    const paper = isPaper
      ? { reason: "Left out as the page's background or frame", isGuess: true }
      : undefined;
    drawing.add({ segments, closed, name, layers, fill, aside: aside ?? paper });
  }
}
