import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";

/** @typedef {import("../../wasm/src/index.ts").StudyResult} StudyResult */

const { document } = parseHTML("<html></html>");
const width = 900;
const frame = { document, width, marginLeft: 64, marginRight: 110, style: { fontSize: "12px" } };
/** Okabe and Ito's colours, which stay distinct with any colour vision. */
const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"];
const turn = 2 * Math.PI;

/** @param {number} value Only whole powers of ten get a label. */
function powerOfTen(value) {
  const exponent = Math.log10(value);
  return Math.abs(exponent - Math.round(exponent)) < 1e-9 ? `1e${Math.round(exponent)}` : "";
}

/** @param {StudyResult[]} results */
function colourScale(results) {
  return { domain: [...new Set(results.map(({ label }) => label))], range: colours };
}

/** @param {StudyResult[]} results One row for each of the two errors. */
function byRegion(results) {
  return results.flatMap((result) => [
    { ...result, region: "global", error: result.global },
    { ...result, region: "shadow", error: result.shadow },
  ]);
}

/**
 * Plots one above another as a file, on white so that they read on a dark page too.
 * @param {string} title
 * @param {Element[]} plots
 */
function stacked(title, plots) {
  let height = 0;
  const parts = plots.map((plot) => {
    // The file has one title and a fixed size; Plot's own style sheet is for a page's layout.
    plot.querySelector("style")?.remove();
    plot.setAttribute("aria-hidden", "true");
    const part = `<g transform="translate(0,${height})">${plot.outerHTML}</g>`;
    height += Number(plot.getAttribute("height"));
    return part.replace(/(\d\.\d\d)\d+/g, "$1");
  });
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} color="#1b1b1b" role="img"><title>${title}</title><rect width="100%" height="100%" fill="white"/>${parts.join("")}</svg>\n`;
}

/**
 * A bar for each summand, in lanes so that neighbours' overlaps show. One that passes t = 2π is cut.
 * @param {StudyResult} result
 */
function supports({ label, k, intervals }) {
  const sorted = [...intervals].sort((a, b) => a.from - b.from);
  return sorted.flatMap(({ name, from, to }, i) => {
    const lane = i === sorted.length - 1 && i % 2 === 0 ? 2 : i % 2;
    const pieces = [{ from, to: Math.min(to, turn) }];
    if (to > turn) pieces.push({ from: 0, to: to - turn });
    const longest = Math.max(...pieces.map((piece) => piece.to - piece.from));
    return pieces.map((piece) => {
      const text = piece.to - piece.from === longest ? name : "";
      return { ...piece, label, k, lane, text, middle: (piece.from + piece.to) / 2 };
    });
  });
}

/** @param {StudyResult[]} results */
function supportsPlot(results) {
  const [first, last] = [results[0], results[results.length - 1]];
  const shown = results.filter((r) => r.degree === first.degree && [first.k, last.k].includes(r.k));
  const bars = shown.flatMap(supports);
  const place = { y: "lane", fx: "k", fy: "label" };
  const color = colourScale(results);
  return Plot.plot({
    ...frame,
    height: 210,
    marginTop: 30,
    marginBottom: 44,
    color,
    x: { domain: [0, turn], label: "curve parameter t", labelAnchor: "center", labelArrow: false },
    y: { axis: null },
    fx: { label: null, padding: 0.05, tickFormat: (k) => `supports at k = ${k}` },
    fy: { axis: null, domain: color.domain },
    marks: [
      Plot.frame({ stroke: "#ccc" }),
      Plot.barX(bars, { ...place, x1: "from", x2: "to", fill: "label", fillOpacity: 0.35 }),
      Plot.text(bars, { ...place, x: "middle", text: "text", fontSize: 10 }),
      // These names are the legend of the whole figure.
      Plot.text(shown.slice(-2), {
        ...{ fx: "k", fy: "label", text: "label", fill: "label", fontWeight: "bold" },
        ...{ frameAnchor: "right", textAnchor: "start", dx: 6 },
      }),
    ],
  });
}

/** @param {StudyResult[]} results */
function convergencePlot(results) {
  return Plot.plot({
    ...frame,
    height: 440,
    marginTop: 34,
    marginBottom: 44,
    inset: 8,
    color: colourScale(results),
    x: { label: "unknowns", ticks: [50, 100, 150], labelAnchor: "center", labelArrow: false },
    y: { type: "log", label: null },
    fx: { label: null, padding: 0.06, tickFormat: (k) => `k = ${k}` },
    fy: { label: null, padding: 0.06 },
    marks: errorMarks(results, { x: "dofs", fx: "k", fy: "region" }),
  });
}

/**
 * Each space's two errors as curves, with their axis.
 * @param {StudyResult[]} results
 * @param {{ x: string, fx: string, fy?: string }} channels
 */
function errorMarks(results, channels) {
  const rows = byRegion(results);
  const exponents = rows.map(({ error }) => Math.log10(error));
  const lowest = Math.ceil(Math.min(...exponents));
  const length = Math.floor(Math.max(...exponents)) - lowest + 1;
  const ticks = Array.from({ length }, (_, i) => 10 ** (lowest + i));
  return [
    Plot.frame({ stroke: "#ccc" }),
    Plot.gridY({ ticks }),
    Plot.axisY({
      ticks,
      tickFormat: powerOfTen,
      label: "relative L² error",
      labelAnchor: "center",
      labelArrow: false,
    }),
    Plot.line(rows, { ...channels, y: "error", stroke: "label" }),
    Plot.dot(rows, { ...channels, y: "error", fill: "label", r: 2.5 }),
  ];
}

/**
 * The supports of two spaces, and their errors against the unknowns at each k.
 * @param {StudyResult[]} results
 */
export function comparisonFigure(results) {
  const title = `Supports and errors of ${colourScale(results).domain.join(" and ")}`;
  return stacked(title, [supportsPlot(results), convergencePlot(results)]);
}

/**
 * The errors at one degree against k.
 * @param {StudyResult[]} results
 */
export function wavenumberFigure(results) {
  const color = colourScale(results);
  const plot = Plot.plot({
    ...frame,
    height: 360,
    marginTop: 30,
    marginBottom: 44,
    inset: 8,
    color,
    x: { type: "log", ticks: 5, tickFormat: powerOfTen, labelAnchor: "center", labelArrow: false },
    y: { type: "log", label: null },
    fx: { label: null, padding: 0.05 },
    marks: [
      ...errorMarks(results, { x: "k", fx: "region" }),
      ...color.domain.map((label, i) =>
        Plot.text([{ label, region: "shadow" }], {
          ...{ fx: "region", text: "label", fill: "label", fontWeight: "bold" },
          ...{ frameAnchor: "top-right", textAnchor: "start", dx: 6, dy: 18 * i },
        }),
      ),
    ],
  });
  return stacked("Errors of the four spaces against the wavenumber", [plot]);
}
