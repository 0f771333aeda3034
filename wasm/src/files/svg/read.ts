import type { XmlElement } from "@rgrove/parse-xml";
import { show } from "../../validation/messages.ts";
import { fileError } from "../decode.ts";
import { type Drawing, unsupported } from "../drawing/drawing.ts";
import {
  type Box,
  brief,
  type Matrix,
  type Point,
  product,
  scaling,
  translation,
} from "../drawing/plane.ts";
import {
  type Attributes,
  lengthOf,
  malformed,
  measureOf,
  transformOf,
  viewBoxOf,
  viewTransform,
} from "./attributes.ts";
import { childrenOf, parseDocument, tagOf } from "./document.ts";
import { addShape, type Painted } from "./paint.ts";
import { lengthsIn, shapeOf } from "./shapes.ts";
import { type Style, stylesOf } from "./styles.ts";

/** What an element takes from those round it. */
interface Context extends Omit<Painted, "tag" | "name"> {
  viewport: Point;
  /** The elements that it lies in or is used by. */
  path: XmlElement[];
}

const shapeTag = /^(?:path|rect|circle|ellipse|line|polygon|polyline)$/;
const containerTag = /^(?:svg|g|a|switch|use)$/;
const hiddenLayer = "Hidden, and left out unless `layers` (--layers) names them";
const originWords = new Map(
  Object.entries({ left: "0", top: "0", center: "50%", right: "100%", bottom: "100%" }),
);

/** The box that the page shows. The file's unit goes to the drawing. */
function pageOf(attributes: Attributes, drawing: Drawing): Box {
  const box = viewBoxOf(attributes);
  const width = measureOf(attributes.width);
  const size =
    box?.size ?? [attributes.width, attributes.height].map((text) => lengthOf(text ?? ""));
  if (width && /^(?:px|pt|pc|mm|cm|in)$/.test(width.unit)) {
    const scale = width.value / size[0];
    if (Math.abs(scale - 1) < 1e-4) drawing.unit = width.unit;
    else
      drawing.note(
        `The coordinates are the file's user units, each ${brief(scale, 5)} ${width.unit} on its page.`,
      );
  }
  const [x, y] = box?.corner ?? [0, 0];
  return [x, -y - size[1], x + size[0], -y];
}

function ownTransform(style: Style, name: string, viewport: Point): Matrix {
  const { transform = "", "transform-origin": origin, "transform-box": box = "" } = style;
  const matrix = transformOf(transform, name);
  if (transform && /fill|stroke|content|border/.test(box)) {
    throw unsupported(
      `The transform of ${name} depends on its transform-box, which is not read. Save the file as plain SVG.`,
    );
  }
  if (!transform || !origin) return matrix;
  const [first, second = "center"] = origin.split(/\s+/);
  const words =
    /top|bottom/.test(first) || /left|right/.test(second) ? [second, first] : [first, second];
  const [x, y] = words.map((word, i) => lengthOf(originWords.get(word) ?? word, viewport[i]));
  if (!Number.isFinite(x + y)) throw malformed(name, "transform-origin", origin);
  return product(translation(x, y), matrix, translation(-x, -y));
}

function contextOf(element: XmlElement, name: string, style: Style, outer: Context): Context {
  const { id, "inkscape:label": label, "data-name": dataName } = element.attributes;
  const own =
    outer.path.length === 0 ? [] : [id, label ?? dataName].filter((text) => text !== undefined);
  const isShape = shapeTag.test(tagOf(element));
  const isHidden =
    (style.display === "none" && tagOf(element) !== "symbol") ||
    Number.parseFloat(style.opacity ?? "1") === 0;
  const layer = isShape ? undefined : own.at(-1);
  return {
    matrix: product(outer.matrix, ownTransform(style, name, outer.viewport)),
    style,
    viewport: outer.viewport,
    layers: isShape ? [...own, ...outer.layers] : [...outer.layers, ...own],
    aside:
      outer.aside ??
      (isHidden ? { reason: layer ? hiddenLayer : "Hidden, and left out", layer } : undefined),
    path: [...outer.path, element],
  };
}

