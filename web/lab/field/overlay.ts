import { nothing, svg } from "lit-html";
import type { FourierCurve, Interval } from "../../../wasm/src/index.ts";
import type { View } from "../controls/widgets.ts";
import { short } from "../format.ts";
import type { Run } from "../model/run.ts";
import { radians, twoPi } from "../numbers.ts";
import { textWidth } from "../plot/axes.ts";
import { pathThrough, pointAt, trace, type Vertex } from "./outline.ts";
import { type Point, toScreen, type Viewport, wavelengthOf } from "./viewport.ts";

const arrowLength = 58;

export const inView = ({ width, height }: Viewport, [left, top]: Point): boolean =>
  left >= 0 && left <= width && top >= 0 && top <= height;

/** The tail of the incident arrow, which points at the centre from near the edge. */
export function arrowTail({ width, height }: Viewport, incidenceDeg: number): Point {
  const angle = radians(incidenceDeg);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const reach = 1 / Math.hypot(cos / (width / 2 - 26), sin / (height / 2 - 26));
  return [width / 2 - reach * cos, height / 2 + reach * sin];
}

export function incidentArrow(view: Viewport, incidenceDeg: number): View {
  const [left, top] = arrowTail(view, incidenceDeg);
  const length = Math.min(arrowLength, view.width / 9);
  const outline = `M0,0H${length}m-11,-8l11,8l-11,8`;
  return svg`<g transform="translate(${left},${top}) rotate(${-incidenceDeg % 360})">
    <path class="arrow-casing" d=${outline}/><path class="arrow" d=${outline}/></g>`;
}

/** A bar of a round length, with the wavelength beside it. */
export function scaleBar(view: Viewport, run: Run): View {
  const longest = Math.min(110, view.width / 6) / view.scale;
  const decade = 10 ** Math.floor(Math.log10(longest));
  const length = decade * ([5, 2].find((factor) => factor * decade <= longest) ?? 1);
  const pixels = length * view.scale;
  const wavelength = `λ = ${short(wavelengthOf(run))}`;
  const width = Math.max(pixels, textWidth(short(length)));
  return svg`<g transform="translate(8,${view.height - 40})">
    <rect class="plate" width=${width + textWidth(wavelength) + 22} height="32" rx="6"/>
    <path class="scale" d="M${8 + (width - pixels) / 2},20v5h${pixels}v-5"/>
    <text class="middle" x=${8 + width / 2} y="17">${short(length)}</text>
    <text x=${width + 18} y="20">${wavelength}</text></g>`;
}

/** The obstacle, with its lit and shadow sides and the boundaries between them. */
export function obstacle({ geometry }: Run, view: Viewport, outline: readonly Vertex[]): View {
  const path = `${pathThrough(outline)}z`;
  const shadows = geometry.shadows.map((arc) => pathThrough(trace(geometry.curve, arc, view)));
  const edges = geometry.edges.map(({ name, x, y, normalX, normalY }) => {
    const [left, top] = toScreen(view, [x, y]);
    if (!inView(view, [left, top])) return nothing;
    return svg`<circle class="edge" cx=${left} cy=${top} r="3"/>
      <text class="middle" x=${left - 14 * normalX} y=${top + 14 * normalY + 4}>${name}</text>`;
  });
  return svg`<path class="body" d=${path}/><path class="dark-side" d=${shadows.join("")}/>${edges}`;
}

/** The words "lit" and "shadow" inside the obstacle, where it is large enough to hold them. */
export function regionNames({ geometry }: Run, view: Viewport): View {
  const { shadows, curve, bounds } = geometry;
  const smallest = Math.min(bounds.xMax - bounds.xMin, bounds.yMax - bounds.yMin) * view.scale;
  if (shadows.length !== 1 || smallest < 120) return nothing;
  const [from, to] = shadows[0];
  const middles = { shadow: (from + to) / 2, lit: (from + to + twoPi) / 2 };
  const labels = Object.entries(middles).map(([name, t]) => {
    const [here, next] = [t, t + 1e-4].map((at) => toScreen(view, pointAt(curve, at)));
    const along = Math.atan2(next[1] - here[1], next[0] - here[0]);
    const inward = along + (geometry.anticlockwise ? -0.5 : 0.5) * Math.PI;
    const left = here[0] + (textWidth(name) / 2 + 12) * Math.cos(inward);
    return { name, left, top: here[1] + 16 * Math.sin(inward) + 4 };
  });
  const [a, b] = labels;
  if (Math.abs(a.left - b.left) < 50 && Math.abs(a.top - b.top) < 20) return nothing;
  return labels
    .filter(({ left, top }) => inView(view, [left, top]))
    .map(({ name, left, top }) => svg`<text class="middle" x=${left} y=${top}>${name}</text>`);
}

/** The ends of every interval, with the chosen one drawn out. */
export function intervalMarks(
  curve: FourierCurve,
  intervals: readonly Interval[],
  chosen: number,
  view: Viewport,
): View {
  const ends = intervals
    .flatMap(({ from, to }) => [from, to])
    .map((t) => toScreen(view, pointAt(curve, t)));
  const dots = ends.filter((at) => inView(view, at)).map((at) => `M${at.join()}h0.01`);
  const interval = intervals[chosen];
  const arc = interval ? pathThrough(trace(curve, [interval.from, interval.to], view)) : "";
  return svg`<path class="chosen" d=${arc}/><path class="junctions" d=${dots.join("")}/>`;
}

/** The outline that the reader is pulling, ahead of its solution. */
export const draft = (curve: FourierCurve, view: Viewport): View =>
  svg`<path class="draft" d="${pathThrough(trace(curve, [0, twoPi], view))}z"/>`;
