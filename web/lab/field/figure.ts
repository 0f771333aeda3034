import { axisRight } from "d3-axis";
import { rounded } from "../format.ts";
import { spaced, twoPi } from "../numbers.ts";
import { addText, drawAxes, type Size, scaleOf } from "../plot/axes.ts";
import type { Table } from "../plot/chart.ts";
import { blank } from "../plot/draw.ts";
import { drawNote } from "../plot/marks.ts";
import type { Outline } from "../scene/outline.ts";
import type { Colouring } from "./colours.ts";
import { allCells, type Layer } from "./layer.ts";
import { toPlane, type Viewport } from "./viewport.ts";

/** Room round the picture for the axes and the colour bar. */
export const figureSize = ({ width, height }: Size): Size => ({
  width: width + 150,
  height: height + 66,
});

export interface Figure {
  view: Viewport;
  canvas: HTMLCanvasElement;
  /** What is drawn over the picture. */
  overlay: SVGSVGElement;
  colouring?: Colouring;
  note: string;
}

/** The picture as a figure for print, with axes and a colour bar. */
export function drawFigure(
  svg: SVGSVGElement,
  { view, canvas, overlay, colouring, note }: Figure,
): void {
  const size = figureSize(view);
  const root = blank(svg, size);
  const [[left, top], [right, bottom]] = [
    toPlane(view, [0, 0]),
    toPlane(view, [view.width, view.height]),
  ];
  const axes = {
    x: { label: "x", domain: [left, right] as const },
    y: { label: "y", domain: [bottom, top] as const },
  };
  const outer = { left: 0, top: 10, width: 0, height: view.height + 36 };
  // The margin depends on the tick labels, so a first drawing finds it.
  const margin = drawAxes(root.append("g").remove(), axes, outer).box.left;
  const { box } = drawAxes(root, axes, { ...outer, width: margin + view.width });
  const picture = root
    .append("svg")
    .attr("x", box.left)
    .attr("y", box.top)
    .attr("width", box.width)
    .attr("height", box.height);
  picture
    .append("image")
    .attr("width", box.width)
    .attr("height", box.height)
    .attr("href", canvas.toDataURL());
  const copy = picture.append("g").attr("class", overlay.getAttribute("class")).node();
  copy?.append(...[...overlay.children].map((node) => node.cloneNode(true)));
  drawNote(root, note, size.width, size.height);
  if (!colouring) return;

  const bar = root
    .append("g")
    .attr("transform", `translate(${box.left + box.width + 22},${box.top})`);
  const steps = 256;
  for (const [i, fraction] of spaced([1, 0], steps).entries()) {
    const y = (i * box.height) / steps;
    bar
      .append("rect")
      .attr("x", -12)
      .attr("y", y)
      .attr("width", 12)
      .attr("height", box.height - y)
      .attr("fill", colouring.colourAt(fraction));
  }
  bar
    .append("g")
    .attr("class", "axis")
    .call(axisRight(scaleOf({ label: "", domain: colouring.domain }, [box.height, 0])).ticks(5))
    .attr("font-family", null);
  addText(bar, "axis-label middle", -box.height / 2, 46, colouring.label).attr(
    "transform",
    "rotate(-90)",
  );
}

/** With several obstacles, a column numbers them from 1. */
export function outlineTable(outlines: readonly (Outline | undefined)[]): Table {
  const rows = outlines.flatMap((outline, i) => {
    if (!outline) return [];
    const even = outline.straight ? [] : spaced([0, twoPi], 1025);
    const t = [...new Set([...Array.from(outline.knots), ...even])].sort((a, b) => a - b);
    return t.map((at) => [i + 1, at, ...outline.at(at)]);
  });
  const [obstacle, t, x, y] = [0, 1, 2, 3].map((column) => rows.map((row) => row[column]));
  return { ...(outlines.length > 1 && { obstacle }), t, x, y };
}

/**
 * The layer's values, which are 0 inside opaque obstacles. A mean comes with the standard deviation
 * of its Gaussian, and from `edges` wherever that has the cell's centre.
 */
export function layerTable(layer: Layer, edges?: Layer): Table {
  const cells = allCells(layer.re.length);
  const points = layer.pointsOf(cells);
  const value = (from: Layer, all: Float32Array, at: number): number =>
    from.inside[at] ? 0 : rounded(all[at], 5);
  const { re, im, cell, columns } = layer;
  if (im) {
    const values = (all: Float32Array): number[] =>
      Array.from(cells, (at) => value(layer, all, at));
    return { ...points, re: values(re), im: values(im) };
  }
  const middle = (index: number): number => index * cell + (cell - 1) / 2;
  const origins = Array.from(cells, (at): [Layer, number] => {
    const column = middle(at % columns);
    const fine = middle(Math.floor(at / columns)) * (edges?.columns ?? 0) + column;
    return edges && column < edges.columns && edges.re[fine] >= 0 ? [edges, fine] : [layer, at];
  });
  return {
    ...points,
    rms: origins.map(([from, at]) => value(from, from.re, at)),
    averaged_over: origins.map(([from]) => rounded(from.mean / layer.subject.view.scale, 3)),
  };
}
