import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { show } from "../../validation/messages.ts";
import { fileError, tooLarge } from "../decode.ts";
import { type Drawing, nestedTooDeeply, unsupported } from "../drawing/drawing.ts";

/** Characters that a file's own entities may expand to, all together. */
const mostEntityText = 1e6;

export const tagOf = ({ name }: XmlElement): string => name.replace(/^(?:svg|ns\d+):/, "");

export const childrenOf = ({ children }: XmlElement): XmlElement[] =>
  children.filter((child) => child instanceof XmlElement);

/** Illustrator declares namespaces and styles as entities. External ones are never fetched. */
function entitiesOf(text: string): (reference: string) => string | undefined {
  const declarations = text.matchAll(/<!ENTITY\s+([\w.:-]+)\s+(?:"([^"<]*)"|'([^'<]*)')/g);
  const values = new Map([...declarations].map(([, name, a, b]) => [`&${name};`, a ?? b]));
  let expanded = 0;
  const expand = (reference: string, depth = 0): string | undefined => {
    const value = values.get(reference);
    if (value === undefined) return reference === "&nbsp;" ? " " : undefined;
    expanded += value.length + 10;
    if (expanded > mostEntityText || depth > 20) {
      throw tooLarge(
        `The file's entities expand beyond the limit of ${mostEntityText} characters or 20 levels. Save it as plain SVG.`,
        depth > 20 ? { limit: 20 } : { limit: mostEntityText },
      );
    }
    return value.replace(/&[\w.:-]+;/g, (inner) => expand(inner, depth + 1) ?? inner);
  };
  return (reference) => expand(reference);
}

export interface SvgDocument {
  root: XmlElement;
  /** In the file's order. */
  elements: XmlElement[];
}

export function parseDocument(text: string, drawing: Drawing): SvgDocument {
  let top: XmlElement;
  try {
    top = parseXml(text.trim(), { resolveUndefinedEntity: entitiesOf(text) }).root as XmlElement;
  } catch (error) {
    // The parser calls itself for each level, until the stack ends.
    if (/^(?:Range|Internal)Error$/.test((error as Error).name)) throw nestedTooDeeply();
    if (!(error instanceof XmlError)) throw error;
    const line = error.line + text.slice(0, text.search(/\S/)).split("\n").length - 1;
    const fault = error.message.replace(/ \(line \d+, column \d+\)[\s\S]*/, "").slice(0, 100);
    throw fileError(
      `Line ${line}, column ${error.column}: the XML is damaged or cut short (${fault}). Export it again as SVG.`,
    );
  }
  const elements: XmlElement[] = [];
  const collect = (element: XmlElement, depth: number): void => {
    drawing.step(depth);
    elements.push(element);
    for (const child of childrenOf(element)) collect(child, depth + 1);
  };
  collect(top, 0);
  const root = elements.find((element) => tagOf(element) === "svg");
  if (root) return { root, elements };
  throw unsupported(
    `The file is XML of the kind ${show(top.name)}, and not SVG. Export it as SVG, ASCII DXF, GeoJSON or CSV.`,
  );
}
