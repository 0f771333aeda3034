import { messageOf } from "../../../wasm/src/errors.ts";
import {
  checkProblem,
  type FourierCurve,
  type Problem,
  planSolve,
  type SolvePlan,
} from "../../../wasm/src/index.ts";
import type { StageTool } from "../field/stage-tool.ts";
import type { Point } from "../numbers.ts";
import { Outlines } from "../scene/outlines.ts";
import { type Scene, sceneOf } from "../scene/scene.ts";
import {
  type ControlName,
  defaults,
  defaultsOf,
  type Fault,
  isPicture,
  type Key,
  type Patch,
  parameterKeys,
  parseValue,
  problemKeys,
  type Settings,
  shapeKeys,
} from "../settings/keys.ts";
import { patched, textIn } from "../settings/overrides.ts";
import { pairsOf, posedIn, problemOf, problemPatch, shapePatch } from "../settings/problem.ts";
import { formatQuery, parseQuery, problemQuery } from "../settings/query.ts";
import type { View } from "../view.ts";
import { advancePin, advanceStandIn, type Pin } from "./companions.ts";
import { emptyScene, type Failure, failureOf, failureOfFault } from "./failure.ts";
import { Gesture } from "./gesture.ts";
import { Jobs } from "./jobs.ts";
import { Pointer } from "./pointer.ts";
import { type Readings, readingsOf } from "./readings.ts";
import { repairOf } from "./remedies.ts";
import { type Measurement, measure, type Run, runOf } from "./run.ts";
import { type StepLists, Steps } from "./steps.ts";
import { advanceStudy, type StudyProgress } from "./study.ts";

/** A link carries the fitted curve in place of an outline with more points than this. */
const mostPointsInLink = 2000;

/** Tuned parameters belong to one space on one illuminated shape. */
const keysThatVoidParameters: Key[] = [
  ...shapeKeys,
  "incidenceDeg",
  "method",
  "intervals",
  "levels",
];

/** What undo and redo restore. */
const steppedKeys: Key[] = [...problemKeys, "receivers"];

const coarseTolerance = 1e-2;
const planMilliseconds = 300;

export interface LabListener {
  /** Something may have changed. */
  changed(): void;
  /** The reader changed the settings. */
  edited(): void;
}

/** The state of one element: its settings, the solutions that follow from them, and its work. */
export class Lab {
  settings: Settings = defaults;
  /** Values that could not be read. Nothing is solved until they are mended. */
  readonly faults = new Map<string, Fault>();
  /** What was wrong with a link or a file, until the reader moves on. */
  notices: string[] = [];
  /** Stands under the notices, and asks how to read a file. */
  noticeForm?: View;
  /** What to look for in the example that was opened. */
  tip?: { title: string; text: string };
  /** The point of the boundary that the reader is pointing at. */
  readonly pointer = new Pointer();
  /** The time that a pulse's film shows. */
  readonly clock = new Pointer();
  readonly gesture = new Gesture();
  readonly steps = new Steps();
  readonly outlines = new Outlines();
  /** What the editor, while it is open, does in the picture. */
  tool?: StageTool;
  readonly notify = (): void => this.#listener.changed();
  readonly jobs = new Jobs(this.notify);
  readonly solving = this.jobs.add<Run>("Solving", { essential: true });
  readonly measuring = this.jobs.add<Measurement>("Measuring the error", {
    essential: true,
    shownInPanel: true,
  });
  readonly reading = this.jobs.add<Readings>("Reading the receivers", { essential: true });
  readonly standIn = this.jobs.add<Run>("Solving for a basis", {
    essential: true,
    shownInPanel: true,
  });
  readonly pinning = this.jobs.add<Pin>("Solving the pin");
  /** Of the solve in hand, once that has taken a while. */
  plan?: SolvePlan;
  readonly studying = this.jobs.add<StudyProgress>("Running the study");
  /** The problem's query, which identifies it. */
  problemQuery = problemQuery(defaults);
  scene: Scene = sceneOf(posedIn(defaults));

  /** What the host page set, which a zoom is reset to. */
  authored: Settings = defaults;

  readonly #listener: LabListener;
  readonly #tracing = this.jobs.add<void>("Tracing the outlines");
  readonly #fits = new WeakMap<readonly number[], FourierCurve>();
  /** A value given to the `problem` property that is not a problem. */
  #refusal?: Failure;
  /** Whether the settings are a link's, whose refused values give way to the defaults. */
  #fromLink = false;
  /** How long the last full solve took. */
  #solveMilliseconds = 0;

