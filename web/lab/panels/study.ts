import type { Study, StudyResult } from "../../../wasm/src/index.ts";
import { scientific, short } from "../format.ts";
import type { Lab } from "../model/lab.ts";
import { type StudyProgress, studyOf } from "../model/study.ts";
import { periodicParts, type Range, twoPi } from "../numbers.ts";
import { type Chart, type Ink, logAxis, orderedInk, type Series } from "../plot/chart.ts";
import { wholeBoundary } from "./along-boundary.ts";
import type { ChartKind, ChartView } from "./chart-panel.ts";
import { zoomBy } from "./zoom.ts";

type Region = "global" | "shadow";

/** As in "algebraic-cov, J = 7". */
function methodTitle({ methods }: Study, row: number): string {
  const entry = methods[row];
  if (typeof entry === "string") return entry;
  const { method, intervals, levels } = entry;
  if (method.endsWith("-cov")) return `${method}, J = ${intervals ?? 6}`;
  return intervals === 7 ? `${method}, 7 summands` : `${method}, m = ${levels ?? 2}`;
}

const wavenumbers = ({ k }: Study): number[] => [...new Set(Array.from(k))].sort((a, b) => a - b);

/** The same colour for the same k in every chart. */
function inkOf(study: Study, k: number): Ink {
  const all = wavenumbers(study);
  return orderedInk(all.indexOf(k), all.length);
}

function convergenceChart(
  { description, results, refused }: StudyProgress,
  {
    row,
    region,
    axis,
    range,
  }: { row: number; region: Region; axis: "degree" | "dofs"; range: Range },
): Chart {
  const own = results
    .filter(({ methodIndex }) => methodIndex === row)
    .sort((a, b) => a.k - b.k || a.degree - b.degree);
  const series = wavenumbers(description).map((k, i): Series => {
    const points = own.filter((result) => result.k === k);
    return {
      label: `${i === 0 ? "k = " : ""}${short(k, 6)}`,
      x: points.map((result) => result[axis]),
      y: points.map((result) => result[region]),
      ink: inkOf(description, k),
      style: "joined-dots",
    };
  });
  // Every method shares one error axis, so that the rows compare at a glance.
  const everyError: Series = { x: [], y: results.map((result) => result[region]), ink: "first" };
  const least = Math.min(...own.map((result) => result[region]));
  const doubtful = own.filter((result) => result.doubtful).length;
  const missing = refused.filter(({ methodIndex }) => methodIndex === row);
  const degrees = Array.from(description.degrees).filter((d) => d >= range[0] && d <= range[1]);
  const ticks = axis === "degree" ? degrees.map((at) => ({ at, label: String(at) })) : undefined;
  const column = <K extends keyof StudyResult>(key: K) => own.map((result) => result[key]);
  const x =
    axis === "degree" ? { label: "degree, d", symbol: "d" } : { label: "unknowns", symbol: "N" };
  return {
    x: { ...x, domain: range, scale: "integer", ticks },
    y: logAxis(`relative ${region} error`, [everyError], 1e-16),
    series,
    note: [
      doubtful > 0 && `The reference is too coarse to trust ${doubtful} of these points.`,
      missing.length > 0 && `${missing.length} could not be solved: ${missing[0].error.message}`,
    ]
      .filter(Boolean)
      .join(" "),
    description: `The ${region} error of ${methodTitle(description, row)} against ${x.label}, at ${own.length} points.${own.length > 0 ? ` The least is ${scientific(least)}.` : ""}`,
    table: {
      method: column("method"),
      k: column("k"),
      degree: column("degree"),
      unknowns: column("dofs"),
      global_error: column("global"),
      shadow_error: column("shadow"),
      reference: column("reference"),
    },
  };
}

