import { html, nothing } from "lit-html";
import {
  type FrequencyResult,
  frequencySweep,
  type RefusedFrequency,
} from "../../../wasm/src/index.ts";
import { control, dropdown, textBox } from "../controls/widgets.ts";
import { short } from "../format.ts";
import { inPageWords } from "../model/failure.ts";
import type { JobContext } from "../model/job.ts";
import type { Lab } from "../model/lab.ts";
import { columnsOf } from "../model/readings.ts";
import type { Run } from "../model/run.ts";
import { coarseFirst, degrees, type Point, type Range, roundBelow } from "../numbers.ts";
import { type Chart, extentOf, listedInk, type Series, type Table } from "../plot/chart.ts";
import { centreOf } from "../scene/outline.ts";
import { waveText } from "../scene/words.ts";
import { isDefault, type Settings } from "../settings/keys.ts";
import { problemOf } from "../settings/problem.ts";
import { problemQuery } from "../settings/query.ts";
import type { View } from "../view.ts";
import { type ChartKind, ChartPanel } from "./chart-panel.ts";
import { decibelAxis, decibels } from "./far-field.ts";
import type { Panel } from "./panel.ts";
import { receiverButton } from "./receivers.ts";
import { zoomBy } from "./zoom.ts";

type Quantity = Settings["spectrum"];
type Outcome = FrequencyResult | RefusedFrequency;

interface Spectrum {
  /** In the order in which they arrived. */
  outcomes: readonly Outcome[];
  range: Range;
  hertz: boolean;
  receivers: number;
  /** Whether the default tolerance gave way to a quicker one. */
  eased: boolean;
}

/** A scene with more unknowns than this is swept to a hundredth of a decibel, unless told otherwise. */
const large = { dofs: 500, tolerance: 1e-3 };

/** Nearer than this to its floor, a level may be out by a decibel. More would stretch the axis. */
const floorShownWithinDb = 20;

const names: Record<Quantity, string> = {
  "insertion-loss": "Insertion loss",
  level: "Level",
  phase: "Phase",
  backscatter: "Backscatter",
};

/** The direction from the obstacles back to the first source, or to its image if that lies lower. */
function backwards({ scene: { sources, ground }, geometry }: Run): number {
  const [first] = sources;
  if (first.type === "plane") return first.incidenceDeg + 180;
  const [x, y] = centreOf(geometry.bounds);
  return degrees(Math.atan2(first.at[1] - (ground?.y ?? y), first.at[0] - x));
}

async function sweep(
  settings: Settings,
  { run, receivers, range }: { run: Run; receivers: readonly Point[]; range: Range },
  { options, publish }: JobContext<Spectrum>,
): Promise<Spectrum> {
  const count = settings.spectrumCount;
  const [from, to] = [Math.max(range[0], range[1] / count / 1e3), range[1]];
  // There is no wave at the frequency 0, so a spectrum from there begins a step above it.
  const step = range[0] > 0 ? (to - from) / (count - 1) : to / count;
  const values = coarseFirst(count).map((i) => to - i * step);
  const hertz = settings.frequency !== undefined;
  const request = { ...(hertz ? { frequency: values } : { k: values }), ...columnsOf(receivers) };
  const eased =
    run.solution.method === "panels" &&
    run.solution.dofs > large.dofs &&
    isDefault(settings, "tolerance");
  const problem = problemOf(eased ? { ...settings, tolerance: large.tolerance } : settings);
  const outcomes: Outcome[] = [];
  const soFar = (): Spectrum => ({
    outcomes: [...outcomes],
    range,
    hertz,
    receivers: receivers.length,
    eased,
  });
  const onResult = (outcome: Outcome): void => {
    outcomes.push(outcome);
    publish(soFar());
  };
  await frequencySweep(
    problem,
    { ...request, anglesDeg: [backwards(run)] },
    { ...options, onResult },
  );
  return soFar();
}