/** Of the alternatives in a switch, the first that needs nothing special shows. */
function shownIn(element: XmlElement): XmlElement[] {
  const isPlain = (child: XmlElement): boolean =>
    !child.attributes.requiredExtensions && !/^(?:foreignObject|title|desc)$/.test(tagOf(child));
  return tagOf(element) === "switch"
    ? childrenOf(element).filter(isPlain).slice(0, 1)
    : childrenOf(element);
}

export function readSvg(text: string, drawing: Drawing): void {
  const document = parseDocument(text, drawing);
  const { root, elements } = document;
  const styleOf = stylesOf(document, drawing);
  const byId = new Map(elements.toReversed().map((element) => [element.attributes.id, element]));
  const page = pageOf(root.attributes, drawing);
  const [names, counts] = [new Map<XmlElement, string>(), new Map<string, number>()];
  for (const element of elements) {
    const [tag, { id }] = [tagOf(element), element.attributes];
    counts.set(tag, (counts.get(tag) ?? 0) + 1);
    names.set(element, `${tag.slice(0, 20)} ${id ? show(id) : counts.get(tag)}`);
  }

  /** A symbol shows only through `use`, whose width and height come first. */
  const visit = (element: XmlElement, outer: Context, use?: Attributes): void => {
    const [tag, name, { attributes }] = [tagOf(element), names.get(element) as string, element];
    drawing.step(outer.path.length);
    if (/^(?:text|image|flowRoot)$/.test(tag) && !outer.aside)
      drawing.note("Left out, being text or pictures", name);
    if (!shapeTag.test(tag) && !containerTag.test(tag) && !(tag === "symbol" && use)) return;
    if (outer.path.includes(element)) throw fileError(`The ${name} uses itself. Remove that use.`);
    const style = styleOf(element, outer.style);
    // Long attributes are read anew at each use, so they count.
    const bulk = (attributes.d ?? attributes.points ?? "").length + (style.transform?.length ?? 0);
    drawing.step(0, 7 + Math.floor(bulk / 100));
    const context = contextOf(element, name, style, outer);
    if (/url/.test(`${style["clip-path"]}${style.mask}`) && !context.aside)
      drawing.note("Read whole, without their clip or mask", name);

    const subpaths = shapeOf(tag, attributes, name, context.viewport);
    if (subpaths) addShape(subpaths, { ...context, tag, name }, page, drawing);
    const get = lengthsIn(use ? { ...attributes, ...use } : attributes, name, context.viewport);
    const isViewport = element !== root && /^(?:svg|symbol)$/.test(tag);
    if (isViewport || tag === "use")
      context.matrix = product(context.matrix, translation(get("x"), get("y")));
    if (isViewport) {
      const box = viewBoxOf(attributes)?.size;
      const whole =
        box && Number.isNaN(outer.viewport[0] + outer.viewport[1]) ? box : outer.viewport;
      const size: Point = [get("width", whole[0]), get("height", whole[1])];
      context.matrix = product(context.matrix, viewTransform(attributes, size));
      context.viewport = box ?? size;
    }
    if (tag === "use") {
      const key = Object.keys(attributes).find((key) => key.endsWith(":href"));
      const { width, height, href: address = attributes[key ?? ""] ?? "" } = attributes;
      const target = address.startsWith("#") ? byId.get(address.slice(1)) : undefined;
      if (target) visit(target, context, { ...(width && { width }), ...(height && { height }) });
      else
        drawing.note(
          "Left out, because what they use is not in the file",
          `${name} (${show(address)})`,
        );
    } else if (!subpaths) {
      for (const child of shownIn(element)) visit(child, context);
    }
  };
  const viewport: Point = [page[2] - page[0], page[3] - page[1]];
  visit(root, { matrix: scaling(1, -1), style: {}, viewport, layers: [], path: [] });
}
