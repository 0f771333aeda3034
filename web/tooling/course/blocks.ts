/** The `::: kind …` blocks of a lesson. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { logColumns } from "../../course/page/log-columns.ts";
import { attributes, type Context, figureId, figureNamed } from "./context.ts";

/** The first line of a block: its kind, then bare words and key=value settings. */
export interface BlockHeader {
  kind: string;
  words: string[];
  settings: Record<string, string>;
}

export function readHeader(line: string): BlockHeader {
  const [kind = "", ...rest] = line.trim().split(/\s+/);
  const pairs = rest.map((item) => /^([\w-]+)=(.*)$/.exec(item)?.slice(1));
  return {
    kind,
    words: rest.filter((_, index) => !pairs[index]),
    settings: Object.fromEntries(pairs.filter((pair) => pair !== undefined)),
  };
}

/** The HTML before and after the block's content. */
type Block = (header: BlockHeader, context: Context) => [string, string];

/** The next number of its kind, such as 3.2 in the third lesson. */
function nextNumber(kind: string, { counts, document }: Context): string {
  counts[kind] = (counts[kind] ?? 0) + 1;
  return document.lesson ? `${document.lesson}.${counts[kind]}` : `${counts[kind]}`;
}

const caption = (number: string): string =>
  `<figcaption><b class="figure-number">Figure ${number}</b>`;

const figure: Block = ({ words: [name = ""], settings }, context) => {
  const number = nextNumber("figure", context);
  const { controls = "none", ...view } = settings;
  const lab = attributes({ id: figureId(name), ...view, controls });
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

const predict: Block = (_, context) => {
  const id = `predict-${nextNumber("predict", context)}`;
  return [
    `<div class="card predict" role="group" aria-labelledby="${id}">
<p class="card-title" id="${id}">Predict, then try</p>`,
    "</div>",
  ];
};

/** A student's answer is right if it is within the relative `tolerance` of `answer`. */
export function exerciseSettings({ settings }: BlockHeader): { answer: string; tolerance: number } {
  const { answer, tolerance = "0.01" } = settings;
  if (!answer || !Number.isFinite(Number(answer)) || !(Number(tolerance) >= 0)) {
    throw new Error("an exercise needs a numerical answer, as in answer=2.405 tolerance=0.01");
  }
  return { answer, tolerance: Number(tolerance) };
}

const exercise: Block = (header, context) => {
  const { answer, tolerance } = exerciseSettings(header);
  const number = nextNumber("exercise", context);
  const data = attributes({ "data-answer": answer, "data-tolerance": tolerance });
  return [
    `<div class="card exercise" ${data}>
<h3 class="card-title" id="exercise-${number}">Exercise ${number}</h3>`,
    "</div>",
  ];
};

const folded =
  (summary: string): Block =>
  ({ kind }) => [`<details class="${kind}"><summary>${summary}</summary>`, "</details>"];

const blocks: Record<string, Block> = {
  figure,
  diagram,
  log,
  predict,
  explanation: folded("What happens, and why"),
  exercise,
  hint: folded("Hint"),
  solution: folded("Worked solution"),
  key: () => ['<div class="key">', "</div>"],
};

export function renderBlock(header: BlockHeader, context: Context): [string, string] {
  if (Object.hasOwn(blocks, header.kind)) return blocks[header.kind](header, context);
  throw new Error(`there is no block "${header.kind}"; use ${Object.keys(blocks).join(", ")}`);
}