function tableOf(results: readonly FrequencyResult[], { hertz, receivers }: Spectrum): Table {
  const own = Array.from({ length: receivers }, (_, i) => ({
    [`r${i + 1}_level_db`]: results.map((each) => each.receivers.levelDb[i]),
    [`r${i + 1}_phase_deg`]: results.map((each) => each.receivers.phaseDeg[i]),
    [`r${i + 1}_insertion_loss_db`]: results.map((each) => each.receivers.insertionLossDb[i]),
  }));
  const bounds = own.map((_, i) => ({
    [`r${i + 1}_error_db`]: results.map((each) => each.receivers.errorDb[i]),
    [`r${i + 1}_floor_db`]: results.map((each) => each.receivers.floorDb[i]),
  }));
  return Object.assign(
    {
      ...(hertz && { frequency: results.map(({ frequency }) => frequency) }),
      k: results.map(({ k }) => k),
    },
    ...own,
    {
      backscatter_db: results.map(({ farField }) => decibels(farField.scatteringWidth[0])),
      converged: results.map(({ converged }) => Number(converged)),
    },
    ...bounds,
  );
}

/** The level or loss of a wave as faint as its error, where the wave comes near to that. */
function floorCurve(outcomes: readonly Outcome[], quantity: Quantity, i: number): number[] {
  return outcomes.map((each) => {
    if (each.error) return Number.NaN;
    const { levelDb, floorDb, insertionLossDb } = each.receivers;
    const clearance = levelDb[i] - floorDb[i];
    if (!(Number.isFinite(clearance) && clearance < floorShownWithinDb)) return Number.NaN;
    return quantity === "level" ? floorDb[i] : insertionLossDb[i] + clearance;
  });
}

function spectrumChart(spectrum: Spectrum, quantity: Quantity, present: number): Chart {
  const { range, hertz } = spectrum;
  const all = spectrum.outcomes.toSorted((a, b) => a.k - b.k);
  const solved = all.filter((each) => !each.error);
  const refused = all.filter((each) => each.error !== undefined);
  const x = all.map(({ k, frequency = k }) => (hertz ? frequency : k));
  const buried = ({ receivers }: FrequencyResult, i: number): boolean =>
    quantity === "insertion-loss"
      ? receivers.errorDb[i] === Number.POSITIVE_INFINITY
      : quantity !== "backscatter" && receivers.levelDb[i] < receivers.floorDb[i];
  const read = ({ receivers, farField }: FrequencyResult, i: number): number =>
    quantity === "backscatter"
      ? decibels(farField.scatteringWidth[0])
      : receivers[
          ({ level: "levelDb", phase: "phaseDeg", "insertion-loss": "insertionLossDb" } as const)[
            quantity
          ]
        ][i];
  const curve = (i: number, converged: boolean): number[] =>
    all.map((each) => {
      const value =
        !each.error && each.converged === converged && !buried(each, i) && read(each, i);
      return value !== false && Number.isFinite(value) ? value : Number.NaN;
    });
  const curves = Array.from(
    { length: quantity === "backscatter" ? 1 : spectrum.receivers },
    (_, i) => i,
  );
  const style = quantity === "phase" ? "dots" : all.length < 40 ? "joined-dots" : "line";
  const series = curves.map(
    (i): Series => ({ label: `R${i + 1}`, x, y: curve(i, true), ink: listedInk(i), style }),
  );
  const rough = solved.filter(({ converged }) => !converged).length;
  if (rough > 0)
    series.push(
      ...curves.map((i): Series => ({ x, y: curve(i, false), ink: "neutral", style: "dots" })),
    );
  const label = `${names[quantity].toLowerCase()} (${quantity === "phase" ? "degrees" : "dB"})`;
  const [low, high] = extentOf(series);
  const floors =
    quantity === "level" || quantity === "insertion-loss"
      ? curves
          .map(
            (i): Series => ({
              x,
              y: floorCurve(all, quantity, i),
              ink: listedInk(i),
              style: "dotted",
            }),
          )
          .filter(({ y }) => Array.from(y).some(Number.isFinite))
      : [];
  series.push(...floors);
  const notes = [
    spectrum.eased && "Solved to a tolerance of 1e-3, for speed.",
    rough > 0 && `Grey: ${rough} solves missed their tolerance.`,
    refused.length > 0 &&
      `${refused.length} frequencies were refused: ${inPageWords(refused[0].error.message)}`,
    floors.length > 0
      ? "Dotted: the solve’s error. A fainter wave is left out."
      : solved.some((each) => curves.some((i) => buried(each, i))) &&
        "Gaps: the wave there is fainter than the solve’s error.",
  ];
  return {
    x: {
      label: hertz ? "frequency (Hz)" : "wavenumber, k",
      symbol: hertz ? "f" : "k",
      domain: range,
    },
    y:
      quantity === "phase"
        ? { label, domain: [-180, 180], scale: "degrees" }
        : decibelAxis(label, series),
    series,
    regions: [],
    rules:
      present > range[0] && present <= range[1]
        ? [{ at: present, label: waveText(hertz ? { frequency: present } : { k: present }) }]
        : [],
    note: notes.filter(Boolean).join(" "),
    description: `The ${label} at ${solved.length} frequencies from ${short(range[0])} to ${short(range[1])} lies between ${short(low)} and ${short(high)}.`,
    table: tableOf(solved, spectrum),
  };
}

