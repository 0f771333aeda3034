/** A lesson's figures, driven as the page drives them, without a browser. */
import { parseHTML } from "linkedom";
import { expect } from "vitest";
import { solve } from "../../../wasm/src/index.ts";
import { turnKnobs } from "../../../web/course/page/scene.ts";
import { problemOf } from "../../../web/lab/settings/problem.ts";
import { parseQuery } from "../../../web/lab/settings/query.ts";

export type Values = Record<string, string>;

export const pageOf = (html: string) => parseHTML(`<html><body>${html}</body></html>`).document;

const valuesOf = (query: string): Values => Object.fromEntries(new URLSearchParams(query));
export const buttonValues = (button): Values => valuesOf(button.dataset.values);

/** The change that each stop of a slider makes. */
export const sliderValues = ({ dataset }): Values[] =>
  dataset.stops.split(",").map((stop) => ({ ...valuesOf(dataset.values), [dataset.key]: stop }));

export const controlsOf = (lab, kind: string) => [
  ...lab.ownerDocument.querySelectorAll(`${kind}[data-figure="${lab.id}"]`),
];

/** The problem and the settings of a figure after these changes. */
export function stateOf(lab, changes: Values = {}) {
  const link = lab.closest("figure").querySelector(".open-in-lab").getAttribute("href");
  const knobs = JSON.parse(lab.dataset.knobs ?? "{}");
  const keys = {
    ...valuesOf(link.split("?")[1]),
    ...turnKnobs(JSON.parse(lab.dataset.scene ?? "null"), knobs, changes),
  };
  const query = String(new URLSearchParams(Object.entries(keys).filter(([, value]) => value)));
  const { settings, faults } = parseQuery(query);
  expect(faults, query).toEqual([]);
  return { problem: problemOf(settings), get: (key: string) => knobs[key] ?? keys[key] };
}

/** As it starts, after each button alone, and with each slider alone at either end. */
export function singleChanges(lab): Values[] {
  const ends = controlsOf(lab, ".slider")
    .map(sliderValues)
    .flatMap((stops) => [stops[0], stops.at(-1)]);
  return [{}, ...controlsOf(lab, ".set").map(buttonValues), ...ends];
}

/** Every stop of each slider, and after each button every combination of the sliders' ends. */
export function allChanges(lab): Values[] {
  const sliders = controlsOf(lab, ".slider").map(sliderValues);
  const buttons = [{}, ...controlsOf(lab, ".set").map(buttonValues)];
  const corners = sliders.reduce(
    (states, stops) =>
      states.flatMap((state) => [state, { ...state, ...stops[0] }, { ...state, ...stops.at(-1) }]),
    buttons,
  );
  return [...sliders.flat(), ...corners];
}

const solutions = new Map<string, ReturnType<typeof solve>>();

/** Figures, goals and checks often pose the same problem. */
export function solveOnce(problem) {
  const key = JSON.stringify(problem, (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value,
  );
  if (!solutions.has(key)) solutions.set(key, solve(problem));
  return solutions.get(key);
}