  constructor(listener: LabListener) {
    this.#listener = listener;
  }

  /** The last good run. */
  get run(): Run | undefined {
    return this.solving.value;
  }

  /** Whether `run` answers the present settings. */
  get upToDate(): boolean {
    const { run } = this;
    return this.solving.status === "done" && run?.query === this.problemQuery && !run.coarse;
  }

  get receivers(): Point[] {
    return pairsOf(this.settings.receivers);
  }

  /** The last readings, which may be of an earlier run. */
  get readings(): Readings | undefined {
    const { value, status } = this.reading;
    const fits = status !== "failed" && value?.list.length === this.receivers.length;
    return fits ? value : undefined;
  }

  /** The run whose basis is on show. */
  get basisRun(): Run | undefined {
    return this.run?.solution.intervals.length ? this.run : this.standIn.value;
  }

  get measurement(): Measurement | undefined {
    const { value } = this.measuring;
    return value?.run === this.run ? value : undefined;
  }

  get pinned(): Pin | undefined {
    const { value } = this.pinning;
    return value?.run.query === this.settings.pinned ? value : undefined;
  }

  /** Why the present settings have no solution. */
  get failure(): Failure | undefined {
    const [fault] = this.faults.values();
    if (fault) return failureOfFault(fault);
    if (this.scene.obstacles.length === 0) return emptyScene;
    return (
      this.#refusal ??
      (this.solving.status === "failed" ? failureOf(this.solving.error) : undefined)
    );
  }

  /** The settings as a link carries them. A long outline is left out until it has been fitted. */
  get linkSettings(): Settings {
    const { settings } = this;
    const { shape, corners, points = [] } = settings;
    if (shape !== "points" || corners === "keep" || points.length <= 2 * mostPointsInLink)
      return settings;
    const fit = this.#fits.get(points);
    return { ...settings, ...(fit ? shapePatch(fit) : defaultsOf(shapeKeys)) };
  }

  get query(): string {
    return formatQuery(this.linkSettings);
  }

  shows(control: ControlName): boolean {
    const { controls } = this.settings;
    return controls === "all" || controls.includes(control);
  }

  /** What a control displays: the reader's text if it was wrong, otherwise the setting. */
  text(key: Key): string {
    return this.faults.get(key)?.text ?? textIn(this.settings, key);
  }

  apply(patch: Patch): void {
    this.settings = patched(this.settings, patch);
    for (const key of Object.keys(patch)) this.faults.delete(key);
    if (problemKeys.some((key) => key in patch)) {
      this.#refusal = undefined;
      const query = problemQuery(this.settings);
      if (query !== this.problemQuery) {
        this.#timeSolve();
        this.solving.withdraw();
        [this.problemQuery, this.scene] = [query, sceneOf(posedIn(this.settings))];
      }
    }
    this.notify();
  }

  /** Loads a part of the page that is not needed at first. */
  load<T>(label: string, module: () => Promise<T>, use: (loaded: T) => void | Promise<void>): void {
    const job = this.jobs.add<void>(label, { essential: true });
    job.request([], async () => {
      try {
        await use(await module());
      } catch (error) {
        this.report(`${label} failed. ${messageOf(error)}`);
      }
      this.jobs.remove(job);
    });
    this.notify();
  }

