import { axisBottom, axisLeft } from "d3-axis";
import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from "d3-scale";
import type { Selection } from "d3-selection";
import { powerOfTen } from "../format.ts";
import type { Range } from "../numbers.ts";
import type { Axis } from "./chart.ts";

export type Scale = ScaleContinuousNumeric<number, number>;
export type Group = Selection<SVGGElement, unknown, null, undefined>;
export type Tick = NonNullable<Axis["ticks"]>[number];

export interface Size {
  width: number;
  height: number;
}

/** A rectangle in a drawing's pixels. */
export interface Box extends Size {
  left: number;
  top: number;
}

/** Generous for an 11px font, so that labels can be placed without laying them out. */
export const textWidth = (text: string): number =>
  6.4 * text.length + 1.4 * (text.match(/[A-Z+]/g)?.length ?? 0);

export function scaleOf({ scale, domain }: Axis, pixels: Range): Scale {
  return (scale === "log" ? scaleLog() : scaleLinear()).domain(domain).range(pixels);
}

function multiples([from, to]: Range, step: number): number[] {
  const first = Math.ceil(from / step - 1e-9);
  const length = Math.floor(to / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => (first + i) * step + 0);
}

function quarterTurns(count: number): string {
  const [top, bottom] = count % 2 === 0 ? [count / 2, ""] : [count, "/2"];
  const size = Math.abs(top) === 1 ? "" : Math.abs(top);
  return count === 0 ? "0" : `${top < 0 ? "−" : ""}${size}π${bottom}`;
}

/** About `count` ticks at round values. */
export function ticksOf({ domain, scale, ticks }: Axis, count: number): Tick[] {
  if (ticks) return ticks;
  const span = domain[1] - domain[0];
  if (scale === "log") {
    const decades: Range = [Math.log10(domain[0]), Math.log10(domain[1])];
    const exponents = multiples(decades, Math.ceil((decades[1] - decades[0]) / (count + 1)));
    return exponents.map((exponent) => ({ at: 10 ** exponent, label: powerOfTen(exponent) }));
  }
  if (scale === "radians" && span > 4) {
    const label = (at: number): string => quarterTurns(Math.round(at / (Math.PI / 2)));
    return multiples(domain, Math.PI / 2).map((at) => ({ at, label: label(at) }));
  }
  if (scale === "degrees" && span > 170) {
    return multiples(domain, span / count > 55 ? 90 : 45).map((at) => ({
      at,
      label: String(at).replace("-", "−"),
    }));
  }
  const linear = scaleLinear().domain(domain);
  const largest = Math.max(-domain[0], domain[1]);
  const format = linear.tickFormat(count, largest < 1e-3 || largest >= 1e6 ? "~e" : "f");
  const values = linear.ticks(scale === "integer" ? Math.min(count, span) : count);
  return values.map((at) => ({ at, label: at === 0 ? "0" : format(at) }));
}

/** As many ticks as have room for their labels along `width`. */
function horizontalTicks(axis: Axis, width: number): Tick[] {
  const trial = ticksOf(axis, width / 70);
  const widest = Math.max(0, ...trial.map(({ label }) => textWidth(label)));
  return widest < 40 ? trial : ticksOf(axis, Math.max(1, width / (1.6 * widest + 20)));
}

/** Draws the grid and two labelled axes inside `outer`, and returns the box that they enclose. */
export function drawAxes(parent: Group, axes: { x: Axis; y: Axis }, outer: Box) {
  const height = Math.max(10, outer.height - 36);
  const yTicks = ticksOf(axes.y, Math.max(2, height / 42));
  const margin = 24 + Math.max(32, ...yTicks.map(({ label }) => textWidth(label)));
  const width = Math.max(10, outer.width - margin);
  const box = { left: outer.left + margin, top: outer.top, width, height };
  const x = scaleOf(axes.x, [0, width]);
  const y = scaleOf(axes.y, [height, 0]);

  const frame = parent.append("g").attr("transform", `translate(${box.left},${box.top})`);
  const sides = [
    { axis: axisLeft<number>(y).tickSize(-width), ticks: yTicks, top: 0 },
    { axis: axisBottom<number>(x).tickSize(4), ticks: horizontalTicks(axes.x, width), top: height },
  ];
  for (const { axis, ticks, top } of sides) {
    axis.tickValues(ticks.map(({ at }) => at)).tickFormat((_, i) => ticks[i].label);
    frame
      .append("g")
      .attr("class", top === 0 ? "axis grid" : "axis")
      .attr("transform", `translate(0,${top})`)
      .call(axis.tickSizeOuter(0).tickPadding(5))
      .attr("font-family", null);
  }
  addText(frame, "axis-label middle", width / 2, height + 32, axes.x.label);
  addText(frame, "axis-label middle", -height / 2, 12 - margin, axes.y.label).attr(
    "transform",
    "rotate(-90)",
  );
  return { box, x, y };
}

export function addText(parent: Group, classes: string, x: number, y: number, text: string) {
  return parent.append("text").attr("class", classes).attr("x", x).attr("y", y).text(text);
}
