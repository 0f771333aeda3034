import type { nothing, TemplateResult } from "lit-html";

/** A part of the page, ready to be rendered. */
export type View = TemplateResult | typeof nothing | readonly View[];
