/** Formulas, rendered once, at build time, as HTML for the eye and MathML for screen readers. */
import katex from "katex";
// @ts-expect-error KaTeX has no types for this part.
import inWords from "katex/contrib/render-a11y-string";
import { escapeHtml } from "./context.ts";

/** In characters of LaTeX. A formula this long fits on a line of a phone. */
const SHORT = 32;

/** KaTeX adds any definitions that it meets, so each formula gets its own table. */
const macros = (): Record<string, string> => ({
  "\\inc": "u^{\\mathrm{inc}}",
  "\\sca": "u^{\\mathrm{s}}",
  "\\slow": "\\eta^{\\mathrm{slow}}",
});

export function displayFormula(source: string): string {
  const html = katex.renderToString(source, { displayMode: true, macros: macros() });
  return `<div class="formula">${html}</div>\n`;
}

export interface Surroundings {
  /** The punctuation that follows, which must not begin a line. */
  stop?: string;
  /** Whether it is in the name of a control or a column, where browsers ignore MathML. */
  inName?: boolean;
}

export function inlineFormula(source: string, { stop = "", inName }: Surroundings = {}): string {
  const short = source.length <= SHORT;
  const whole = short || !stop ? source : `${source}\\text{${stop}}`;
  let html = katex.renderToString(whole, { macros: macros() });
  if (inName) {
    const words: string = inWords(source, { macros: macros() }).replace(/[,\\]/g, "");
    html = `<span class="spoken">${escapeHtml(words)}</span><span aria-hidden="true">${html}</span>`;
  }
  return short ? `<span class="unbroken">${html}${stop}</span>` : html;
}
