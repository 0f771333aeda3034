import { html, nothing } from "lit-html";
import { emptyScene, type Failure, failureOfFault, inPageWords } from "../model/failure.ts";
import type { Lab } from "../model/lab.ts";
import { isAboutPlace, remediesFor } from "../model/remedies.ts";
import { isPicture, type Key } from "../settings/keys.ts";
import { keyOfField } from "../settings/problem.ts";
import type { View } from "../view.ts";

/** The refusal that belongs on the picture, because it is about where things are. */
export function complaintOnStage(lab: Lab): Failure | undefined {
  const { failure, settings, tool } = lab;
  if (!failure || !isAboutPlace(failure) || lab.faults.size > 0) return undefined;
  const pictured = settings.panels.some(isPicture);
  const hasControl = failure.field.startsWith("shape") && lab.shows("shape") && !tool;
  return pictured && !hasControl ? failure : undefined;
}

/** What is wrong with one setting, if anything is. */
export function complaintAbout(lab: Lab, key: Key): Failure | undefined {
  const { failure } = lab;
  const fault = lab.faults.get(key);
  if (fault) return failureOfFault(fault);
  return failure && keyOfField(failure.field) === key && !complaintOnStage(lab)
    ? failure
    : undefined;
}

/** The ways out of a refusal. */
export function remedyButtons(lab: Lab, failure: Failure): View {
  if (lab.faults.size > 0) return nothing;
  const button = (label: string, act: () => void): View =>
    html`<button @click=${act}>${label}</button>`;
  const undoable = lab.steps.past.length > 0 && !(failure === emptyScene && lab.tool);
  return [
    remediesFor(failure, lab.settings).map(({ label, patch }) =>
      button(label, () => lab.edit(patch)),
    ),
    undoable ? button("Undo the change", () => lab.revisit("past")) : nothing,
  ];
}

export function complaint(lab: Lab, failure: Failure, id?: string): View {
  const fault = lab.faults.has(failure.field);
  const restore = (): void => lab.edit({ [failure.field]: lab.settings[failure.field as Key] });
  return html`<div class="complaint ${failure === emptyScene ? "calm" : ""}">
    <p role="alert" id=${id ?? nothing}>${inPageWords(failure.message)}</p>
    ${fault ? html`<button @click=${restore}>Restore the last value</button>` : remedyButtons(lab, failure)}</div>`;
}