/** One row of bars for each summand; within it, one bar for each k. */
function supportsChart({ description, results }: StudyProgress, row: number, range: Range): Chart {
  const all = wavenumbers(description);
  const spaces = all.flatMap(
    (k) => results.find((result) => result.methodIndex === row && result.k === k) ?? [],
  );
  const count = Math.max(1, ...spaces.map(({ intervals }) => intervals.length));
  const series = spaces.map(({ k, intervals }, place): Series => {
    const offset = (0.75 * (all.indexOf(k) - (all.length - 1) / 2)) / all.length;
    const bars = intervals.flatMap(({ from, to }, i) =>
      periodicParts([from, to], twoPi, range).map((part) => ({ part, level: count - i - offset })),
    );
    return {
      label: `${place === 0 ? "k = " : ""}${short(k, 6)}`,
      x: bars.flatMap(({ part }) => [...part, part[1]]),
      y: bars.flatMap(({ level }) => [level, level, Number.NaN]),
      ink: inkOf(description, k),
      style: "bar",
    };
  });
  const named = spaces.every(({ intervals }) => intervals.length === count) && count <= 12;
  const ticks = named
    ? (spaces[0]?.intervals ?? []).map(({ name }, i) => ({ at: count - i, label: name }))
    : [];
  const rows = spaces.flatMap(({ k, intervals }) =>
    intervals.map((interval) => ({ k, ...interval })),
  );
  return {
    x: { label: "position on the boundary, t", symbol: "t", domain: range, scale: "radians" },
    y: { label: "summand", domain: [0.4, count + 0.6], ticks },
    series,
    description: `The supports of the ${count} summands of ${methodTitle(description, row)} at ${spaces.length} wavenumbers.`,
    table: {
      k: rows.map(({ k }) => k),
      summand: rows.map(({ name }) => name),
      from_t: rows.map(({ from }) => from),
      to_t: rows.map(({ to }) => to),
    },
  };
}

function wholeAxis({ description, results }: StudyProgress, axis: "degree" | "dofs"): Range {
  const values =
    axis === "degree" ? Array.from(description.degrees) : results.map(({ dofs }) => dofs);
  const [low, high] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 100];
  const margin = Math.max(0.5, 0.04 * (high - low));
  return [low - margin, high + margin];
}

type Drawn = Pick<ChartView, "chart" | "zoom">;

/** A chart of one method's results, drawn again only when they or the view change. */
function kindOf(
  name: string,
  row: number,
  draw: (lab: Lab, progress: StudyProgress) => Drawn,
): ChartKind {
  let last: { progress: StudyProgress; settings: Lab["settings"]; drawn: Drawn } | undefined;
  return {
    activity: "Drawing the study",
    view(lab) {
      const { studying, settings } = lab;
      const description = studyOf(settings);
      const title = description?.methods[row] ? `${name}: ${methodTitle(description, row)}` : name;
      const progress = description && studying.valueIsForRequest ? studying.value : undefined;
      if (!progress) {
        const waiting = description?.tune ? "Tuning each space first…" : "Solving…";
        const messages = { busy: waiting, failed: "No results.", cancelled: "Cancelled." };
        const message = messages[studying.status as keyof typeof messages];
        return { title, fresh: false, message };
      }
      if (last?.progress !== progress || last.settings !== settings) {
        last = { progress, settings, drawn: draw(lab, progress) };
      }
      return { title, fresh: true, ...last.drawn };
    },
  };
}

export const supports = (row: number): ChartKind =>
  kindOf("Supports", row, (lab, progress) => {
    const zoom = zoomBy(lab, "supportsRange", wholeBoundary, true);
    return { zoom, chart: supportsChart(progress, row, zoom.range) };
  });

export const convergence = (row: number, region: Region): ChartKind =>
  kindOf(region === "global" ? "Global error" : "Shadow error", row, (lab, progress) => {
    const axis = lab.settings.studyAxis === "degree" ? "degree" : "dofs";
    const zoom = zoomBy(lab, "studyRange", wholeAxis(progress, axis));
    return { zoom, chart: convergenceChart(progress, { row, region, axis, range: zoom.range }) };
  });
