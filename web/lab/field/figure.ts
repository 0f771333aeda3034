import { axisRight } from "d3-axis";
import type { FourierCurve } from "../../../wasm/src/index.ts";
import { rounded } from "../format.ts";
import { spaced, twoPi } from "../numbers.ts";
import { addText, drawAxes, type Size, scaleOf } from "../plot/axes.ts";
import type { Table } from "../plot/chart.ts";
import { blank } from "../plot/draw.ts";
import { drawNote } from "../plot/marks.ts";
import type { Colouring } from "./colours.ts";
import type { Layer } from "./layer.ts";
import { pointAt } from "./outline.ts";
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

export function outlineTable(curve: FourierCurve): Table {
  const t = spaced([0, twoPi], 1025);
  return { t, x: t.map((at) => pointAt(curve, at)[0]), y: t.map((at) => pointAt(curve, at)[1]) };
}

/** The layer's values, which are 0 inside the obstacle. */
export function layerTable(layer: Layer): Table {
  const points = layer.pointsOf({ column: 0, row: 0, columns: layer.columns, rows: layer.rows });
  const values = (all: Float32Array): number[] =>
    Array.from(all, (value, i) => (layer.inside[i] ? 0 : rounded(value, 5)));
  return layer.mean
    ? { ...points, rms: values(layer.re) }
    : { ...points, re: values(layer.re), im: values(layer.im) };
}
