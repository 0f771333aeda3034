import { bisectCenter, minIndex } from "d3-array";
import { html } from "lit-html";
import { type BasisFunctions, basisFunctions, type Interval } from "../../../wasm/src/index.ts";
import { dropdown, type View } from "../controls/widgets.ts";
import { short } from "../format.ts";
import type { Lab } from "../model/lab.ts";
import type { Run } from "../model/run.ts";
import { type Range, translates, twoPi, wrap } from "../numbers.ts";
import { type Chart, extentOf, linearAxis, orderedInk, type Series } from "../plot/chart.ts";
import { boundaryFrame } from "./along-boundary.ts";
import { againstT, type ChartKind, type ChartView } from "./chart-panel.ts";
import { zoomBy } from "./zoom.ts";

/** Enough for the highest degree, and for a map that gathers its points at one end. */
const samples = 801;
/** More functions than this cannot be told apart; the CSV file has them all. */
const mostFunctionsDrawn = 7;

/** The chosen interval's place in the solution's list. */
export function chosenInterval(lab: Lab, { solution }: Run): number {
  return Math.min(lab.settings.interval, solution.intervals.length) - 1;
}

function intervalList(lab: Lab): View {
  const { run } = lab;
  if (!run?.solution.intervals.length) return [];
  const names = run.solution.intervals.map(({ name }, i) => [i + 1, `Interval ${i + 1}: ${name}`]);
  const value = String(chosenInterval(lab, run) + 1);
  const choose = (text: string): void => lab.edit({ interval: Number(text), basisRange: "all" });
  return dropdown({ label: "Interval", value }, Object.fromEntries(names), choose);
}

/** From −1 at the interval's start to 1 at its end, in t. */
const across = ({ from, to }: Interval, place: number): number =>
  from + ((place + 1) / 2) * (to - from);
const placeOf = ({ from, to }: Interval, t: number): number => (2 * (t - from)) / (to - from) - 1;

function basisChart(
  run: Run,
  interval: Interval,
  basis: BasisFunctions,
  [low, high]: Range,
): Chart {
  const ascending = (values: Float64Array): Float64Array =>
    basis.t[0] <= basis.t[samples - 1] ? values : values.toReversed();
  const x = ascending(basis.t);
  const { functions } = basis;
  const complex = functions.some(({ im }) => im.some((value) => value !== 0));
  const roughness = ({ re, im }: BasisFunctions["functions"][number]): number =>
    re.reduce(
      (sum, value, i) => (i > 0 ? sum + Math.hypot(value - re[i - 1], im[i] - im[i - 1]) : 0),
      0,
    );
  const drawn = (
    complex ? functions.toSorted((a, b) => roughness(a) - roughness(b)) : functions
  ).slice(0, mostFunctionsDrawn);
  const series = drawn.map(
    ({ re }, i): Series => ({ x, y: ascending(re), ink: orderedInk(i, drawn.length) }),
  );
  const columns = functions.flatMap(({ re, im }, i) =>
    complex
      ? [
          [`f${i}_re`, re],
          [`f${i}_im`, im],
        ]
      : [[`f${i}`, re]],
  );
  return {
    ...boundaryFrame(run.geometry, [across(interval, low), across(interval, high)]),
    y: linearAxis(complex ? "real part" : "value", series),
    series,
    note: `The ${drawn.length} smoothest of ${functions.length} functions, without their phase.`,
    description: `Basis functions of degree up to ${interval.degree} on the interval ${interval.name}, from t = ${short(interval.from)} to ${short(interval.to)}.`,
    table: { u: basis.u, t: basis.t, window: basis.window, ...Object.fromEntries(columns) },
  };
}

function mapChart(
  _: Run,
  interval: Interval,
  { u, t, arcLength }: BasisFunctions,
  range: Range,
): Chart {
  const [first, last] = [arcLength[0], arcLength[samples - 1]];
  const straight = u.map((at) => first + ((at + 1) / 2) * (last - first));
  const series: Series[] = [
    { label: "φ", x: u, y: arcLength, ink: "first" },
    { label: "no change of variables", x: u, y: straight, ink: "neutral", style: "dashed" },
  ];
  const [start, end] = range.map((at) => bisectCenter(u, at));
  const inView = series.map((curve) => ({
    ...curve,
    y: Float64Array.from(curve.y).slice(Math.max(0, start - 1), end + 2),
  }));
  return {
    x: { label: "local variable, u", symbol: "u", domain: range },
    y: { label: "arc length, φ(u)", domain: extentOf(inView) },
    series,
    description: `The map of the interval ${interval.name} takes u from −1 to 1 to arc length from ${short(first)} to ${short(last)}.`,
    table: { u, t, arc_length: arcLength },
  };
}

function noBasis(lab: Lab, { solution }: Run): View {
  const useGalerkin = (): void => lab.edit({ method: "algebraic-cov", tolerance: 1e-6 });
  const button = html`<button @click=${useGalerkin}>Use a Galerkin space</button>`;
  return html`<p>This run used the method ${solution.method}, which has no intervals or basis functions.</p>
    ${lab.shows("method") ? button : ""}`;
}

function kindOf(title: string, chartOf: typeof mapChart): ChartKind {
  return {
    activity: "Drawing the basis",
    essential: true,
    view(lab, job) {
      const { run } = lab;
      const zoom = zoomBy(lab, "basisRange", [-1, 1]);
      const index = run ? chosenInterval(lab, run) : -1;
      const interval = run?.solution.intervals[index];
      const fresh = (): boolean => lab.upToDate && job.status === "done";
      if (!run || !interval) return { title, fresh: false, message: run && noBasis(lab, run) };
      job.request([run, index, ...zoom.range], async ({ options }) =>
        chartOf(
          run,
          interval,
          await basisFunctions(run.solution, index, samples, options),
          zoom.range,
        ),
      );
      const view: ChartView = {
        title,
        tools: intervalList(lab),
        chart: job.value,
        fresh: fresh(),
        zoom,
      };
      if (chartOf === mapChart) return view;
      const inT = ([low, high]: Range): Range => [across(interval, low), across(interval, high)];
      const set = (next: Range | "all"): void =>
        zoom.set(next === "all" ? next : placesOf(interval, next));
      return { ...view, zoom: { ...zoom, range: inT(zoom.range), whole: inT(zoom.whole), set } };
    },
  };
}

function placesOf(interval: Interval, range: Range): Range {
  const [low, high] = range.map((t) =>
    Math.max(-1, Math.min(1, Number(placeOf(interval, t).toFixed(12)))),
  );
  return [low, high];
}

export const basis: ChartKind = { ...kindOf("Basis functions", basisChart), boundary: againstT };

export const map: ChartKind = {
  ...kindOf("Change of variables", mapChart),
  boundary: {
    toT: ({ table }, x) => wrap(Number(table.t[bisectCenter(table.u as Float64Array, x)]), twoPi),
    fromT({ table }, at) {
      const t = table.t as Float64Array;
      const ends = [t[0], t[samples - 1]];
      const [inside] = translates(at, twoPi, [Math.min(...ends), Math.max(...ends)]);
      if (inside === undefined) return undefined;
      return Number(table.u[minIndex(t, (value: number) => Math.abs(value - inside))]);
    },
  },
};
