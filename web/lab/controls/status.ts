import { html, nothing } from "lit-html";
import type { UsedMethod } from "../../../wasm/src/index.ts";
import { duration, scientific } from "../format.ts";
import { failureOf, inPageWords } from "../model/failure.ts";
import type { Job } from "../model/job.ts";
import type { Lab } from "../model/lab.ts";
import { caption, type Run, type Verdict, verdictOf } from "../model/run.ts";
import { showsOnlyPaperStudy } from "../model/study.ts";
import type { View } from "../view.ts";
import { remedyButtons } from "./complaints.ts";
import { warningsOf } from "./warnings.ts";
import { iconButton } from "./widgets.ts";

/** Quicker work would only make the progress bar flicker. */
export const patienceMilliseconds = 400;

export function referenceName(method: UsedMethod, solved: UsedMethod): string {
  if (method === "series") return "the exact series";
  const name = method === "nystrom" ? "Nyström" : method;
  return `a ${method === solved ? "finer " : ""}${name} solve`;
}

function errorsOf({ measurement }: Lab, run: Run): View {
  const [global, shadow] = [
    verdictOf(run, measurement, "global"),
    verdictOf(run, measurement, "shadow"),
  ];
  const basis = ({ measured }: Verdict): string =>
    measurement && measured
      ? `measured against ${referenceName(measurement.errors.reference, run.solution.method)}`
      : "estimated";
  const hint =
    "The relative error of the values on the wall: over all of it, and over its shadow side alone.";
  if (global.value === shadow.value) {
    return html`<span title=${hint}>error <b>${scientific(global.value)}</b>, ${basis(global)}</span>`;
  }
  const between = global.measured === shadow.measured ? "," : `, ${basis(global)};`;
  return html`<span title=${[hint, ...(measurement?.errors.warnings ?? [])].join(" ")}>global error <b>${scientific(global.value)}</b>${between}
    shadow error <b>${scientific(shadow.value)}</b>, ${basis(shadow)}</span>`;
}

function summary(lab: Lab, run: Run): View {
  const { method, dofs, converged } = run.solution;
  const stale = !lab.upToDate && lab.solving.status !== "busy";
  return html`${stale ? html`<span>Last good result: ${caption(run)}</span> ` : nothing}
    ${run.coarse ? html`<span><b>Rough solve</b></span> ` : nothing}
    <span>Method <b>${method}</b></span>
    <span><b>${dofs}</b> unknowns</span>
    <span><b>${duration(run.milliseconds)}</b></span>
    ${errorsOf(lab, run)}
    ${converged ? nothing : html`<span class="bad">tolerance not met</span>`}`;
}

/** The busy job that has been running longest, if that is long enough to mention. */
function longJob(lab: Lab): Job<unknown> | undefined {
  const started = (job: Job<unknown>): number => job.startedAt ?? Number.POSITIVE_INFINITY;
  const [job] = lab.jobs.withStatus("busy").sort((a, b) => started(a) - started(b));
  return job && performance.now() - started(job) >= patienceMilliseconds ? job : undefined;
}

function activity(lab: Lab): View {
  const job = longJob(lab);
  if (job) {
    const plan = job === lab.solving ? lab.plan : undefined;
    const size = plan && ` for ${Number(plan.dofs.toPrecision(2))} unknowns by ${plan.method}`;
    return html`<div class="activity"><span>${job.label}${size}…</span>
      <progress aria-label=${job.label} value=${job.progress?.fraction ?? nothing}></progress>
      <button @click=${() => lab.jobs.cancel()}>Cancel</button></div>`;
  }
  if (lab.jobs.withStatus("cancelled").length === 0) return nothing;
  return html`<div class="activity"><span role="status">Cancelled</span>
    <button @click=${() => lab.jobs.retry()}>Resume</button></div>`;
}

/** The warnings, the line that sums up the solve, and the work in hand. */
export function footer(lab: Lab): View {
  const { run } = lab;
  const line = html`<p class="status ${lab.solving.status === "busy" ? "stale" : ""}" role="status" aria-busy=${lab.jobs.essentialBusy}>
    ${run && !showsOnlyPaperStudy(lab.settings) && lab.scene.obstacles.length > 0 ? summary(lab, run) : nothing}</p>`;
  return html`${warningsOf(lab)}<div class="footer ${lab.shows("status") ? "" : "floating"}">
    ${lab.shows("status") ? line : nothing}${activity(lab)}</div>`;
}

/** Every message that has no control or panel to stand beside. */
export function alerts(lab: Lab, alreadyShown: ReadonlySet<string>): View {
  const retry = html`<button @click=${() => lab.jobs.retry()}>Try again</button>`;
  const messages = new Map<string, View>();
  const failures = lab.jobs.withStatus("failed").filter((job) => !job.traits.shownInPanel);
  for (const { message } of lab.faults.values()) messages.set(message, nothing);
  for (const { field, message } of failures.map((job) => failureOf(job.error))) {
    messages.set(message, field === "" ? retry : nothing);
  }
  const { failure, notices, noticeForm, tip } = lab;
  if (failure)
    messages.set(failure.message, failure.field === "" ? retry : remedyButtons(lab, failure));
  const errors = [...messages]
    .map(([message, action]) => [inPageWords(message), action] as const)
    .filter(([message]) => !alreadyShown.has(message))
    .map(
      ([message, action]) =>
        html`<div class="notice error"><p role="alert">${message}</p>${action}</div>`,
    );
  const closeTip = (): void => {
    lab.tip = undefined;
    lab.notify();
  };
  return [
    errors,
    notices.length === 0
      ? nothing
      : html`<div class="notice"><div><div role="alert">${notices.map((text) => html`<p>${text}</p>`)}</div>${noticeForm}</div>
          ${iconButton("close", "Dismiss", () => lab.report())}</div>`,
    tip
      ? html`<div class="notice tip" role="status"><p><b>${tip.title}.</b> ${tip.text}</p>
          ${iconButton("close", "Close the tip", closeTip)}</div>`
      : nothing,
  ];
}
