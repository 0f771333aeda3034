import { range } from "d3-array";
import { area, line } from "d3-shape";
import { addText, type Group, textWidth } from "./axes.ts";
import type { Chart, Ink, Series } from "./chart.ts";

/** From a data point to pixels. */
export type Projection = (x: number, y: number) => [number, number];

const lineHeight = 15;

function addPath(parent: Group, ink: Ink, style: Series["style"], outline: string | null): void {
  const path = parent.append("path").attr("d", outline);
  if (typeof ink === "string") path.attr("class", `series ${style ?? "line"} ${ink}`);
  else path.attr("class", `series ${style ?? "line"}`).style("color", ink.colour);
}

export function drawSeries(parent: Group, { x, y, ink, style }: Series, project: Projection): void {
  const indices = range(x.length);
  const defined = (i: number): boolean => !Number.isNaN(y[i]);
  const pixels = indices.map((i) => project(x[i], y[i]));
  if (style === "band") {
    const band = area<number>(
      (i) => pixels[i][0],
      (i) => project(x[i], -y[i])[1],
      (i) => pixels[i][1],
    );
    addPath(parent, ink, style, band.defined(defined).digits(2)(indices));
    return;
  }
  if (style !== "dots") {
    const curve = line<number>(
      (i) => pixels[i][0],
      (i) => pixels[i][1],
    );
    const stroke = style === "joined-dots" ? "line" : style;
    addPath(parent, ink, stroke, curve.defined(defined).digits(2)(indices));
  }
  if (style === "dots" || style === "joined-dots") {
    const dots = indices.filter(defined).map((i) => `M${pixels[i].map((v) => v.toFixed(2))}h0.01`);
    addPath(parent, ink, "dots", dots.join(""));
  }
}

/** Draws the legend from the top, if there is something to tell apart, and returns its height. */
export function drawLegend(parent: Group, { series }: Chart, width: number): number {
  const entries = series.filter(({ label }) => label !== undefined);
  if (entries.length < 2) return 0;
  let [left, top] = [4, 9];
  for (const { label = "", ink, style } of entries) {
    const room = 30 + textWidth(label);
    if (left > 4 && left + room > width + 8) [left, top] = [4, top + lineHeight];
    const swatch = style === "dots" ? `M${left + 7},${top}h0.01` : `M${left},${top}h15`;
    const box = `M${left},${top - 4}h15v8h-15z`;
    addPath(parent, ink, style === "joined-dots" ? "line" : style, style === "band" ? box : swatch);
    addText(parent, "legend", left + 20, top + 4, label);
    left += room;
  }
  return top + 7;
}

/** Writes the note upwards from `bottom`, wrapped to the width, and returns its height. */
export function drawNote(parent: Group, note: string, width: number, bottom: number): number {
  const lines: string[] = [];
  for (const word of note.split(" ").filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && 0.92 * textWidth(longer) <= width - 8) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  const height = lines.length * lineHeight;
  lines.forEach((text, i) => {
    addText(parent, "note", 4, bottom - height + lineHeight * (i + 1) - 4, text);
  });
  return height;
}
