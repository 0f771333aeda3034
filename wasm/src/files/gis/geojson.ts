import { show } from "../../validation/messages.ts";
import { isRecord } from "../../validation/schema.ts";
import { fileError } from "../decode.ts";
import { type Drawing, requireFewSegments, unsupported } from "../drawing/drawing.ts";
import type { Point } from "../drawing/plane.ts";
import { lines, type Segment } from "../drawing/segments.ts";
import { addPolygon, type Feature, noLengthNote, noteDegrees } from "./features.ts";

function listIn(value: unknown, wanted: string, { name }: Feature): unknown[] {
  if (Array.isArray(value)) return value;
  throw fileError(`In ${name}, the list of ${wanted} is ${show(value)}. Export the GeoJSON again.`);
}

function linesIn(value: unknown, feature: Feature): Segment[] {
  const points = listIn(value, "positions", feature).map((item): Point => {
    if (Array.isArray(item) && Number.isFinite(item[0]) && Number.isFinite(item[1]))
      return [item[0], item[1]];
    throw fileError(`In ${feature.name}, a position is ${show(item)}; it must be [x, y].`);
  });
  requireFewSegments(points.length - 1);
  return lines(points);
}

/** A feature's id, and its properties called name or layer, serve as its layers. */
function featureOf({ id, properties }: Record<string, unknown>, number: number): Feature {
  const entries = Object.entries(isRecord(properties) ? properties : {});
  const values = [
    id,
    ...entries.filter(([key]) => /^(?:layer|name)$/i.test(key)).map(([, value]) => value),
  ];
  const layers = values.filter((value) => /string|number/.test(typeof value)).map(String);
  return {
    name: `feature ${number}${layers.length > 0 ? ` (${show(layers.at(-1))})` : ""}`,
    layers,
  };
}

export function readGeoJson(values: unknown[], drawing: Drawing): void {
  let count = 0;
  const visit = (value: unknown, feature: Feature): void => {
    drawing.step();
    const record = isRecord(value) ? value : {};
    const { type, coordinates, features, geometry, geometries } = record;
    const parts = (): unknown[] =>
      typeof type === "string" && type.startsWith("Multi")
        ? listIn(coordinates, "parts", feature)
        : [coordinates];
    if (value === null || type === "Point" || type === "MultiPoint") {
      drawing.note(noLengthNote, feature.name);
    } else if (type === "FeatureCollection" || type === "GeometryCollection") {
      for (const member of listIn(features ?? geometries, "members", feature))
        visit(member, feature);
    } else if (type === "Feature") {
      visit(geometry ?? null, featureOf(record, ++count));
    } else if (type === "LineString" || type === "MultiLineString") {
      for (const part of parts())
        drawing.add({ ...feature, segments: linesIn(part, feature), closed: false });
    } else if (type === "Polygon" || type === "MultiPolygon") {
      for (const part of parts())
        addPolygon(
          listIn(part, "rings", feature).map((ring) => linesIn(ring, feature)),
          feature,
          drawing,
        );
    } else if (type === "Topology") {
      throw unsupported("The file is TopoJSON, which is not read. Convert it to GeoJSON.");
    } else {
      throw fileError(
        `In ${feature.name}, the type is ${show(type)}; it must be one of GeoJSON's, such as "Polygon".`,
      );
    }
  };
  for (const value of values.flat()) visit(value, { name: "the geometry", layers: [] });
  const crs = isRecord(values[0]) ? JSON.stringify(values[0].crs) : undefined;
  noteDegrees(/CRS84|\b4326\b/.test(crs ?? ""), drawing);
}
