import {
  PenumbraError,
  type Problem,
  type ProblemInput,
  type Solution,
} from "../../wasm/src/index.ts";
import { patienceMilliseconds } from "./controls/status.ts";
import { queryFor } from "./export/links.ts";
import { quoted } from "./format.ts";
import type { Failure } from "./model/failure.ts";
import { Lab } from "./model/lab.ts";
import type { BoundedReading } from "./model/readings.ts";
import { type Run, verdictOf } from "./model/run.ts";
import type { StepLists } from "./model/steps.ts";
import { textOf } from "./settings/codecs.ts";
import { type Key, keyNamed, keys, problemKeys } from "./settings/keys.ts";
import { problemOf } from "./settings/problem.ts";
import { Shell } from "./shell.ts";
import { styleSheet } from "./styles/index.ts";

export type LabState = "solving" | "solved" | "error";

export interface SolvedDetail {
  solution: Solution;
  errors: { global: number; shadow: number; measured: boolean };
  milliseconds: number;
  readings: BoundedReading[];
}

export type ErrorDetail = Failure;

export type SettingValue = string | number | boolean | readonly (string | number)[] | object | null;

const hyphenated = (key: string): string => key.replace(/[A-Z]/g, "-$&").toLowerCase();

function knownKey(name: string): Key {
  const key = keyNamed(name);
  if (key) return key;
  throw new PenumbraError("invalid-input", name, `${quoted(name)} is not a setting of the lab.`);
}

/** `<penumbra-lab>`, as docs/element.md describes it. */
export class PenumbraLab extends HTMLElement {
  static readonly observedAttributes = [
    ...new Set(keys.flatMap((key) => [key.toLowerCase(), hyphenated(key)])),
    "loading",
  ];

