import { html, nothing, svg, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Lab } from "../model/lab.ts";
import type { Key } from "../settings/keys.ts";
import { keyOfField } from "../settings/problem.ts";

export type View = TemplateResult | typeof nothing | readonly View[];
/** Values with the words that stand for them. */
export type Options = Readonly<Record<string, string>>;

const outlines = {
  download: "M8 2v8M4.5 6.8 8 10.3l3.5-3.5M3 13.5h10",
  play: "M5 3v10l8-5z",
  pause: "M5.5 3v10M10.5 3v10",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  close: "M4 4l8 8M12 4l-8 8",
  down: "M4 6l4 4 4-4",
};

export const icon = (name: keyof typeof outlines): View =>
  html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true">${svg`<path d=${outlines[name]}/>`}</svg>`;

export function iconButton(name: keyof typeof outlines, label: string, act: () => void): View {
  return html`<button class="square" aria-label=${label} title=${label} @click=${act}>${icon(name)}</button>`;
}

export function toggle(label: string, pressed: boolean, act: () => void, hint?: string): View {
  return html`<button aria-pressed=${pressed} title=${hint ?? nothing} @click=${act}>${label}</button>`;
}

/** A row of buttons, one for each value of a setting. `hints` explain the terse ones. */
export function segments(
  lab: Lab,
  key: Key,
  label: string,
  options: Options,
  hints: Options = {},
): View {
  const button = ([value, text]: [string, string]): View =>
    toggle(text, lab.text(key) === value, () => lab.editText(key, value), hints[value]);
  return html`<div class="segments" role="group" aria-label=${label}>${Object.entries(options).map(button)}</div>`;
}

/** A drop-down list. A present value that is not among the options shows as `other`. */
export function dropdown(
  { label, value, other = value }: { label: string; value: string; other?: string },
  options: Options,
  choose: (value: string) => void,
): View {
  const entries = Object.entries(options);
  if (!Object.hasOwn(options, value)) entries.push([value, other]);
  const option = ([name, text]: [string, string]): View =>
    html`<option value=${name} .selected=${live(name === value)}>${text}</option>`;
  const changed = (event: Event): void => choose((event.target as HTMLSelectElement).value);
  return html`<select aria-label=${label} @change=${changed}>${entries.map(option)}</select>`;
}

export function select(lab: Lab, key: Key, label: string, options: Options, other?: string): View {
  return dropdown({ label, value: lab.text(key), other }, options, (text) =>
    lab.editText(key, text),
  );
}

export function checkbox(label: string, checked: boolean, set: (checked: boolean) => void): View {
  const changed = (event: Event): void => set((event.target as HTMLInputElement).checked);
  return html`<label class="check"><input type="checkbox" .checked=${live(checked)} @change=${changed}>${label}</label>`;
}

export function menu(label: string, summary: View, items: View): View {
  return html`<details class="menu"><summary aria-label=${label} title=${label}>${summary}</summary>
    <div class="popover">${items}</div></details>`;
}

/** The message about one setting, if it is at fault. */
export function complaintAbout(lab: Lab, key: Key): string | undefined {
  const { failure } = lab;
  const refused = failure && keyOfField(failure.field) === key;
  return lab.faults.get(key)?.message ?? (refused ? failure.message : undefined);
}

export interface TextBoxOptions {
  /** For a screen reader, where the visible label is a symbol. */
  name: string;
  width?: "narrow" | "wide";
  placeholder?: string;
  disabled?: boolean;
}

export function textBox(lab: Lab, key: Key, options: TextBoxOptions): View {
  const wrong = complaintAbout(lab, key) !== undefined;
  const changed = (event: Event): void =>
    lab.editText(key, (event.target as HTMLInputElement).value);
  return html`<input type="text" name=${key} class=${options.width ?? nothing} autocomplete="off" spellcheck="false"
    aria-label=${options.name} placeholder=${options.placeholder ?? nothing} ?disabled=${options.disabled}
    aria-invalid=${wrong} aria-describedby=${wrong ? `complaint-${key}` : nothing}
    .value=${lab.text(key)} @change=${changed}>`;
}

/** A labelled group of inputs, with the complaint about any of its settings beneath it. */
export function control(lab: Lab, keys: readonly Key[], label: View | string, inputs: View): View {
  const key = keys.find((candidate) => complaintAbout(lab, candidate));
  return html`<div class="control" data-key=${keys[0]}><span class="label">${label}</span>${inputs}
    ${key ? html`<p class="complaint" role="alert" id="complaint-${key}">${complaintAbout(lab, key)}</p>` : nothing}</div>`;
}
