import { html } from "lit-html";
import type { CallOptions, ComplexArray } from "../../../wasm/src/index.ts";
import { checkbox, icon, menu, segments, type View } from "../controls/widgets.ts";
import { powerOfTen, short } from "../format.ts";
import type { Lab } from "../model/lab.ts";
import { caption, type Run } from "../model/run.ts";
import {
  type Chart,
  extentOf,
  linearAxis,
  logAxis,
  type Series,
  type Table,
} from "../plot/chart.ts";
import {
  atAbscissae,
  averagingShows,
  drawnModulus,
  followable,
  modulusOf,
  type Sampling,
} from "../plot/sampling.ts";
import type { Settings } from "../settings/keys.ts";
import {
  averagedNote,
  boundaryFrame,
  boundarySampling,
  boundaryZoom,
  rangeList,
  rangeOf,
  shadowFlags,
  withFloor,
} from "./along-boundary.ts";
import { againstT, type ChartKind } from "./chart-panel.ts";
import { type Source, sourcesOf } from "./current-sources.ts";

type Part = Settings["current"];

const axisLabels: Record<Part, string> = {
  modulus: "|η| / k",
  real: "Re η / k",
  slow: "slow amplitude / k",
  log: "|η| / k",
};

/** Nothing under this fraction of k can be told from rounding. */
const roundingFloor = 1e-14;

function seriesOf(source: Source, values: ComplexArray, grid: Sampling, part: Part): Series[] {
  const { label, ink, style, k } = source;
  const { x } = grid;
  const modulus = drawnModulus(grid, modulusOf(values)).map((size) => size / k);
  if (part === "modulus" || part === "log") return [{ label, x, y: modulus, ink, style }];

  const followed = followable(grid, values);
  const line = (component: Float64Array): Float64Array =>
    atAbscissae(grid, component).map((value, i) => (followed[i] ? value / k : Number.NaN));
  const inBand = (i: number): boolean => [i - 1, i, i + 1].some((j) => followed[j] === false);
  const envelope = modulus.map((size, i) => (inBand(i) ? size : Number.NaN));
  const band: Series[] = followed.includes(false) ? [{ x, y: envelope, ink, style: "band" }] : [];
  if (part === "real") return [...band, { label, x, y: line(values.re), ink, style }];
  if (source.column !== "") {
    return [
      ...band,
      { label, x, y: line(values.im), ink, style },
      { x, y: line(values.re), ink, style },
    ];
  }
  return [
    ...band,
    { label: "imaginary part", x, y: line(values.im), ink },
    { label: "real part", x, y: line(values.re), ink: "fourth" },
  ];
}

function columnsOf({ column }: Source, values: ComplexArray, grid: Sampling, part: Part): Table {
  const name = `${column}${part === "slow" ? "slow_" : ""}`;
  const modulus = modulusOf(values);
  return {
    [`${name}re`]: atAbscissae(grid, values.re),
    [`${name}im`]: atAbscissae(grid, values.im),
    [`${name}modulus`]: atAbscissae(grid, modulus),
    ...(grid.averaged && { [`${name}rms`]: drawnModulus(grid, modulus) }),
  };
}

/** On a logarithmic axis, with whatever is zero or lost in rounding shown as a floor. */
function logarithmic(curves: Series[]): Pick<Chart, "y" | "series" | "note"> {
  const { domain } = logAxis(
    "",
    curves.filter(({ ink }) => ink !== "second"),
    roundingFloor,
  );
  const [floor] = domain;
  const series = curves.flatMap((curve) =>
    curve.ink === "second" ? curve : withFloor(curve, floor),
  );
  const floored = series.length > curves.length;
  return {
    series,
    y: { label: axisLabels.log, scale: "log", domain: [floored ? floor / 4 : floor, domain[1]] },
    note: floored
      ? `Dotted: not data, but a floor at ${powerOfTen(Math.round(Math.log10(floor)))}.`
      : "",
  };
}

async function currentChart(
  runs: Run[],
  sources: Source[],
  { current: part, range: setting }: Settings,
  pixels: number,
  options: CallOptions,
): Promise<Chart> {
  const { geometry } = runs[0];
  const range = rangeOf(setting, geometry);
  const grid = boundarySampling(runs, range, pixels);
  const values = await Promise.all(sources.map(({ evaluate }) => evaluate(grid.points, options)));
  const curves = sources.flatMap((source, i) => seriesOf(source, values[i], grid, part));
  const { series, y, note } =
    part === "log"
      ? logarithmic(curves)
      : { series: curves, y: linearAxis(axisLabels[part], curves), note: "" };

  const top = Math.max(...extentOf(curves).map(Math.abs));
  const banded = series.some(
    (curve) => curve.style === "band" && extentOf([curve])[1] > 0.01 * top,
  );
  const averaged =
    (part === "modulus" || part === "log") &&
    values.some((each) =>
      averagingShows(grid, modulusOf(each), part === "log" ? 0 : top * sources[0].k),
    );
  const notes = [
    averaged && averagedNote,
    banded && "Shaded: the envelope of waves finer than the pixels.",
    note,
  ];
  const [low, high] = extentOf(curves.filter(({ ink }) => ink === "first"));
  const columns = sources.map((source, i) => columnsOf(source, values[i], grid, part));
  return {
    ...boundaryFrame(geometry, range),
    y,
    series,
    note: notes.filter(Boolean).join(" "),
    description: `Surface current for ${caption(runs[0])}. ${y.label} lies between ${short(low)} and ${short(high)} for t from ${short(range[0])} to ${short(range[1])}.`,
    table: Object.assign({ t: grid.x, shadow: shadowFlags(geometry, grid.x) }, ...columns),
  };
}

function tools(lab: Lab): View {
  const { compare } = lab.settings;
  const choice = (name: Settings["compare"][number], label: string): View =>
    checkbox(label, compare.includes(name), (on) =>
      lab.edit({ compare: on ? [...compare, name] : compare.filter((other) => other !== name) }),
    );
  const hints = {
    slow: "The slow amplitude: η without the incident wave’s phase",
    log: "The modulus on a logarithmic scale",
  };
  const parts = { modulus: "Modulus", real: "Real", slow: "Slow", log: "Log" };
  return [
    segments(lab, "current", "Part of the current", parts, hints),
    menu("Compare", html`Compare${icon("down")}`, [
      choice("reference", "Reference"),
      choice("physical-optics", "Physical optics"),
    ]),
    // The error's panel has the same list, for both.
    lab.settings.panels.includes("error") ? [] : rangeList(lab),
  ];
}

export const current: ChartKind = {
  activity: "Drawing the current",
  essential: true,
  boundary: againstT,
  view(lab, job, pixels) {
    const { run, settings, pinned } = lab;
    if (run) {
      const reference = settings.compare.includes("reference") && lab.measurement;
      const inputs = [
        run,
        reference,
        pinned?.run,
        settings.current,
        settings.compare,
        settings.range,
        pixels,
      ];
      const runs = pinned ? [run, pinned.run] : [run];
      job.request(inputs, ({ options }) =>
        currentChart(runs, sourcesOf(lab, run), settings, pixels, options),
      );
    }
    const fresh = lab.upToDate && job.status === "done";
    return {
      title: "Surface current η",
      tools: tools(lab),
      chart: job.value,
      fresh,
      zoom: boundaryZoom(lab),
    };
  },
};
