import { html, nothing } from "lit-html";
import { type Method, paperMethods, type Tuning, tune } from "../../../wasm/src/index.ts";
import { scientific, short } from "../format.ts";
import type { Job } from "../model/job.ts";
import type { Lab } from "../model/lab.ts";
import { textOf } from "../settings/codecs.ts";
import {
  defaultsOf,
  isDefault,
  type Key,
  parameterKeys,
  solverControls,
  solverKeys,
} from "../settings/keys.ts";
import { parametersPatch, problemOf } from "../settings/problem.ts";
import type { View } from "../view.ts";
import { barHelp, control, dropdown, icon, select, textBox } from "./widgets.ts";

export const methodNames: Record<Method, string> = {
  auto: "Automatic",
  creeping: "Creeping waves",
  "algebraic-cov": "Algebraic, change of variables",
  "trig-cov": "Trigonometric, change of variables",
  algebraic: "Algebraic, 4m intervals",
  trig: "Trigonometric, 4m intervals",
  nystrom: "Nyström",
  series: "Exact series (circle)",
  panels: "Panels",
};

const parameterNames: Record<(typeof parameterKeys)[number], [symbol: string, name: string]> = {
  xi: ["ξ", "ξ (xi)"],
  xiPrime: ["ξ′", "ξ′ (xi prime)"],
  zeta: ["ζ", "ζ (zeta)"],
  zetaPrime: ["ζ′", "ζ′ (zeta prime)"],
  epsilon: ["ε", "ε (epsilon)"],
  overlap: ["Overlap", "Overlap"],
  hatShape: ["Hat shape", "Hat shape"],
};

const isPaperSpace = (method: Method): boolean => paperMethods.some((name) => name === method);

/** The settings that mean something to a method. */
function keysOfMethod(method: Method): Key[] {
  const shared: Key[] = ["degree", "equation", "quadrature", "xi", "zeta", "overlap", "hatShape"];
  if (method.endsWith("-cov")) return [...shared, "intervals", "xiPrime", "zetaPrime"];
  if (isPaperSpace(method)) return [...shared, "levels", "epsilon"];
  if (method === "panels") return ["tolerance"];
  if (method === "creeping") return ["tolerance", "degree"];
  return method === "series" ? [] : ["tolerance", "equation"];
}

/** The method, its degree or tolerance, its parameters and the tuner. */
export class SolverBar {
  readonly #lab: Lab;
  readonly #tuning: Job<Tuning & { query: string }>;
  /** The query of the problem being tuned. */
  #tuningFor?: string;
  /** Undefined until the reader folds or unfolds the bar. */
  #open?: boolean;

  constructor(lab: Lab) {
    this.#lab = lab;
    this.#tuning = lab.jobs.add("Tuning");
  }

  get #folds(): boolean {
    return solverControls.every((name) => this.#lab.shows(name));
  }

  /** The button that unfolds the bar. */
  opener(): View {
    if (!this.#folds) return nothing;
    const flip = (): void => {
      this.#open = !this.#open;
      this.#lab.notify();
    };
    return html`<button class="opener" aria-expanded=${this.#open === true} @click=${flip} aria-label="Solver settings"><span>Solver<span class="roomy"> settings</span></span>${icon("down")}</button>`;
  }

  view(): View {
    const lab = this.#lab;
    // Settings that are in force are not hidden from a reader who has not chosen to hide them.
    if (solverKeys.some((key) => !isDefault(lab.settings, key))) this.#open ??= true;
    if (this.#tuningFor !== lab.problemQuery) this.#tuning.withdraw();
    if (this.#folds ? !this.#open : !solverControls.some((name) => lab.shows(name))) return nothing;

    const { method } = lab.settings;
    const applies = (key: Key): boolean =>
      keysOfMethod(method).includes(key) || !isDefault(lab.settings, key);
    return html`<div class="bar solver">
      ${lab.shows("method") ? this.#method() : nothing}
      ${lab.shows("degree") ? this.#degree(applies("degree")) : nothing}
      ${lab.shows("tolerance") && applies("tolerance") ? control(lab, ["tolerance"], "Tolerance", textBox(lab, "tolerance", { name: "Tolerance" })) : nothing}
      ${lab.shows("parameters") ? this.#parameters(applies) : nothing}
      ${lab.shows("tune") && isPaperSpace(method) ? this.#tuner() : nothing}
      ${barHelp(lab, ["method", ...keysOfMethod(method)])}
    </div>`;
  }

  #method(): View {
    const lab = this.#lab;
    const choose = (text: string): void => {
      const method = text as Method;
      const kept = keysOfMethod(method);
      lab.edit({ ...defaultsOf(solverKeys.filter((key) => !kept.includes(key))), method });
    };
    const list = dropdown({ label: "Method", value: lab.settings.method }, methodNames, choose);
    return control(lab, ["method"], "Method", list);
  }

  #degree(applies: boolean): View {
    const lab = this.#lab;
    const placeholder = isPaperSpace(lab.settings.method) ? "12" : "auto";
    const box = textBox(lab, "degree", { name: "Degree", placeholder, disabled: !applies });
    return control(lab, ["degree"], "Degree", box);
  }

  #parameters(applies: (key: Key) => boolean): View {
    const lab = this.#lab;
    const list = (key: Key, label: string, options: Record<string, string>): View =>
      applies(key) ? control(lab, [key], label, select(lab, key, label, options)) : nothing;
    const used = lab.run && lab.upToDate ? parametersPatch(lab.run.solution.problem) : {};
    const box = (key: (typeof parameterKeys)[number]): View => {
      const [symbol, name] = parameterNames[key];
      const placeholder = textOf(used[key]?.map((value) => short(value))) || "auto";
      return control(lab, [key], symbol, textBox(lab, key, { name, placeholder, width: "wide" }));
    };
    return [
      list("intervals", "Intervals J", { "": "6", 7: "7", 8: "8" }),
      list("levels", "Levels m", { 1: "1", "": "2", 3: "3", 4: "4" }),
      list("equation", "Equation", { cfie: "Combined field", star: "Star-combined" }),
      list("quadrature", "Quadrature", {
        "": "Fastest",
        levin: "Levin",
        trapezoidal: "Trapezoidal",
      }),
      parameterKeys.some(applies) && lab.shows("method")
        ? html`<div class="line-break"></div>`
        : nothing,
      parameterKeys.filter(applies).map(box),
    ];
  }

  #tune(): void {
    const lab = this.#lab;
    this.#tuningFor = lab.problemQuery;
    this.#tuning.withdraw();
    this.#tuning.request([], async ({ options, replaced }) => {
      const tuning = await tune(problemOf(lab.settings), options);
      if (replaced()) return { ...tuning, query: "" };
      lab.edit(parametersPatch(tuning.problem));
      return { ...tuning, query: lab.problemQuery };
    });
    lab.notify();
  }

  #tuner(): View {
    const { value, status } = this.#tuning;
    const change = ({ before, after }: Tuning, region: "global" | "shadow"): string =>
      `${region} ${scientific(before[region])} → ${scientific(after[region])}`;
    const outcome =
      value?.query === this.#lab.problemQuery
        ? `Tuned at k = ${short(value.k)}: ${change(value, "global")}, ${change(value, "shadow")}`
        : "";
    const start = (): void => {
      if (status !== "busy") this.#tune();
    };
    return html`<div class="control"><button class="primary" aria-disabled=${status === "busy"} @click=${start}>Tune</button>
      <span class="outcome" role="status">${outcome}</span></div>`;
  }
}
