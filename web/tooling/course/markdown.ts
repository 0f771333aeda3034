/** The course's Markdown: CommonMark with tables, formulas, blocks, controls and hidden checks. */
import { tex } from "@mdit/plugin-tex";
import MarkdownIt, { type PluginWithParams } from "markdown-it";
import type Token from "markdown-it/lib/token.mjs";
import anchor from "markdown-it-anchor";
import container from "markdown-it-container";
import { parse } from "yaml";
import { renderBlock } from "./blocks.ts";
import type { Context } from "./context.ts";
import { renderControl } from "./controls.ts";
import { type CourseDocument, LessonError, pageOf } from "./documents.ts";
import { displayFormula, inlineFormula } from "./formulas.ts";
import { readHeader } from "./headers.ts";

const slugify = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");

const markdown = new MarkdownIt({ html: true, typographer: true })
  .disable("replacements")
  .use(tex, { render: (source: string) => inlineFormula(source) })
  .use(anchor, { slugify, tabIndex: false })
  // The plugin is typed against the CommonJS build.
  .use(container as unknown as PluginWithParams, "block", {
    validate: (line: string) => line.trim() !== "",
  });

export const opensBlock = (token: Token): boolean => token.type === "container_block_open";
export const closesBlock = (token: Token): boolean => token.type === "container_block_close";
export const isCheck = (token: Token): boolean =>
  token.type === "fence" && token.info.trim() === "js check";

const isScene = (token: Token): boolean =>
  token.type === "fence" && token.info.trim() === "yaml scene";

export const parseMarkdown = (source: string): Token[] => markdown.parse(source, {});
export const renderInline = (source: string): string => markdown.renderInline(source);

function replaceWithHtml(token: Token, html: string): void {
  token.type = token.block ? "html_block" : "html_inline";
  token.content = html;
}

function rewriteLinks(children: Token[], context: Context): void {
  let closer: string | undefined;
  for (const token of children) {
    if (token.type === "link_close" && closer) replaceWithHtml(token, closer);
    if (token.type !== "link_open") continue;
    const href = token.attrGet("href") ?? "";
    const control = renderControl(href, context);
    closer = control?.[1];
    if (control) replaceWithHtml(token, control[0]);
    else
      token.attrSet(
        "href",
        href.replace(/^(?:\.\/)?([^/:]+\.md)/, (_, file) => pageOf(file)),
      );
  }
}

/** A list item that starts with `[ ]`, or `[x]` for the right one, is a choice in a question. */
const CHOICE = /^\[([ x])\] /;

function rewriteChoice(children: Token[], context: Context): void {
  const [box, mark] = CHOICE.exec(children[0]?.content ?? "") ?? [];
  if (!box || !context.counts.choices) return;
  children[0].content = children[0].content.slice(box.length);
  const [{ children: ends }] = markdown.parseInline("<span></span>", {});
  if (!ends) return;
  const input = `<input type="radio" name="choices-${context.counts.choices}" autocomplete="off">`;
  ends[0].content = `<label class="choice"${mark === "x" ? " data-right" : ""}>${input}<span>`;
  ends[1].content = "</span></label>";
  children.unshift(ends[0]);
  children.push(ends[1]);
}

function rewriteFormulas(children: Token[], isName: boolean): void {
  let inLink = false;
  for (const [index, token] of children.entries()) {
    if (token.type.startsWith("link_")) inLink = /^(?!goal:)./.test(token.attrGet("href") ?? "");
    if (token.type !== "math_inline") continue;
    const next = children[index + 1];
    const [stop = ""] = (next?.type === "text" && /^[.,;:?)]+/.exec(next.content)) || [];
    if (stop) next.content = next.content.slice(stop.length);
    replaceWithHtml(token, inlineFormula(token.content, { stop, inName: isName || inLink }));
  }
}

function rewrite(token: Token, context: Context, previous?: Token): void {
  if (opensBlock(token)) {
    const [opener, closer] = renderBlock(readHeader(token.info), context);
    context.closers.push(closer);
    replaceWithHtml(token, opener);
  } else if (closesBlock(token)) {
    replaceWithHtml(token, context.closers.pop() ?? "");
  } else if (isCheck(token) || isScene(token)) {
    replaceWithHtml(token, "");
  } else if (token.type === "math_block") {
    replaceWithHtml(token, displayFormula(token.content));
  } else if (token.type === "inline" && token.children) {
    if (/^:{3,}$/m.test(token.content)) {
      throw new Error("this ::: closes nothing; a block needs more colons than those inside it");
    }
    rewriteFormulas(token.children, previous?.type === "th_open" || CHOICE.test(token.content));
    rewriteLinks(token.children, context);
    rewriteChoice(token.children, context);
  }
}

function declareFigure(token: Token, { figures }: Context, previous?: Token): void {
  if (isScene(token)) {
    const { kind, words } = readHeader(previous && opensBlock(previous) ? previous.info : "");
    const figure = kind === "figure" && figures.get(words[0]);
    if (!figure) throw new Error("a scene must be the first thing in a figure");
    figure.scene = parse(token.content);
  }
  if (!opensBlock(token)) return;
  const { kind, words, settings } = readHeader(token.info);
  if (kind !== "figure") return;
  if (words.length !== 1) throw new Error("a figure takes one name, then key=value settings");
  if (figures.has(words[0])) throw new Error(`two figures are named "${words[0]}"`);
  figures.set(words[0], { settings });
}

/** The HTML of a page's body. A mistake throws a `LessonError` that gives its line. */
export function renderBody(document: CourseDocument, folder: string): string {
  const context: Context = { document, folder, figures: new Map(), counts: {}, closers: [] };
  const tokens = parseMarkdown(document.body);
  const apply = (rule: typeof rewrite, subjects: Token[]): void => {
    let line = 1;
    for (const [index, token] of subjects.entries()) {
      line = token.map ? token.map[0] + 1 : line;
      try {
        rule(token, context, subjects[index - 1]);
      } catch (error) {
        throw new LessonError(document.file, line, (error as Error).message);
      }
    }
  };
  // A control may come before the figure that it drives.
  apply(declareFigure, tokens);
  apply(rewrite, tokens);
  return markdown.renderer.render(tokens, markdown.options, {});
}