function tools(lab: Lab, quantity: Quantity, top: number): View {
  const hertz = lab.settings.frequency !== undefined;
  const name = hertz ? "Highest frequency in hertz" : "Highest wavenumber";
  const list = dropdown({ label: "Quantity", value: quantity }, names, (text) =>
    lab.editText("spectrum", text),
  );
  return [
    lab.settings.receivers ? list : receiverButton(lab),
    control(lab, ["spectrumTo"], "Up to", [
      textBox(lab, "spectrumTo", { name, placeholder: String(top) }),
      hertz ? html`<span>Hz</span>` : nothing,
    ]),
  ];
}

function spectrumKind(): ChartKind<Spectrum> {
  let drawn: { inputs: unknown[]; chart: Chart } | undefined;
  return {
    activity: "Sweeping the frequency",
    view(lab, job) {
      const { run, settings, receivers } = lab;
      const present = settings.frequency ?? settings.k;
      const top = settings.spectrumTo ?? roundBelow(2.5 * present);
      const zoom = zoomBy(lab, "spectrumRange", [0, top]);
      const range: Range = zoom.range[1] > 0 ? zoom.range : [0, top];
      // The problem's own frequency does not enter the sweep.
      const scene = problemQuery({ ...settings, k: 1, frequency: settings.frequency && 1 });
      const inputs = [scene, String(receivers), settings.spectrumCount, ...range];
      if (run && lab.upToDate && !lab.gesture.dragging) {
        job.request(inputs, (context) => sweep(settings, { run, receivers, range }, context));
      } else if (!job.wasAsked(inputs)) {
        job.withdraw();
      }
      const { value } = job;
      const quantity =
        (value?.receivers ?? receivers.length) > 0 ? settings.spectrum : "backscatter";
      const state = [value, quantity, present];
      if (value && state.some((each, i) => each !== drawn?.inputs[i])) {
        drawn = { inputs: state, chart: spectrumChart(value, quantity, present) };
      }
      const title = settings.receivers ? "Spectrum" : "Backscatter spectrum";
      return {
        title,
        tools: tools(lab, quantity, top),
        chart: drawn?.chart,
        fresh: job.valueIsForRequest,
        zoom,
      };
    },
  };
}

export const makePanel = (lab: Lab): Panel => new ChartPanel(lab, "spectrum", spectrumKind());
