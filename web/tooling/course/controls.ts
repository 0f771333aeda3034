/** Links such as `[text](set:name?k=50)` and `[text](slider:name?k=1..60)` become controls. */
import { isReading, readGoal } from "../../course/page/goals.ts";
import { attributes, type Context, figureId, figureNamed } from "./context.ts";

/** Round values that are about evenly spaced on a logarithmic scale. */
const DECADE = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
const MAX_STOPS = 1000;

const tidy = (value: number): number => Number(value.toPrecision(12));

function logarithmicStops(from: number, to: number): number[] {
  if (!(from > 0)) return [];
  const stops = [from];
  for (let power = Math.floor(Math.log10(from)); 10 ** power < to; power++) {
    const decade = DECADE.map((value) => tidy(value * 10 ** power));
    stops.push(...decade.filter((value) => value > from && value < to));
  }
  return [...stops, to];
}

function linearStops(from: number, to: number, step: number): number[] {
  const length = Math.floor(tidy((to - from) / step)) + 1;
  return length <= MAX_STOPS ? Array.from({ length }, (_, i) => tidy(from + i * step)) : [];
}

/** The values of a slider: a list, or `from..to` with a step that is a number or "log". */
export function sliderStops(range: string, step = "1"): number[] {
  const [from, to] = range.split("..").map(Number);
  let stops = range.split(",").map(Number);
  if (Number.isFinite(to) && to > from) {
    stops = step === "log" ? logarithmicStops(from, to) : linearStops(from, to, Number(step));
  }
  if (stops.length > 1 && stops.every(Number.isFinite)) return stops;
  throw new Error(`"${range}" is no range for a slider; write 5,10,20 or 1..60&step=0.5`);
}

function slider(name: string, query: URLSearchParams, context: Context): [string, string] {
  const { step, ...rest } = Object.fromEntries(query);
  const [[key, range] = [], ...others] = Object.entries(rest);
  if (!key || !range || others.some(([, value]) => value)) {
    throw new Error("a slider moves exactly one key, and may only restore others, as in xiPrime=");
  }
  const stops = sliderStops(range, step);
  const start = figureNamed(name, context).settings[key];
  if (start === undefined) throw new Error(`figure "${name}" must give ${key} its first value`);
  const data = attributes({
    "data-figure": figureId(name),
    "data-key": key,
    "data-stops": stops.join(),
    "data-values": String(new URLSearchParams(others)),
  });
  const input = `<input type="range" min="0" max="${stops.length - 1}" autocomplete="off">`;
  return [
    `<label class="slider" ${data}><span>`,
    `</span>${input}<span class="value" aria-hidden="true">${Number(start)}</span></label>`,
  ];
}

function goal(text: string, context: Context): [string, string] {
  if (!context.task) throw new Error("a goal belongs in a task");
  const { name } = readGoal(text);
  if (!isReading(name) && !(name in figureNamed(context.task, context).settings)) {
    throw new Error(`"${name}" is neither a reading nor a setting of figure "${context.task}"`);
  }
  return [`<span class="goal" ${attributes({ "data-goal": text })}>`, "</span>"];
}

/** The HTML round the link's text, or nothing for an ordinary link. */
export function renderControl(href: string, context: Context): [string, string] | undefined {
  if (href.startsWith("goal:")) return goal(href.slice("goal:".length), context);
  const [, kind, name, query] = /^(set|slider):([^?]*)\??(.*)$/.exec(href) ?? [];
  if (!kind) return undefined;
  if (kind === "slider") return slider(name, new URLSearchParams(query), context);
  figureNamed(name, context);
  const data = attributes({ "data-figure": figureId(name), "data-values": query });
  return [`<button type="button" class="set" ${data}>`, "</button>"];
}
