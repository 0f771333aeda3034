/** The sliders and buttons in the prose. Each drives one figure and shows how that figure stands. */
import type { Figure } from "./figure.ts";
import { grouped } from "./log-columns.ts";

const same = (a: string, b: string): boolean => a === b || Number(a || "none") === Number(b);

const format = (value: number): string =>
  value >= 1e4 ? grouped(Math.round(value)) : String(Number(value.toPrecision(4)));

/** An empty value restores the key's default. */
function valuesOf({ dataset }: HTMLElement): Record<string, string | null> {
  const entries = [...new URLSearchParams(dataset.values)];
  return Object.fromEntries(entries.map(([key, value]) => [key, value || null]));
}

export function bindButton(button: HTMLElement, figure: Figure): void {
  const values = valuesOf(button);
  button.addEventListener("click", () => {
    figure.set(values);
    // As much of the figure as can be shown without losing the reader's place.
    figure.lab.scrollIntoView({ block: "nearest" });
    button.scrollIntoView({ block: "nearest" });
  });
  figure.watch(() => {
    const holds = Object.entries(values).every(
      ([key, value]) => !value || same(figure.get(key), value),
    );
    button.setAttribute("aria-pressed", String(holds));
  });
}

export function bindSlider(label: HTMLElement, figure: Figure): void {
  const { key = "", stops: list = "" } = label.dataset;
  const stops = list.split(",").map(Number);
  const input = label.querySelector("input") as HTMLInputElement;
  const shown = label.querySelector(".value") as HTMLElement;
  // The text round the slider must not move while it is dragged.
  label.style.setProperty("--digits", `${Math.max(...stops.map((stop) => format(stop).length))}`);

  input.addEventListener("input", () =>
    figure.set({ ...valuesOf(label), [key]: String(stops[input.valueAsNumber]) }),
  );
  figure.watch(() => {
    // The tuner gives a value for each shadow boundary, and may leave the slider's range.
    const values = figure.get(key).split(",").map(Number.parseFloat).filter(Number.isFinite);
    const text = [...new Set(values.map(format))].join(" and ");
    shown.textContent = text || "–";
    input.setAttribute("aria-valuetext", text || "default");
    const [value] = values;
    if (value === undefined) return;
    if (value < Math.min(...stops)) stops.unshift(value);
    if (value > Math.max(...stops)) stops.push(value);
    input.max = String(stops.length - 1);
    const distances = stops.map((stop) => Math.abs(stop - value));
    input.valueAsNumber = distances.indexOf(Math.min(...distances));
  });
}