  /** Takes one value from the host page. Null restores the default. */
  applyText(key: Key, text: string | null): void {
    this.#fromLink &&= !problemKeys.some((name) => name === key);
    this.#read(key, text, (patch) => {
      this.authored = patched(this.authored, patch);
      this.apply(patch);
    });
  }

  applyProblem(problem: unknown): void {
    this.#fromLink = false;
    try {
      this.apply(problemPatch(checkProblem(problem)));
    } catch (error) {
      this.#refusal = failureOf(error);
      this.notify();
    }
  }

  /** A change that the reader made. */
  edit(patch: Patch): void {
    const changes = (key: Key): boolean => key in patch && patch[key] !== this.settings[key];
    const voided = keysThatVoidParameters.some(changes) ? defaultsOf(parameterKeys) : {};
    if (problemKeys.some(changes)) [this.notices, this.#fromLink] = [[], false];
    if (changes("shape") && !this.tool) this.tip = undefined;
    const before = steppedKeys.some(changes) ? this.#step : undefined;
    this.apply({ ...voided, ...patch });
    if (before !== undefined && before !== this.#step && !this.gesture.continues()) {
      this.steps.record(before);
    }
    this.#listener.edited();
  }

  /** Undoes a change of the past, or makes one of the future again. */
  revisit(list: keyof StepLists): void {
    const query = this.steps.take(list, this.#step);
    if (query === undefined) return;
    const { settings } = parseQuery(query);
    this.report();
    this.tip = undefined;
    this.apply(Object.fromEntries(steppedKeys.map((key) => [key, settings[key]])));
    this.#listener.edited();
  }

  editText(key: Key, text: string): void {
    this.#read(key, text, (patch) => this.edit(patch));
  }

  /** Replaces the notices. */
  report(...notices: string[]): void {
    [this.notices, this.noticeForm] = [notices, undefined];
    this.notify();
  }

  open(link: string): void {
    const { settings, faults } = parseQuery(link);
    this.report(...faults.map(({ message }) => `In the link, ${message}`));
    this.tip = undefined;
    this.#fromLink = true;
    this.apply(settings);
  }

  /** Starts whatever work the settings call for. */
  advance(): void {
    if (this.#fromLink && this.solving.status === "failed") this.#repairLink();
    this.#advanceSolve();
    const { settings, scene, outlines } = this;
    if (settings.panels.some(isPicture) && outlines.lacks(scene.obstacles)) {
      this.#tracing.request([scene], ({ options }) => outlines.load(scene.obstacles, options));
    }

    const wantsReference =
      this.shows("status") ||
      settings.panels.includes("error") ||
      settings.compare.includes("reference");
    const { run } = this;
    if (settings.points && run?.solution.fit?.curve && this.upToDate)
      this.#fits.set(settings.points, run.geometry.curve);
    const awaitsSolve = this.solving.status === "busy" || this.solving.status === "cancelled";
    if (run && wantsReference && !awaitsSolve && !run.coarse) {
      this.measuring.request([run], ({ options }) => measure(run, options));
    } else if (this.measuring.status !== "done") {
      this.measuring.withdraw();
    }
    if (run && settings.receivers) {
      this.reading.request([run, settings.receivers], ({ options }) =>
        readingsOf(run, pairsOf(settings.receivers), options),
      );
    } else {
      this.reading.withdraw();
    }
    advancePin(this.pinning, this);
    advanceStandIn(this.standIn, this);
    advanceStudy(this.studying, settings);
  }

  get #step(): string {
    return formatQuery(this.settings, steppedKeys);
  }

  /** A solve that is being replaced has taken at least as long as it has run. */
  #timeSolve(): void {
    const { run, solving } = this;
    const now = performance.now();
    const finished = run && !run.coarse ? run.milliseconds : 0;
    this.#solveMilliseconds = Math.max(finished, now - (solving.startedAt ?? now));
  }

  #advanceSolve(): void {
    const { settings, problemQuery: query, outlines } = this;
    if (this.faults.size > 0 || this.#refusal || this.scene.obstacles.length === 0) {
      this.solving.withdraw();
      return;
    }
    const followsTolerance = ["auto", "creeping", "panels", "nystrom"].includes(settings.method);
    const coarse =
      this.gesture.outruns(this.#solveMilliseconds) &&
      followsTolerance &&
      !settings.degree &&
      settings.tolerance < coarseTolerance;
    this.solving.request([query, coarse], ({ options }) => {
      const problem = { ...problemOf(settings), ...(coarse && { tolerance: coarseTolerance }) };
      // Only a solve that lasts is worth a plan, and the solve itself reports any refusal.
      const { signal } = options;
      const tell = (plan: SolvePlan): void => {
        this.plan = plan;
        this.notify();
      };
      const timer = setTimeout(
        () => planSolve(problem as Problem, { signal }).then(tell, () => {}),
        planMilliseconds,
      );
      this.plan = undefined;
      return runOf(problem as Problem, { query, outlines, coarse }, options).finally(() =>
        clearTimeout(timer),
      );
    });
  }

  #read(key: Key, text: string | null, use: (patch: Patch) => void): void {
    const parsed = text === null ? { patch: defaultsOf([key]) } : parseValue(key, text);
    if ("patch" in parsed) {
      use(parsed.patch);
    } else {
      this.faults.set(key, parsed.fault);
      this.notify();
    }
  }

  #repairLink(): void {
    const failure = failureOf(this.solving.error);
    const repair = repairOf(failure, this.settings);
    if (!repair) return;
    // A k may pass one limit only to meet a lower one, which is then the one to tell of.
    const lead = `In the link, ${failure.field} was refused.`;
    const others = this.notices.filter((notice) => !notice.startsWith(lead));
    this.notices = [...others, `${lead} ${failure.message}${repair.label}`];
    this.apply(repair.patch);
  }
}
