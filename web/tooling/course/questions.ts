/** The blocks that ask the reader something. */
import { attributes, type Context, figureId, figureNamed } from "./context.ts";
import { type Block, type BlockHeader, nextNumber } from "./headers.ts";

/** The four kinds of exercise share one numbering. */
export const exerciseKinds = ["exercise", "task", "concept", "open"];

export const predict: Block = (_, context) => {
  const id = `predict-${nextNumber("predict", context)}`;
  nextNumber("choices", context);
  return [
    `<div class="card predict" role="group" aria-labelledby="${id}">
<p class="card-title" id="${id}">Predict, then try</p>`,
    "</div>",
  ];
};

function card(
  kind: string,
  label: string,
  context: Context,
  data: Record<string, string | number> = {},
): [string, string] {
  const number = nextNumber("exercise", context);
  const id = `exercise-${number}`;
  const box = { class: `card exercise ${kind}`, role: "group", "aria-labelledby": id, ...data };
  return [
    `<div ${attributes(box)}>
<h3 class="card-title" id="${id}">Exercise ${number} <span>${label}</span></h3>`,
    "</div>",
  ];
}

/** A student's answer is right if it is within the relative `tolerance` of `answer`. */
export function exerciseSettings({ settings }: BlockHeader): { answer: string; tolerance: number } {
  const { answer, tolerance = "0.01" } = settings;
  if (!answer || !Number.isFinite(Number(answer)) || !(Number(tolerance) >= 0)) {
    throw new Error("an exercise needs a numerical answer, as in answer=2.405 tolerance=0.01");
  }
  return { answer, tolerance: Number(tolerance) };
}

export const exercise: Block = (header, context) => {
  const { answer, tolerance } = exerciseSettings(header);
  const { unit = "" } = header.settings;
  const data = { "data-answer": answer, "data-tolerance": tolerance, "data-unit": unit };
  return card("calculation", "Calculate", context, data);
};

export const task: Block = ({ words: [name = ""] }, context) => {
  figureNamed(name, context);
  context.task = name;
  return card("task", "In the figure", context, { "data-figure": figureId(name) });
};

export const concept: Block = (_, context) => {
  nextNumber("choices", context);
  return card("concept", "Concept", context);
};

export const open: Block = (_, context) => card("open", "Open question", context);
