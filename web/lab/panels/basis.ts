import { bisectCenter, minIndex, sum } from "d3-array";
import type { BasisFunctions, ComplexArray, Interval } from "../../../wasm/src/index.ts";
import { short } from "../format.ts";
import type { Wall } from "../model/wall.ts";
import { type Range, translates, twoPi, wrap } from "../numbers.ts";
import { type Chart, extentOf, linearAxis, orderedInk, type Series } from "../plot/chart.ts";
import { boundaryFrame } from "./along-boundary.ts";
import { againstT, type ChartKind } from "./chart-panel.ts";
import { intervalView } from "./interval.ts";
import { zoomBy } from "./zoom.ts";

/** More functions than this cannot be told apart; the CSV file has them all. */
const mostFunctionsDrawn = 7;

const carried: Record<Interval["phase"], string> = {
  incident: "The patch carries the incident wave.",
  forward: "The patch carries a wave that runs along the wall towards larger t.",
  backward: "The patch carries a wave that runs along the wall towards smaller t.",
  none: "The patch carries no wave, so it must follow every ripple.",
};

const variation = ({ re, im }: ComplexArray): number =>
  sum(re.subarray(1), (value, i) => Math.hypot(value - re[i], im[i + 1] - im[i]));

function basisChart(basis: BasisFunctions, interval: Interval, range: Range, wall: Wall): Chart {
  const { u, t, window, functions } = basis;
  const ascending = (values: Float64Array): Float64Array =>
    t[0] < t[1] ? values : values.toReversed();
  const complex = functions.some(({ im }) => im.some((value) => value !== 0));
  const drawn = functions
    .toSorted((a, b) => variation(a) - variation(b))
    .slice(0, mostFunctionsDrawn);
  // e^{inu} and e^{−inu} have one real part, so every second function shows its imaginary part.
  const series = drawn.map(
    ({ re, im }, i): Series => ({
      x: ascending(t),
      y: ascending(complex && i % 2 === 1 ? im : re),
      ink: orderedInk(i, drawn.length),
    }),
  );
  const columns = functions.flatMap(({ re, im }, i) =>
    Object.entries(complex ? { [`f${i}_re`]: re, [`f${i}_im`]: im } : { [`f${i}`]: re }),
  );
  const which = drawn.length < functions.length ? `The ${drawn.length} smoothest of` : "All";
  return {
    ...boundaryFrame(wall, range),
    y: linearAxis(complex ? "real or imaginary part" : "value", series),
    series,
    note: `${functions.length === 1 ? "The one function" : `${which} ${functions.length} functions`} of the patch “${interval.name}”. ${carried[interval.phase]}`,
    description: `Basis functions of degree up to ${interval.degree} on the interval ${interval.name}, from t = ${short(interval.from)} to ${short(interval.to)}.`,
    table: { u, t, window, ...Object.fromEntries(columns) },
  };
}

function mapChart({ u, t, arcLength }: BasisFunctions, { name }: Interval, range: Range): Chart {
  const [first, last] = [arcLength[0], arcLength[u.length - 1]];
  const straight = u.map((at) => first + ((at + 1) / 2) * (last - first));
  const [start, end] = range.map((at) => bisectCenter(u, at));
  const inView = (values: Float64Array): Float64Array =>
    values.subarray(Math.max(0, start - 1), end + 2);
  const series: Series[] = [
    { label: "φ", x: inView(u), y: inView(arcLength), ink: "first" },
    {
      label: "no change of variables",
      x: inView(u),
      y: inView(straight),
      ink: "neutral",
      style: "dashed",
    },
  ];
  return {
    x: { label: "local variable, u", symbol: "u", domain: range },
    y: { label: "arc length, φ(u)", domain: extentOf(series) },
    series,
    description: `The map of the interval ${name} takes u from −1 to 1 to arc length from ${short(first)} to ${short(last)}.`,
    table: { u, t, arc_length: arcLength },
  };
}

export const basis: ChartKind = {
  activity: "Drawing the basis",
  essential: true,
  boundary: againstT,
  view: (lab, job) =>
    intervalView(lab, job, {
      title: "Basis functions",
      zoom: ({ from, to }) => zoomBy(lab, "basisRange", [from, to]),
      draw: basisChart,
    }),
};

const columnsOf = ({ table }: Chart) => table as Pick<BasisFunctions, "u" | "t">;

export const map: ChartKind = {
  activity: "Drawing the map",
  essential: true,
  boundary: {
    toT: (chart, x) => wrap(columnsOf(chart).t[bisectCenter(columnsOf(chart).u, x)], twoPi),
    fromT(chart, at) {
      const { u, t } = columnsOf(chart);
      const [inside] = translates(at, twoPi, [Math.min(...t), Math.max(...t)]);
      return inside === undefined ? undefined : u[minIndex(t, (value) => Math.abs(value - inside))];
    },
  },
  view: (lab, job) =>
    intervalView(lab, job, {
      title: "Change of variables",
      zoom: () => zoomBy(lab, "mapRange", [-1, 1]),
      draw: mapChart,
    }),
};