  readonly #lab = new Lab({
    changed: () => this.#schedule(),
    edited: () => this.#fire("change", { query: this.query }),
  });
  readonly #shell = new Shell(this.#lab, this);
  readonly #watcher = new IntersectionObserver(
    (entries) => entries.some(({ isIntersecting }) => isIntersecting) && this.start(),
    { rootMargin: "200px" },
  );
  #started = false;
  #scheduled = false;
  #connectedBefore = false;
  #ticker?: ReturnType<typeof setTimeout>;
  /** The run or the message that the last event told of. */
  #announced?: Run | string;

  constructor() {
    super();
    const root = this.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [styleSheet()];
    root.append(this.#shell.element);
  }

  get problem(): Problem {
    return problemOf(this.#lab.settings);
  }

  set problem(problem: ProblemInput) {
    this.#lab.applyProblem(problem);
  }

  get query(): string {
    return this.#lab.query;
  }

  set query(link: string) {
    this.#lab.open(String(link));
  }

  get solution(): Solution | undefined {
    return this.#lab.run?.solution;
  }

  get readings(): BoundedReading[] {
    return this.#lab.readings?.list ?? [];
  }

  get steps(): StepLists {
    const { past, future } = this.#lab.steps;
    return { past: [...past], future: [...future] };
  }

  set steps(steps: Partial<StepLists> | null | undefined) {
    this.#lab.steps.restore(steps);
    this.#schedule();
  }

  undo(): void {
    this.#lab.revisit("past");
  }

  redo(): void {
    this.#lab.revisit("future");
  }

  table(panel: string): Record<string, (number | string)[]> | undefined {
    const table = this.#shell.tableOf(panel);
    return (
      table &&
      Object.fromEntries(Object.entries(table).map(([name, column]) => [name, Array.from(column)]))
    );
  }

  get state(): LabState | undefined {
    return (this.getAttribute("state") as LabState | null) ?? undefined;
  }

  get(name: string): string {
    return this.#lab.text(knownKey(name));
  }

  set(values: Record<string, SettingValue>): void {
    const entries = Object.entries(values).map(([name, value]) => [knownKey(name), value] as const);
    // The plain keys override `problem`, wherever it stands among them.
    entries.sort(([a], [b]) => Number(b === "problem") - Number(a === "problem"));
    for (const [key, value] of entries) {
      const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
      const text = isObject
        ? JSON.stringify(value)
        : textOf(Array.isArray(value) ? [...value] : value);
      this.#lab.applyText(key, value === null ? null : text);
    }
  }

  /** Starts without waiting to be scrolled into view. */
  start(): void {
    this.#started = true;
    this.#watcher.disconnect();
    this.#schedule();
  }

  connectedCallback(): void {
    // A property set before the element was defined hides the accessor.
    for (const name of ["query", "problem"] as const) {
      const early = Object.getOwnPropertyDescriptor(this, name);
      if (early && Reflect.deleteProperty(this, name)) this[name] = early.value;
    }
    const linked = this.#connectedBefore ? null : queryFor(this);
    if (linked !== null) this.query = linked;
    this.#connectedBefore = true;
    if (!this.#started) this.#watcher.observe(this);
    this.#schedule();
  }

  disconnectedCallback(): void {
    this.#watcher.disconnect();
    // An element that is only being moved is connected again by then.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#shell.release();
      this.#lab.jobs.cancel();
      this.#lab.jobs.retry();
      this.removeAttribute("busy");
    });
  }

  attributeChangedCallback(name: string, _: string | null, text: string | null): void {
    if (name === "loading") {
      if (text === "eager") this.start();
      return;
    }
    const key = knownKey(name);
    this.#lab.applyText(key, text);
    const uncovers = text === null && problemKeys.some((each) => each === key);
    if (key === "problem" || (uncovers && this.hasAttribute("problem")))
      this.#applyProblemAttributes();
  }

  /** `problem` first, so that the plain attributes override it in whatever order they were set. */
  #applyProblemAttributes(): void {
    const given = [...this.attributes].filter(({ name }) =>
      problemKeys.some((key) => name === key.toLowerCase() || name === hyphenated(key)),
    );
    this.set(Object.fromEntries(given.map(({ name, value }) => [name, value])));
  }

  #schedule(): void {
    if (!this.isConnected) return;
    if (this.#started) {
      this.toggleAttribute("busy", true);
      if (this.#lab.solving.status === "idle" && !this.#lab.failure) this.#reflect("solving");
    }
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => {
      this.#scheduled = false;
      if (this.isConnected) this.#update();
    });
  }

  #update(): void {
    const lab = this.#lab;
    if (this.#started) lab.advance();
    this.#shell.update();
    if (!this.#started) return;

    const busy = lab.jobs.withStatus("busy").length > 0;
    this.toggleAttribute("busy", busy || this.#scheduled);
    clearTimeout(this.#ticker);
    // Work that reports no progress must still get its progress bar.
    if (busy) this.#ticker = setTimeout(lab.notify, patienceMilliseconds / 2);
    this.#announce();
  }

  #announce(): void {
    const { failure, run, upToDate, jobs, solving, reading, measurement } = this.#lab;
    const before = this.#announced;
    if (failure || solving.status === "cancelled") {
      this.#reflect("error");
      this.#announced = failure?.message;
      if (failure && failure.message !== before) this.#fire("error", failure);
    } else if (
      !run ||
      !upToDate ||
      ((run !== before || reading.status === "busy") && jobs.essentialBusy)
    ) {
      this.#reflect("solving");
      this.#announced = undefined;
    } else {
      this.#reflect("solved");
      this.#announced = run;
      if (run === before) return;
      const { solution, milliseconds } = run;
      const [global, shadow] = [
        verdictOf(run, measurement, "global"),
        verdictOf(run, measurement, "shadow"),
      ];
      const errors = {
        global: global.value,
        shadow: shadow.value,
        measured: global.measured && shadow.measured,
      };
      this.#fire("solved", {
        solution,
        errors,
        milliseconds,
        readings: this.readings,
      } satisfies SolvedDetail);
    }
  }

  #reflect(state: LabState): void {
    if (this.state !== state) this.setAttribute("state", state);
  }

  /** An `error` that bubbled would reach `window.onerror` as if a script had failed. */
  #fire(type: "solved" | "error" | "change", detail: object): void {
    const bubbles = type !== "error";
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles, composed: bubbles }));
  }
}
