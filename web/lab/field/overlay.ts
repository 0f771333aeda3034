/** What is drawn over the picture. */
import { nothing, svg } from "lit-html";
import { short } from "../format.ts";
import type { Run } from "../model/run.ts";
import { clamp, type Point, radians, roundBelow, twoPi } from "../numbers.ts";
import { textWidth } from "../plot/axes.ts";
import { diagonalOf, type Outline } from "../scene/outline.ts";
import { isOpaque, type Scene } from "../scene/scene.ts";
import { kindOf } from "../settings/material.ts";
import type { View } from "../view.ts";
import { pathThrough, trace, type Vertex } from "./outline.ts";
import { inView, toScreen, type Viewport } from "./viewport.ts";

const arrowLength = 58;

/** The tail of an incident arrow, which points at the centre from near the edge. */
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

/** With an axis it is a dipole, and shows two poles. */
export function pointSource(view: Viewport, place: Point, axisDeg?: number): View {
  const at = toScreen(view, place);
  if (!inView(view, at)) return nothing;
  const poles =
    axisDeg === undefined
      ? svg`<circle class="source" r="4"/>`
      : svg`<circle class="source" cx="-3.5" r="2.5"/><circle class="source" cx="3.5" r="2.5"/>`;
  return svg`<g transform="translate(${at.join()}) rotate(${-(axisDeg ?? 0)})"><circle class="halo" r="10"/>
    <circle class="source-ring" r="8"/>${poles}</g>`;
}

export function receiver(view: Viewport, place: Point, label: string): View {
  const at = toScreen(view, place);
  if (!inView(view, at)) return nothing;
  const width = textWidth(label) + 6;
  const left = clamp(-width / 2, 2 - at[0], view.width - at[0] - width - 2);
  const top = at[1] < 34 ? 13 : -31;
  return svg`<g transform="translate(${at.join()})"><path class="receiver" d="M0,-8l8,8l-8,8l-8,-8z"/>
    <rect class="plate" x=${left} y=${top} width=${width} height="18" rx="5"/>
    <text class="middle" x=${left + width / 2} y=${top + 13}>${label}</text></g>`;
}

export function groundOf({ ground }: Scene, view: Viewport): View {
  const top = ground ? Math.max(-2, toScreen(view, [0, ground.y])[1]) : view.height;
  if (!ground || top >= view.height) return nothing;
  const named = top < view.height - 22 && view.width > 480;
  return svg`<path class="ground" d="M-2,${top}H${view.width + 2}V${view.height + 2}H-2z"/>
    ${named ? svg`<text class="middle quiet" x=${view.width / 2} y=${top + 17}>${ground.material} ground</text>` : nothing}`;
}

/** A bar of a round length, with the wavelength beside it. */
export function scaleBar(view: Viewport, wavelength: number, unit: string): View {
  const length = roundBelow(Math.min(110, view.width / 6) / view.scale);
  const pixels = length * view.scale;
  const [name, wave] = [`${short(length)}${unit}`, `λ = ${short(wavelength)}${unit}`];
  const width = Math.max(pixels, textWidth(name));
  return svg`<g transform="translate(8,${view.height - 40})">
    <rect class="plate" width=${width + textWidth(wave) + 22} height="32" rx="6"/>
    <path class="scale" d="M${8 + (width - pixels) / 2},20v5h${pixels}v-5"/>
    <text class="middle" x=${8 + width / 2} y="17">${name}</text>
    <text x=${width + 18} y="20">${wave}</text></g>`;
}

export const pathOf = (outline: Outline, vertices: readonly Vertex[]): string =>
  `${pathThrough(vertices)}${outline.closed ? "z" : ""}`;

/** Whether the run has one solid obstacle, whose lit and shadow sides are then worth telling. */
const hasSides = ({ scene, wall }: Run): boolean =>
  scene.obstacles.length === 1 && wall.closed && isOpaque(scene.obstacles[0]);

/** The obstacles, the largest first so that what lies in them shows. */
export function bodies(run: Run, traces: readonly (Vertex[] | undefined)[]): View {
  return run.outlines
    .flatMap((outline, i) => (outline ? { outline, i } : []))
    .sort((a, b) => diagonalOf(b.outline.bounds) - diagonalOf(a.outline.bounds))
    .map(({ outline, i }) => {
      const form = outline.closed ? (hasSides(run) ? "lit" : "") : "screen";
      return svg`<path class="body ${kindOf(run.scene.obstacles[i].material)} ${form}" d=${pathOf(outline, traces[i] ?? [])}/>`;
    });
}

/** The words "lit" and "shadow" inside the obstacle, where it is large enough to hold them. */
function regionNames(
  { wall: { shadows, corners }, geometry }: Run,
  outline: Outline,
  view: Viewport,
): View {
  const { bounds } = outline;
  const smallest = Math.min(bounds.xMax - bounds.xMin, bounds.yMax - bounds.yMin) * view.scale;
  if (shadows.length !== 1 || corners.length > 0 || smallest < 120) return nothing;
  const [from, to] = shadows[0];
  const middles = { shadow: (from + to) / 2, lit: (from + to + twoPi) / 2 };
  const labels = Object.entries(middles).map(([name, t]) => {
    const [here, next] = [t, t + 1e-4].map((at) => toScreen(view, outline.at(at)));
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

/** The shadow side of a lone obstacle, and the boundaries between it and the lit side. */
export function sides(run: Run, view: Viewport): View {
  const [outline] = run.outlines;
  if (!outline || !hasSides(run)) return nothing;
  const shadows = run.wall.shadows.map((arc) => pathThrough(trace(outline, view, arc)));
  const edges = run.wall.edges.map(({ name, x, y, normalX, normalY }) => {
    const [left, top] = toScreen(view, [x, y]);
    if (!inView(view, [left, top])) return nothing;
    return svg`<circle class="edge" cx=${left} cy=${top} r="3"/>
      <text class="middle" x=${left - 14 * normalX} y=${top + 14 * normalY + 4}>${name}</text>`;
  });
  return svg`<path class="dark-side" d=${shadows.join("")}/>${edges}${regionNames(run, outline, view)}`;
}

/** The ends of every interval, with the chosen one drawn out. */
export function intervalMarks({ solution, outlines }: Run, chosen: number, view: Viewport): View {
  const ends = solution.intervals.flatMap(({ from, to, obstacle = 0 }) => {
    const outline = outlines[obstacle];
    return outline ? [from, to].map((t) => toScreen(view, outline.at(t))) : [];
  });
  const dots = ends.filter((at) => inView(view, at)).map((at) => `M${at.join()}h0.01`);
  const interval = solution.intervals[chosen];
  const outline = interval && outlines[interval.obstacle ?? 0];
  const arc = outline ? pathThrough(trace(outline, view, [interval.from, interval.to])) : "";
  return svg`<path class="chosen" d=${arc}/><path class="junctions" d=${dots.join("")}/>`;
}

/** An outline that has no solution yet, or that is to blame for a refusal. */
export const draft = (outline: Outline, view: Viewport, blamed: boolean): View =>
  svg`<path class="draft ${blamed ? "blamed" : ""} ${outline.closed ? "closed" : ""}" d=${pathOf(outline, trace(outline, view))}/>`;

/** The place that a refusal names. */
export function culprit(view: Viewport, place: Point): View {
  const at = toScreen(view, place);
  return inView(view, at) ? svg`<circle class="culprit" cx=${at[0]} cy=${at[1]} r="15"/>` : nothing;
}
