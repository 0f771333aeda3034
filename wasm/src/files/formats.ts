import { isRecord } from "../validation/schema.ts";
import type { Drawing } from "./drawing/drawing.ts";
import { wktStart } from "./gis/wkt-start.ts";

export type Reader = (text: string, drawing: Drawing) => void;

const geoStatement =
  /^[ \t]*(?:Point[ \t]*\([^;\n]{1,200}\)[ \t]*=|SetFactory[ \t]*\(|(?:Disk|Rectangle|Circle|Ellipse|Box|Sphere|Cylinder)[ \t]*\([^;\n]{1,200}\)[ \t]*=|(?:Include|Merge) ")|;[ \t]*Point[ \t]*\([^;\n]{1,200}\)[ \t]*=/m;

/** Each format of drawing: how to tell it, and its reader, which loads only then. */
const formats: [isIt: (text: string) => boolean, load: () => Promise<Reader>][] = [
  [(text) => /^<[?!a-z]/i.test(text), async () => (await import("./svg/read.ts")).readSvg],
  [
    (text) => /^(?:999[ \t]*\n.*\n\s*){0,50}0[ \t]*\n[ \t]*SECTION/i.test(text),
    async () => (await import("./dxf/read.ts")).readDxf,
  ],
  [
    (text) => /^\$(?:MeshFormat|Comments|NOD)/.test(text),
    async () => (await import("./gmsh/mesh.ts")).readMesh,
  ],
  [(text) => geoStatement.test(text), async () => (await import("./gmsh/geo.ts")).readGeo],
  [
    // A title such as "Polygon (12 points)" has no pair of numbers after its bracket.
    (text) =>
      new RegExp(
        String.raw`${wktStart.source}[\sA-Z(]{0,200}[-+]?[\d.][-+\d.e]{0,40}\s+[-+]?[\d.]`,
        "i",
      ).test(text),
    async () => (await import("./gis/wkt.ts")).readWkt,
  ],
];

/** The reader of a drawing, by its content. Nothing for a table. */
export async function readerOf(text: string): Promise<Reader | undefined> {
  const start = text.trimStart();
  return formats.find(([isIt]) => isIt(start))?.[1]();
}

/** The values of a JSON file, or nothing for any other. GeoJSON may have one on each line. */
export async function jsonIn(text: string): Promise<unknown[] | undefined> {
  const start = text.trimStart();
  // biome-ignore lint/suspicious/noControlCharactersInRegex: RFC 8142 parts features by this one.
  if (!/^(?:\x1e?\{\s*(?:["}]|\/[/*])|\[\s*[[{])/.test(start)) return undefined;
  const { parseJson } = await import("./json.ts");
  const isSequence = /^.?\{.*\}[ \t]*\n\s*.?\{/.test(start);
  const lines = isSequence
    ? start.replaceAll("\x1e", "").trim().split(/\n+/)
    : [text.replace("\x1e", "")];
  return lines.map(parseJson);
}

export function isGeoJson(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > 0 && isRecord(value[0]) && isGeoJson(value[0]);
  const members = ["coordinates", "features", "geometry", "geometries", "arcs"];
  return isRecord(value) && typeof value.type === "string" && members.some((key) => key in value);
}
