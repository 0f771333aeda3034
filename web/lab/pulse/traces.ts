import { html } from "lit-html";
import { type CallOptions, type Pulse, pulse, wavenumberOf } from "../../../wasm/src/index.ts";
import { segments } from "../controls/widgets.ts";
import { short } from "../format.ts";
import type { Lab } from "../model/lab.ts";
import { columnsOf } from "../model/readings.ts";
import type { Run } from "../model/run.ts";
import { clamp, distance, type Point, type Range, radians, spaced, twoPi } from "../numbers.ts";
import { type ChartKind, ChartPanel } from "../panels/chart-panel.ts";
import type { Panel } from "../panels/panel.ts";
import { receiverButton } from "../panels/receivers.ts";
import { zoomBy } from "../panels/zoom.ts";
import { type Chart, extentOf, linearAxis, listedInk, type Series } from "../plot/chart.ts";
import { centreOf, diagonalOf } from "../scene/outline.ts";
import { placeOf } from "../scene/scene.ts";
import type { Settings } from "../settings/keys.ts";
import { type Burst, burstOf, maxSolves, perUnitTime } from "./burst.ts";

const samplesAPeriod = 24;
/** What lies further under the peak is within the pulse's own error. */
const decibelsShown = 60;

interface Traces extends Pulse {
  times: Float64Array;
  period: number;
}

/** From before the pulse meets anything until its first echoes have passed every receiver. */
function spanOf(
  { scene, geometry: { bounds } }: Run,
  burst: Burst,
  receivers: readonly Point[],
): Range {
  const [centre, size] = [centreOf(bounds), diagonalOf(bounds)];
  const paths = (to: Point): number[] =>
    scene.sources.map((source) => {
      if (source.type !== "plane") return distance(placeOf(source), to);
      const angle = radians(source.incidenceDeg);
      return to[0] * Math.cos(angle) + to[1] * Math.sin(angle);
    });
  const farthest = Math.max(...receivers.map((place) => distance(place, centre)));
  const margin = 1.5 * burst.cycles * burst.wavelength;
  const first = Math.min(...receivers.flatMap(paths)) - margin;
  const last = Math.max(...paths(centre)) + farthest + 2 * size + margin;
  const slowness = (burst.period * wavenumberOf(burst.problem)) / twoPi;
  return [first * slowness, last * slowness];
}

async function record(
  burst: Burst,
  receivers: readonly Point[],
  span: Range,
  options: CallOptions,
): Promise<Traces> {
  const { problem, cycles, period } = burst;
  const times = spaced(
    span,
    Math.round(clamp((samplesAPeriod * (span[1] - span[0])) / period, 400, 4000)),
  );
  return {
    ...(await pulse(problem, { ...columnsOf(receivers), times, cycles, maxSolves }, options)),
    times,
    period,
  };
}

/** The largest modulus within half a period, which has no nulls for a logarithm to fall into. */
function envelope(values: Float64Array, { times, period }: Traces): Float64Array {
  const reach = Math.ceil(period / 4 / (times[1] - times[0]));
  const moduli = values.map(Math.abs);
  return moduli.map((_, i) => Math.max(...moduli.subarray(Math.max(0, i - reach), i + reach + 1)));
}

function tracesChart(traces: Traces, scale: Settings["traces"], unit: number, range: Range): Chart {
  const { times, values, warnings } = traces;
  const inView = (_: number, i: number): boolean =>
    unit * (times[i + 1] ?? times[i]) >= range[0] && unit * (times[i - 1] ?? times[i]) <= range[1];
  const x = times.map((time) => unit * time).filter(inView);
  const series = values.map((trace, i): Series => {
    const y = scale === "db" ? envelope(trace, traces).map((size) => 20 * Math.log10(size)) : trace;
    return { label: `R${i + 1}`, x, y: y.filter(inView), ink: listedInk(i) };
  });
  const [low, high] = extentOf(series);
  const top = 5 * Math.ceil((high + 1) / 5);
  return {
    x: { label: unit === 1 ? "time, at a speed of 1" : "time (ms)", symbol: "t", domain: range },
    y:
      scale === "db"
        ? { label: "peak |u| (dB)", domain: [top - decibelsShown, top] }
        : linearAxis("u", series),
    series,
    note: warnings[0],
    description: `What ${values.length} receivers record of the pulse, between ${short(low)} and ${short(high)}.`,
    table: { time: times, ...Object.fromEntries(values.map((trace, i) => [`r${i + 1}`, trace])) },
  };
}

function tracesKind(): ChartKind<Traces> {
  let drawn: { traces: Traces; state: string; chart: Chart } | undefined;
  return {
    activity: "Recording the pulse",
    perUnitTime,
    view(lab, job) {
      const { run, receivers, settings } = lab;
      const title = "At the receivers";
      if (!run || receivers.length === 0) {
        job.withdraw();
        const invitation = html`<p>A receiver records the pulse as it passes.</p>${receiverButton(lab)}`;
        return { title, fresh: false, message: run && invitation };
      }
      const [burst, unit] = [burstOf(lab, run), perUnitTime(lab)];
      const natural = spanOf(run, burst, receivers);
      const zoom = zoomBy(lab, "pulseRange", [unit * natural[0], unit * natural[1]]);
      // A zoom within the natural span needs no new solves.
      const span: Range = [
        Math.min(natural[0], zoom.range[0] / unit),
        Math.max(natural[1], zoom.range[1] / unit),
      ];
      const inputs = [burst.key, String(receivers), ...span.map((end) => short(end, 6))];
      if (lab.upToDate && !lab.gesture.dragging) {
        job.request(inputs, ({ options }) => record(burst, receivers, span, options));
      } else if (!job.wasAsked(inputs)) {
        job.withdraw();
      }
      const [traces, state] = [job.value, [settings.traces, unit, ...zoom.range].join()];
      if (traces && job.valueIsForRequest && (traces !== drawn?.traces || state !== drawn.state)) {
        drawn = { traces, state, chart: tracesChart(traces, settings.traces, unit, zoom.range) };
      }
      const tools = segments(lab, "traces", "Scale of the traces", { linear: "Linear", db: "dB" });
      return { title, tools, chart: drawn?.chart, fresh: job.valueIsForRequest, zoom };
    },
  };
}

export const makePanel = (lab: Lab): Panel => new ChartPanel(lab, "traces", tracesKind());
