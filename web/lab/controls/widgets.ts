import { html, nothing, svg } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Lab } from "../model/lab.ts";
import type { Key } from "../settings/keys.ts";
import type { View } from "../view.ts";
import { complaint, complaintAbout } from "./complaints.ts";
import { controlHelp } from "./help.ts";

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
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  help: "M8 14.5a6.5 6.5 0 1 0 0-13a6.5 6.5 0 0 0 0 13M6.2 6.3a1.85 1.85 0 1 1 2.7 1.65C8.3 8.3 8 8.6 8 9.2M8 11.5v.01",
  examples: "M2.5 2.5h4.3v4.3H2.5zM9.2 2.5h4.3v4.3H9.2zM2.5 9.2h4.3v4.3H2.5zM9.2 9.2h4.3v4.3H9.2z",
};

/** `path` lies in a square of side 16. */
export const iconOf = (path: string): View =>
  html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true">${svg`<path d=${path}/>`}</svg>`;

export const icon = (name: keyof typeof outlines): View => iconOf(outlines[name]);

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

export function slider(
  { name, min, max, step, value, spoken }: Record<string, string | number>,
  slide: (value: number) => void,
): View {
  const moved = (event: Event): void => slide((event.target as HTMLInputElement).valueAsNumber);
  return html`<input type="range" aria-label=${name} aria-valuetext=${spoken}
    min=${min} max=${max} step=${step} .value=${live(String(value))} @input=${moved}>`;
}

export function menu(label: string, summary: View, items: View): View {
  return html`<details class="menu"><summary aria-label=${label} title=${label}>${summary}</summary>
    <div class="popover">${items}</div></details>`;
}

/** A question mark that opens an explanation. */
export function helpButton(lab: Lab, label: string, text: View | string): View {
  if (!lab.shows("help")) return nothing;
  return html`<details class="menu help"><summary aria-label=${label} title=${label}>${icon("help")}</summary>
    <div class="popover prose">${text}</div></details>`;
}

export interface TextBoxOptions {
  /** For a screen reader, where the visible label is a symbol. */
  name: string;
  width?: "narrow" | "wide";
  placeholder?: string;
  disabled?: boolean;
  /** Another setting whose refusal is this box's too. */
  about?: Key;
}

export function textBox(lab: Lab, key: Key, options: TextBoxOptions): View {
  const faulty = [key, options.about].find((each) => each && complaintAbout(lab, each));
  const changed = (event: Event): void =>
    lab.editText(key, (event.target as HTMLInputElement).value);
  return html`<input type="text" name=${key} class=${options.width ?? nothing} autocomplete="off" spellcheck="false"
    aria-label=${options.name} placeholder=${options.placeholder ?? nothing} ?disabled=${options.disabled}
    aria-invalid=${faulty !== undefined} aria-describedby=${faulty ? `complaint-${faulty}` : nothing}
    .value=${lab.text(key)} @change=${changed}>`;
}

/** A labelled group of inputs, with the complaint about any of its settings beneath it. */
export function control(lab: Lab, keys: readonly Key[], label: View | string, inputs: View): View {
  const key = keys.find((candidate) => complaintAbout(lab, candidate));
  const failure = key && complaintAbout(lab, key);
  return html`<div class="control" data-key=${keys[0]}><span class="label" title=${controlHelp[keys[0]]?.[1] ?? nothing}>${label}</span>${inputs}
    ${failure ? complaint(lab, failure, `complaint-${key}`) : nothing}</div>`;
}

/** Explains the controls of one bar. */
export function barHelp(lab: Lab, keys: readonly Key[]): View {
  const entries = keys.flatMap((key) => (controlHelp[key] ? [controlHelp[key]] : []));
  const list = entries.map(([name, text]) => html`<p><b>${name}.</b> ${text}</p>`);
  return helpButton(lab, "Help with these controls", list);
}
