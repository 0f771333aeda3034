// Well-known text, with the circular arcs of SQL/MM that PostGIS and QGIS write.
import { show } from "../../validation/messages.ts";
import { fileError } from "../decode.ts";
import { type Drawing, requireFewSegments, unsupported } from "../drawing/drawing.ts";
import { bearing, between, distance, minus, type Point, turn } from "../drawing/plane.ts";
import { bowed, ellipse, lines, type Segment } from "../drawing/segments.ts";
import { addPolygon, type Feature, noLengthNote, noteDegrees } from "./features.ts";
import { wktStart } from "./wkt-start.ts";

/** What stands between two brackets: positions, or more brackets. Only some have a type in front. */
interface Node {
  type: string;
  points: Point[];
  children: Node[];
}

/** The types of the members that have none in front. */
const memberTypes = new Map(
  Object.entries({
    MULTILINESTRING: "LINESTRING",
    MULTICURVE: "LINESTRING",
    MULTIPOLYGON: "POLYGON",
    MULTISURFACE: "POLYGON",
    GEOMETRYCOLLECTION: "",
  }),
);

class Parser {
  readonly #token = /\s*(?:([(),])|([^(),]+)|$)/y;
  readonly #text: string;
  readonly #drawing: Drawing;
  #positions = 0;
  at = 0;

  constructor(text: string, drawing: Drawing) {
    this.#text = text;
    this.#drawing = drawing;
  }

  #next(): string {
    this.#token.lastIndex = this.at;
    const [whole, mark, words = ""] = this.#token.exec(this.#text) as RegExpExecArray;
    this.at += whole.length;
    return mark ?? words.trimEnd();
  }

  #fault(found: string, wanted: string): Error {
    const line = this.#text.slice(0, this.at).split("\n").length;
    const what = found ? `${show(found)} stands where ${wanted} should` : "the WKT is cut short";
    return fileError(`Line ${line}: ${what}. Copy or export it again.`);
  }

  /** A position, or a node. */
  item(depth: number): Node | Point {
    this.#drawing.step(depth);
    const first = this.#next();
    if (/^[-+.\d]/.test(first)) {
      const values = first.split(/\s+/, 5).map(Number);
      if (values.length < 2 || values.length > 4 || !values.every(Number.isFinite))
        throw this.#fault(first, "x and y");
      requireFewSegments(++this.#positions / 2);
      return [values[0], values[1]];
    }
    const words = first.slice(0, 200).toUpperCase().replace(/\s+/g, " ");
    const [, type = "", empty] = /^([A-Z]*?)(?: ?(?:ZM|Z|M))?( ?EMPTY)?$/.exec(words) ?? [];
    const node: Node = { type, points: [], children: [] };
    if (empty) return node;
    if (first !== "(" && (!type || this.#next() !== "("))
      throw this.#fault(first, "a position or a geometry");
    for (let mark = ","; mark !== ")"; mark = this.#next()) {
      if (mark !== ",") throw this.#fault(mark, "a comma or a closing bracket");
      const item = this.item(depth + 1);
      if (Array.isArray(item)) node.points.push(item);
      else node.children.push(item);
    }
    return node;
  }
}

/** Each arc runs through three points. If its ends are one point, it is the circle on a diameter. */
function arcsThrough(points: Point[]): Segment[] {
  return points.flatMap((to, i) => {
    if (i === 0 || i % 2 === 1) return [];
    const [from, middle] = [points[i - 2], points[i - 1]];
    if (distance(from, to) > 0)
      return [bowed(from, to, 2 * turn(minus(middle, from), minus(to, middle)))];
    const centre = between(from, middle, 0.5);
    const radius = distance(from, centre);
    return [{ ...ellipse(centre, radius, radius, bearing(centre, from)), points: [from, to] }];
  });
}

function segmentsOf({ type, points, children }: Node, name: string): Segment[] {
  const damaged = (what: string): Error => fileError(`In ${name}, ${what}. Export the WKT again.`);
  if (type === "COMPOUNDCURVE" && points.length === 0)
    return children.flatMap((child) => segmentsOf(child, name));
  if (children.length > 0 || !/^(?:|LINESTRING|LINEARRING|CIRCULARSTRING)$/.test(type)) {
    throw damaged(`${type ? show(type) : "a list of lists"} stands where a line or an arc should`);
  }
  if (type !== "CIRCULARSTRING") return lines(points);
  if (points.length % 2 === 0 && points.length > 0)
    throw damaged("a CIRCULARSTRING has an even number of points");
  return arcsThrough(points);
}

function draw(node: Node, feature: Feature, drawing: Drawing): void {
  const [{ type, points, children }, { name }] = [node, feature];
  const memberType = memberTypes.get(type);
  const isArea = /^(?:POLYGON|CURVEPOLYGON|TRIANGLE)$/.test(type);
  if (type === "TIN" || type === "POLYHEDRALSURFACE") {
    throw unsupported(
      `The ${type} in ${name} is a 3D mesh. Export its footprint or a section as a POLYGON.`,
    );
  }
  if (type.endsWith("POINT") || points.length + children.length === 0)
    drawing.note(noLengthNote, name);
  else if ((isArea || memberType !== undefined) && points.length > 0) {
    throw fileError(`In ${name}, the ${type} lacks a pair of brackets round its points. Add them.`);
  } else if (isArea)
    addPolygon(
      children.map((ring) => segmentsOf(ring, name)),
      feature,
      drawing,
    );
  else if (memberType === undefined)
    drawing.add({ ...feature, segments: segmentsOf(node, name), closed: false });
  else
    for (const child of children)
      draw({ ...child, type: child.type || memberType }, feature, drawing);
}

/** Every geometry in the text: alone, one a line, or in a column of a CSV file or a query's output. */
export function readWkt(text: string, drawing: Drawing): void {
  const parser = new Parser(text, drawing);
  const starts = new RegExp(wktStart.source, "gi");
  let count = 0;
  const noteBetween = (end?: number): void => {
    const stray = /[-+.\d]{1,40} [-+.\d]{1,40}[,)]|^\s*\)|[A-Z]{3,20} ?\(\(|\n[A-Z]{1,20} ?$/.exec(
      text.slice(parser.at, end),
    );
    if (stray)
      drawing.note(
        "This text looks like damaged geometry, and was left out",
        show(stray[0].trim()),
      );
  };
  for (let found = starts.exec(text); found; found = starts.exec(text)) {
    noteBetween(found.index);
    parser.at = found.index;
    draw(parser.item(0) as Node, { name: `geometry ${++count}`, layers: [] }, drawing);
    starts.lastIndex = parser.at;
  }
  noteBetween();
  noteDegrees(/SRID=4326;/i.test(text), drawing);
}
