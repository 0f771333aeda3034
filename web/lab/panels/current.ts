import { html, nothing } from "lit-html";
import type { CallOptions, ComplexArray, Trace } from "../../../wasm/src/index.ts";
import { checkbox, dropdown, icon, menu, segments } from "../controls/widgets.ts";
import { powerOfTen, short } from "../format.ts";
import type { Lab } from "../model/lab.ts";
import { caption, type Run, wallIn } from "../model/run.ts";
import type { Range } from "../numbers.ts";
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
import type { View } from "../view.ts";
import {
  averagedNote,
  boundaryFrame,
  boundarySampling,
  boundaryZoom,
  chosenObstacle,
  obstacleList,
  rangeList,
  rangeOf,
  shadowFlags,
  withFloor,
} from "./along-boundary.ts";
import { againstT, type ChartKind } from "./chart-panel.ts";
import { type Source, sourcesOf, traceOf } from "./current-sources.ts";

type Part = Settings["current"];

function axisLabel(part: Part, trace: Trace): string {
  const [symbol, unit] = trace === "current" ? ["η", " / k"] : ["u", ""];
  return `${part === "slow" ? "slow amplitude" : part === "real" ? `Re ${symbol}` : `|${symbol}|`}${unit}`;
}

/** What is plotted, and where. */
interface Request {
  part: Part;
  trace: Trace;
  obstacle: number;
  range: Range;
  pixels: number;
}

/** Nothing under this fraction of k can be told from rounding. */
const roundingFloor = 1e-14;

function seriesOf(source: Source, values: ComplexArray, grid: Sampling, part: Part): Series[] {
  const { label, ink, style, unit } = source;
  const { x } = grid;
  const modulus = drawnModulus(grid, modulusOf(values)).map((size) => size / unit);
  if (part === "modulus" || part === "log") return [{ label, x, y: modulus, ink, style }];

  const followed = followable(grid, values);
  const line = (component: Float64Array): Float64Array =>
    atAbscissae(grid, component).map((value, i) => (followed[i] ? value / unit : Number.NaN));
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
function logarithmic(curves: Series[], label: string): Pick<Chart, "y" | "series" | "note"> {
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
    y: { label, scale: "log", domain: [floored ? floor / 4 : floor, domain[1]] },
    note: floored
      ? `Dotted: not data, but a floor at ${powerOfTen(Math.round(Math.log10(floor)))}.`
      : "",
  };
}

async function currentChart(
  runs: Run[],
  sources: Source[],
  { part, trace, obstacle, range, pixels }: Request,
  options: CallOptions,
): Promise<Chart> {
  const walls = await Promise.all(runs.map((run) => wallIn(run, obstacle, options)));
  const [wall] = walls;
  const grid = boundarySampling(walls, range, pixels);
  const values = await Promise.all(sources.map(({ evaluate }) => evaluate(grid.points, options)));
  const curves = sources.flatMap((source, i) => seriesOf(source, values[i], grid, part));
  const { series, y, note } =
    part === "log"
      ? logarithmic(curves, axisLabel(part, trace))
      : { series: curves, y: linearAxis(axisLabel(part, trace), curves), note: "" };

  const top = Math.max(...extentOf(curves).map(Math.abs));
  const banded = series.some(
    (curve) => curve.style === "band" && extentOf([curve])[1] > 0.01 * top,
  );
  const averaged =
    (part === "modulus" || part === "log") &&
    values.some((each) =>
      averagingShows(grid, modulusOf(each), part === "log" ? 0 : top * sources[0].unit),
    );
  const notes = [
    averaged && averagedNote,
    banded && "Shaded: the envelope of waves finer than the pixels.",
    note,
    !wall.closed && "On a screen this is the jump from one side to the other.",
  ];
  const [low, high] = extentOf(curves.filter(({ ink }) => ink === "first"));
  const columns = sources.map((source, i) => columnsOf(source, values[i], grid, part));
  return {
    ...boundaryFrame(wall, range),
    y,
    series,
    note: notes.filter(Boolean).join(" "),
    description: `${trace === "current" ? "Surface current" : "Field on the wall"} for ${caption(runs[0])}. ${y.label} lies between ${short(low)} and ${short(high)} for t from ${short(range[0])} to ${short(range[1])}.`,
    table: Object.assign({ t: grid.x, shadow: shadowFlags(wall, grid.x) }, ...columns),
  };
}

function tools(lab: Lab): View {
  const { compare } = lab.settings;
  const choice = (name: Settings["compare"][number], label: string): View =>
    checkbox(label, compare.includes(name), (on) =>
      lab.edit({ compare: on ? [...compare, name] : compare.filter((other) => other !== name) }),
    );
  const hints = {
    slow: "The slow amplitude: the values without the incident wave’s phase",
    log: "The modulus on a logarithmic scale",
  };
  const parts = { modulus: "Modulus", real: "Real", slow: "Slow", log: "Log" };
  const material = lab.run?.scene.obstacles[chosenObstacle(lab)].material;
  const choose = (text: string): void => lab.editText("trace", text);
  return [
    obstacleList(lab),
    // On a soft or a hard wall, the other value is 0.
    typeof material === "object" || lab.settings.trace !== "auto"
      ? dropdown(
          { label: "Boundary value", value: traceOf(lab) },
          { field: "u", current: "η" },
          choose,
        )
      : nothing,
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
    const trace = traceOf(lab);
    if (run) {
      const reference = settings.compare.includes("reference") && lab.measurement;
      const request = {
        part: settings.current,
        trace,
        obstacle: chosenObstacle(lab),
        range: rangeOf(lab),
        pixels,
      };
      const inputs = [run, reference, pinned?.run, settings.compare, JSON.stringify(request)];
      const sources = sourcesOf(lab, run);
      const runs = pinned ? [run, pinned.run] : [run];
      job.request(inputs, ({ options }) => currentChart(runs, sources, request, options));
    }
    const fresh = lab.upToDate && job.status === "done";
    return {
      title: trace === "current" ? "Surface current η" : "Field on the wall u",
      tools: tools(lab),
      chart: job.value,
      fresh,
      zoom: boundaryZoom(lab),
    };
  },
};
