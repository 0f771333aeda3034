import { select } from "d3-selection";
import { clamp, degrees, radians, wrap } from "../numbers.ts";
import {
  addText,
  type Box,
  drawAxes,
  type Group,
  type Scale,
  type Size,
  scaleOf,
  textWidth,
  ticksOf,
} from "./axes.ts";
import type { Chart } from "./chart.ts";
import { drawLegend, drawNote, drawSeries, type Projection } from "./marks.ts";

/** How a drawn chart lies in its SVG. */
export interface Drawing {
  box: Box;
  project: Projection;
  /** The x under a pixel. */
  xAt(left: number, top: number): number;
}

function drawAnnotations(parent: Group, chart: Chart, x: Scale, box: Box): void {
  const { width, height } = box;
  const inside = parent.append("g").attr("transform", `translate(${box.left},${box.top})`);
  const nameIfRoom = (
    classes: string,
    [from, to]: readonly number[],
    top: number,
    name: string,
    margin = 4,
  ) => {
    if (x(to) - x(from) < textWidth(name) + margin) return;
    addText(inside, `${classes} middle`, (x(from) + x(to)) / 2, top, name);
  };
  for (const { range, label, detail } of chart.regions ?? []) {
    const outline = `M${x(range[0])},0H${x(range[1])}V${height}H${x(range[0])}z`;
    inside.append("path").attr("class", "region").attr("d", outline);
    const full = `${label}: ${detail}`;
    const fits = detail !== undefined && x(range[1]) - x(range[0]) >= textWidth(full) + 24;
    nameIfRoom(fits ? "figure" : "annotation", range, -4, fits ? full : label, 24);
  }
  for (const { range, label } of chart.spans ?? []) {
    nameIfRoom("annotation", range, height - 5, label);
  }
  for (const { at, label, faint } of chart.rules ?? []) {
    const outline = faint ? `M${x(at)},${height}v-7` : `M${x(at)},0V${height}`;
    inside
      .append("path")
      .attr("class", faint ? "junction" : "rule")
      .attr("d", outline);
    if (!label) continue;
    addText(
      inside,
      "annotation middle",
      clamp(x(at), textWidth(label) / 2 - 2, width + 14 - textWidth(label) / 2),
      -4,
      label,
    );
  }
}

function drawCartesian(root: Group, chart: Chart, outer: Box): Drawing {
  const { box, x, y } = drawAxes(root, chart, outer);
  drawAnnotations(root, chart, x, box);
  // A nested SVG clips without needing an id.
  const clip = root.append("svg").attr("x", box.left).attr("y", box.top);
  const inside = clip.attr("width", box.width).attr("height", box.height).append("g");
  const lowest = chart.y.scale === "log" ? chart.y.domain[0] / 10 : Number.NEGATIVE_INFINITY;
  const local: Projection = (at, value) => [
    x(at),
    clamp(y(Math.max(value, lowest)), -box.height, 2 * box.height),
  ];
  for (const series of chart.series) drawSeries(inside, series, local);
  return {
    box,
    project(at, value) {
      const [left, top] = local(at, value);
      return [box.left + left, box.top + clamp(top, 0, box.height)];
    },
    xAt: (left) => x.invert(clamp(left - box.left, 0, box.width)),
  };
}

function drawPolar(root: Group, chart: Chart, box: Box): Drawing {
  const radius = Math.max(10, Math.min(box.width / 2 - 36, box.height / 2 - 26));
  const [left, top] = [box.left + box.width / 2, box.top + box.height / 2 - 8];
  const r = scaleOf(chart.y, [0, radius]).clamp(true);
  const place = (angle: number, distance: number): [number, number] => [
    left + distance * Math.cos(radians(angle)),
    top - distance * Math.sin(radians(angle)),
  ];
  const rings = ticksOf(chart.y, radius / 32).filter(({ at }) => r(at) > 0);
  for (const distance of new Set([...rings.map(({ at }) => r(at)), radius])) {
    root
      .append("circle")
      .attr("class", "ring")
      .attr("cx", left)
      .attr("cy", top)
      .attr("r", distance);
  }
  for (let angle = 0; angle < 360; angle += 45) {
    root
      .append("path")
      .attr("class", "ring")
      .attr("d", `M${left},${top}L${place(angle, radius)}`);
    const [x, y] = place(angle, radius + 9 + 9 * Math.abs(Math.cos(radians(angle))));
    addText(root, "tick-label middle", x, y + 4, `${angle}°`);
  }
  const project: Projection = (angle, value) => place(angle, r(value));
  for (const series of chart.series) drawSeries(root, series, project);
  for (const { at, label } of rings) addText(root, "tick-label", left + 3, top - r(at) + 11, label);
  addText(
    root,
    "axis-label middle",
    left,
    box.top + box.height - 3,
    `${chart.y.label} by direction`,
  );
  const [start] = chart.x.domain;
  const xAt = (x: number, y: number): number =>
    start + wrap(degrees(Math.atan2(top - y, x - left)) - start, 360);
  return { box, project, xAt };
}

/** Empties the SVG, sizes it and returns the group to draw in. */
export function blank(svg: SVGSVGElement, { width, height }: Size): Group {
  svg.replaceChildren();
  return select(svg)
    .attr("viewBox", `0 0 ${width} ${height}`)
    .append("g")
    .attr("aria-hidden", true);
}

export function drawChart(svg: SVGSVGElement, chart: Chart, size: Size): Drawing {
  const root = blank(svg, size);
  const top = (chart.regions ? 15 : 7) + drawLegend(root, chart, size.width);
  const note = drawNote(root, chart.note ?? "", size.width, size.height);
  const outer = { left: 0, top, width: size.width - 20, height: size.height - top - note };
  return (chart.polar ? drawPolar : drawCartesian)(root, chart, outer);
}
