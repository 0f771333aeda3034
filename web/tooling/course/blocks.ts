/** The `::: kind …` blocks of a lesson. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { logColumns } from "../../course/page/log-columns.ts";
import { fillScene, knobsOf } from "../../course/page/scene.ts";
import { attributes, type Context, escapeHtml, figureId, figureNamed } from "./context.ts";
import { type Block, type BlockHeader, nextNumber } from "./headers.ts";
import { concept, exercise, open, predict, task } from "./questions.ts";

const caption = (number: string): string =>
  `<figcaption><b class="figure-number">Figure ${number}</b>`;

const figure: Block = ({ words: [name = ""] }, context) => {
  const number = nextNumber("figure", context);
  const { settings, scene } = figureNamed(name, context);
  const knobs = knobsOf(scene, settings);
  const keys = Object.entries(settings).filter(([key]) => !Object.hasOwn(knobs, key));
  if (scene) keys.unshift(["problem", fillScene(scene, knobs)]);
  const { controls = "none", ...view } = Object.fromEntries(keys);
  const data = { "data-scene": JSON.stringify(scene), "data-knobs": JSON.stringify(knobs) };
  const lab = attributes({ id: figureId(name), ...view, controls, ...(scene ? data : {}) });
  const link = attributes({
    href: `../index.html?${new URLSearchParams(view)}`,
    "aria-label": `Open in the lab: figure ${number}`,
  });
  return [
    `<figure class="live"><penumbra-lab ${lab}></penumbra-lab>${caption(number)}`,
    `<a class="open-in-lab" ${link}>Open in the lab</a></figcaption></figure>`,
  ];
};

/** The drawing is put in line, so that it takes the page's colours. */
const diagram: Block = ({ words: [file = ""] }, context) => {
  const drawing = readFileSync(join(context.folder, file), "utf8");
  const number = nextNumber("figure", context);
  return [`<figure class="diagram">${drawing}${caption(number)}`, "</figcaption></figure>"];
};

const log: Block = ({ words: [name = "", ...columns] }, context) => {
  figureNamed(name, context);
  const headings = columns.map((column) => {
    const heading = logColumns[column]?.heading;
    if (heading) return `<th scope="col" data-column="${column}">${heading}</th>`;
    throw new Error(`a log has no column "${column}"; use ${Object.keys(logColumns).join(", ")}`);
  });
  return [
    `<table class="log" ${attributes({ "data-figure": figureId(name) })}><caption>`,
    `</caption><thead><tr>${headings.join("")}</tr></thead><tbody></tbody></table>`,
  ];
};

const folded =
  (summary: string): Block =>
  ({ kind }) => [`<details class="${kind}"><summary>${summary}</summary>`, "</details>"];

const derivation: Block = ({ words }) => {
  if (words.length === 0) throw new Error("a derivation needs a title after its kind");
  const title = `<span class="card-title">Derivation</span> ${escapeHtml(words.join(" "))}`;
  return [`<details class="derivation"><summary>${title}</summary>`, "</details>"];
};

const blocks: Record<string, Block> = {
  figure,
  diagram,
  log,
  predict,
  explanation: folded("What happens, and why"),
  derivation,
  exercise,
  task,
  concept,
  open,
  hint: folded("Hint"),
  solution: folded("Worked solution"),
  key: () => ['<div class="key">', "</div>"],
};

export function renderBlock(header: BlockHeader, context: Context): [string, string] {
  if (Object.hasOwn(blocks, header.kind)) return blocks[header.kind](header, context);
  throw new Error(`there is no block "${header.kind}"; use ${Object.keys(blocks).join(", ")}`);
}
