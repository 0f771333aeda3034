import { XmlElement } from "@rgrove/parse-xml";
import { show } from "../../validation/messages.ts";
import { append } from "../drawing/contacts.ts";
import type { Drawing } from "../drawing/drawing.ts";
import { type SvgDocument, tagOf } from "./document.ts";

export type Style = Record<string, string | undefined>;

/** The properties that decide whether a shape shows, and where. Those of the first list inherit. */
const inherited = [
  "fill",
  "fill-rule",
  "fill-opacity",
  "stroke",
  "stroke-opacity",
  "stroke-width",
  "visibility",
];
const own = [
  "display",
  "opacity",
  "clip-path",
  "mask",
  "transform",
  "transform-origin",
  "transform-box",
];
const properties = new Set([...inherited, ...own]);

interface Rule {
  /** For the element and then its ancestors: the tag, #id and .classes that each must have. */
  compounds: { needs: string[]; isParent: boolean }[];
  /** Specificity, and then order. */
  rank: number;
  style: Style;
}

/** An important declaration keeps its "!" in front of its name. */
function declarationsIn(text: string): Style {
  const style: Style = {};
  for (const declaration of text.split(";")) {
    const [name, ...value] = declaration.split(":").map((part) => part.trim());
    const [bare, important] = value.join(":").split("!");
    if (properties.has(name.toLowerCase()))
      style[(important ? "!" : "") + name.toLowerCase()] = bare.trim();
  }
  return style;
}

function marksOf(element: XmlElement): string[] {
  const { id, class: classes } = element.attributes;
  const names = classes?.split(/\s+/, 100).map((name) => `.${name}`) ?? [];
  return ["*", tagOf(element), ...(id ? [`#${id}`] : []), ...names];
}

/** The rules of the style sheets, by one mark that an element needs to match them. */
function rulesOf({ elements }: SvgDocument, drawing: Drawing): Map<string, Rule[]> {
  const rules = new Map<string, Rule[]>();
  const sheets = elements.filter((element) => tagOf(element) === "style").map(({ text }) => text);
  const css = sheets.join("\n").replace(/\/\*[\s\S]*?(?:\*\/|$)/g, "");
  let [depth, order, selectors] = [0, 0, ""];
  // Rules within @media and the like lie deeper, and are passed by.
  for (const [, text, brace] of css.matchAll(/([^{}]*)([{}]|$)/g)) {
    depth = Math.max(0, depth + (brace === "{" ? 1 : -1));
    if (brace === "{") selectors = depth === 1 ? text.slice(text.lastIndexOf(";") + 1) : "";
    const style = brace === "}" && depth === 0 ? declarationsIn(text) : {};
    if (Object.keys(style).length === 0 || selectors.includes("@")) continue;
    for (const selector of selectors.split(",").map((part) => part.trim())) {
      if (!/^[-\w\s.#*>\u0080-\uffff]{1,500}$/.test(selector)) {
        drawing.note("These style rules were not applied", show(selector));
        continue;
      }
      const compounds = [...selector.matchAll(/([^\s>]+)(\s*>)?/g)]
        .reverse()
        .map(([, text, child]) => ({
          needs: [...(text.match(/[.#]?[^.#]+/g) ?? [])],
          isParent: child !== undefined,
        }));
      const weight = (mark: string): number => ({ "#": 1e4, ".": 100, "*": 0 })[mark[0]] ?? 1;
      const specificity = compounds
        .flatMap(({ needs }) => needs)
        .reduce((sum, mark) => sum + weight(mark), 0);
      append(rules, compounds[0]?.needs.at(-1) ?? "", {
        compounds,
        rank: specificity * 1e7 + order++,
        style,
      });
    }
  }
  return rules;
}

function matches(element: XmlElement, { compounds }: Rule): boolean {
  let at: unknown = element;
  for (const [i, { needs, isParent }] of compounds.entries()) {
    for (;;) {
      if (!(at instanceof XmlElement)) return false;
      const marks = marksOf(at);
      at = at.parent;
      if (needs.every((mark) => marks.includes(mark))) break;
      if (i === 0 || isParent) return false;
    }
  }
  return true;
}

/** Gives an element's style from its attributes, the style sheets and what it inherits. */
export function stylesOf(
  document: SvgDocument,
  drawing: Drawing,
): (element: XmlElement, parent: Style) => Style {
  const rules = rulesOf(document, drawing);
  const known = new Map<XmlElement, Style>();
  const declared = (element: XmlElement): Style => {
    const candidates =
      rules.size > 0 ? marksOf(element).flatMap((mark) => rules.get(mark) ?? []) : [];
    drawing.step(0, candidates.length);
    const applied = candidates
      .filter((rule) => matches(element, rule))
      .sort((a, b) => a.rank - b.rank);
    const all: Style = {};
    for (const { style } of applied) Object.assign(all, style);
    Object.assign(all, declarationsIn(element.attributes.style ?? ""));
    const style: Style = {};
    for (const name of properties) {
      const value = all[`!${name}`] ?? all[name] ?? element.attributes[name]?.trim();
      if (value && value !== "inherit") style[name] = value.toLowerCase();
    }
    return style;
  };
  return (element, parent) => {
    if (!known.has(element)) known.set(element, declared(element));
    const style = { ...known.get(element) };
    for (const name of inherited) if (parent[name]) style[name] ??= parent[name];
    return style;
  };
}

export function paints(style: Style, kind: "fill" | "stroke"): boolean {
  const paint = style[kind] ?? (kind === "fill" ? "black" : "none");
  const isZero = (name: string): boolean => Number.parseFloat(style[name] ?? "1") === 0;
  const isClear = /^(?:none|transparent|#[\da-f]{6}00|rgba\(.*[,/] ?0\))$/.test(paint);
  return !isClear && !isZero(`${kind}-opacity`) && !(kind === "stroke" && isZero("stroke-width"));
}

export const isWhite = ({ fill = "" }: Style): boolean =>
  /^(?:white|#fff(?:fff)?|rgb\((?:(?:255|100%)[, ]*){3}\))$/.test(fill);
