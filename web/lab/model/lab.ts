import { checkProblem, type FourierCurve } from "../../../wasm/src/index.ts";
import { textOf } from "../settings/codecs.ts";
import {
  type ControlName,
  defaults,
  defaultsOf,
  type Fault,
  isDefault,
  type Key,
  type Patch,
  parameterKeys,
  parseValue,
  problemKeys,
  type Settings,
  shapeKeys,
  solverKeys,
} from "../settings/keys.ts";
import { keyOfField, problemOf, problemPatch, shapePatch } from "../settings/problem.ts";
import { formatQuery, parseQuery, problemQuery } from "../settings/query.ts";
import { type Failure, failureOf, failureOfFault } from "./failure.ts";
import { Jobs } from "./jobs.ts";
import { Pointer } from "./pointer.ts";
import { type Measurement, measure, type Run, runOf } from "./run.ts";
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

/** The run that the plots are compared with. */
interface Pin {
  run: Run;
  measurement?: Measurement;
}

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
  /** The point of the boundary that the reader is pointing at. */
  readonly pointer = new Pointer();
  readonly notify = (): void => this.#listener.changed();
  readonly jobs = new Jobs(this.notify);
  readonly solving = this.jobs.add<Run>("Solving", { essential: true });
  readonly measuring = this.jobs.add<Measurement>("Measuring the error", {
    essential: true,
    shownInPanel: true,
  });
  readonly pinning = this.jobs.add<Pin>("Solving the pin");
  readonly studying = this.jobs.add<StudyProgress>("Running the study");
  /** The problem's query, which identifies it. */
  problemQuery = problemQuery(defaults);

  /** What the host page set, which a zoom is reset to. */
  authored: Settings = defaults;

  readonly #listener: LabListener;
  readonly #fits = new WeakMap<readonly number[], FourierCurve>();
  /** A value given to the `problem` property that is not a problem. */
  #refusal?: Failure;
  /** Whether the settings are a link's, whose refused values give way to the defaults. */
  #fromLink = false;

  constructor(listener: LabListener) {
    this.#listener = listener;
  }

  /** The last good run. */
  get run(): Run | undefined {
    return this.solving.value;
  }

  /** Whether `run` answers the present settings. */
  get upToDate(): boolean {
    return this.solving.status === "done" && this.run?.query === this.problemQuery;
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
    return (
      this.#refusal ??
      (this.solving.status === "failed" ? failureOf(this.solving.error) : undefined)
    );
  }

  /** The settings as a link carries them. A long outline is left out until it has been fitted. */
  get linkSettings(): Settings {
    const { settings } = this;
    const { shape, points = [] } = settings;
    if (shape !== "points" || points.length <= 2 * mostPointsInLink) return settings;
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
    return this.faults.get(key)?.text ?? textOf(this.settings[key]);
  }

  apply(patch: Patch): void {
    this.settings = { ...this.settings, ...patch };
    for (const key of Object.keys(patch)) this.faults.delete(key);
    if (problemKeys.some((key) => key in patch)) {
      this.#refusal = undefined;
      const query = problemQuery(this.settings);
      if (query !== this.problemQuery) this.solving.withdraw();
      this.problemQuery = query;
    }
    this.notify();
  }

  /** Takes one value from the host page. Null restores the default. */
  applyText(key: Key, text: string | null): void {
    this.#fromLink &&= !problemKeys.some((name) => name === key);
    this.#read(key, text, (patch) => {
      this.authored = { ...this.authored, ...patch };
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
    this.apply({ ...voided, ...patch });
    this.#listener.edited();
  }

  editText(key: Key, text: string): void {
    this.#read(key, text, (patch) => this.edit(patch));
  }

  /** Replaces the notices. */
  report(...notices: string[]): void {
    this.notices = notices;
    this.notify();
  }

  open(link: string): void {
    const { settings, faults } = parseQuery(link);
    this.notices = faults.map(({ message }) => `In the link, ${message}`);
    this.#fromLink = true;
    this.apply(settings);
  }

  /** Starts whatever work the settings call for. */
  advance(): void {
    if (this.#fromLink && this.solving.status === "failed") this.#dropRefusedValue();
    const { settings, problemQuery: query } = this;
    if (this.faults.size > 0 || this.#refusal) this.solving.withdraw();
    else this.solving.request([query], ({ options }) => runOf(problemOf(settings), query, options));

    const wantsReference =
      this.shows("status") ||
      settings.panels.includes("error") ||
      settings.compare.includes("reference");
    const { run } = this;
    if (settings.points && run?.solution.fit && this.upToDate)
      this.#fits.set(settings.points, run.geometry.curve);
    const awaitsSolve = this.solving.status === "busy" || this.solving.status === "cancelled";
    if (run && wantsReference && !awaitsSolve) {
      this.measuring.request([run], ({ options }) => measure(run, options));
    } else if (this.measuring.status !== "done") {
      this.measuring.withdraw();
    }
    this.#advancePin();
    advanceStudy(this.studying, settings);
  }

  #advancePin(): void {
    const { pinned } = this.settings;
    if (pinned === undefined) {
      this.pinning.withdraw();
      return;
    }
    this.pinning.request([pinned], async ({ options, publish }) => {
      const { settings, faults } = parseQuery(pinned);
      if (faults.length > 0) throw new Error(faults[0].message);
      const shown = this.run?.query === pinned ? this.run : undefined;
      const run = shown ?? (await runOf(problemOf(settings), pinned, options));
      if (this.measurement?.run === run) return { run, measurement: this.measurement };
      publish({ run });
      return { run, measurement: await measure(run, options) };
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

  /** Resets the fewest settings that can be to blame for the solver's refusal. */
  #dropRefusedValue(): void {
    const { field, message } = failureOf(this.solving.error);
    if (field === "") return;
    const named = keyOfField(field);
    const blamed = named === "shape" || named === "points" ? shapeKeys : named ? [named] : [];
    const suspects: Key[][] = [blamed, parameterKeys, solverKeys, ["k"], problemKeys];
    const dropped = suspects.find((keys) => keys.some((key) => !isDefault(this.settings, key)));
    if (!dropped) return;
    this.notices = [...this.notices, `In the link, ${field} was refused. ${message}`];
    this.apply(defaultsOf(dropped));
  }
}
