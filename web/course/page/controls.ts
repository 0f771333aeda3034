/** The sliders and buttons in the prose. Each drives one figure and shows how that figure stands. */
import type { PenumbraLab } from "../../lab/index.ts";
import { grouped } from "./log-columns.ts";

/** Redraws a control from its figure. */
export type Refresh = () => void;
type Setter = (values: Record<string, string | null>) => void;

const same = (a: string, b: string): boolean => a === b || Number(a || "none") === Number(b);

/** An empty value restores the key's default. */
export function bindButton(button: HTMLElement, lab: PenumbraLab, set: Setter): Refresh {
  const values = [...new URLSearchParams(button.dataset.values)];
  button.addEventListener("click", () => {
    set(Object.fromEntries(values.map(([key, value]) => [key, value || null])));
    lab.scrollIntoView({ block: "nearest" });
  });
  return () => {
    const holds = values.every(([key, value]) => !value || same(lab.get(key), value));
    button.setAttribute("aria-pressed", String(holds));
  };
}

export function bindSlider(label: HTMLElement, lab: PenumbraLab, set: Setter): Refresh {
  const { key = "", stops: list = "" } = label.dataset;
  const stops = list.split(",").map(Number);
  const input = label.querySelector("input") as HTMLInputElement;
  const shown = label.querySelector(".value") as HTMLElement;
  const format = (value: number): string =>
    value >= 1e4 ? grouped(Math.round(value)) : String(Number(value.toPrecision(4)));
  // The text round the slider must not move while it is dragged.
  label.style.setProperty("--digits", `${Math.max(...stops.map((stop) => format(stop).length))}`);

  input.addEventListener("input", () => set({ [key]: String(stops[input.valueAsNumber]) }));
  return () => {
    const value = Number.parseFloat(lab.get(key));
    shown.textContent = Number.isNaN(value) ? "–" : format(value);
    input.setAttribute("aria-valuetext", Number.isNaN(value) ? "default" : String(value));
    if (Number.isNaN(value)) return;
    const distances = stops.map((stop) => Math.abs(stop - value));
    input.valueAsNumber = distances.indexOf(Math.min(...distances));
  };
}
