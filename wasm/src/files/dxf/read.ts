import { show } from "../../validation/messages.ts";
import { type Aside, type Drawing, unsupported } from "../drawing/drawing.ts";
import {
  identity,
  type Matrix,
  product,
  rotation,
  scaling,
  sizeOf,
  translation,
} from "../drawing/plane.ts";
import { flatten } from "../drawing/segments.ts";
import { facingOf, frameOf, placed, type Shape, shapeOf } from "./entities.ts";
import { boundariesOf } from "./hatch.ts";
import { type DxfFile, type DxfRecord, parseDxf } from "./records.ts";

/** What an entity takes from the INSERT that places it. */
interface Context {
  matrix: Matrix;
  /** Those of the inserts round it, outermost first. */
  layers: string[];
  aside?: Aside;
  blocks: DxfRecord[];
}

/** By the value of $INSUNITS, from 1. */
const units = "in ft mi mm cm m km µin mil yd Å nm µm dm".split(" ");

const unlessNamed = "and left out unless `layers` (--layers) names them";
const annotationWords =
  "defpoints|dim(?:s|ensions?)?|bema(?:ß|ss)ung|anno(?:tations?)?|te?xts?|notes?|labels?|title(?:block)?|ttlb|tblk|border|frame|sheet|" +
  "constr(?:uction)?|cent(?:er|re)(?:lines?|marks?)?|axis|axes|guides?|hatch(?:ing)?|viewports?|vports?";
const annotation = new RegExp(`(?<![a-z])(?:${annotationWords})(?![a-z])`, "i");
const brokenLine = /cent(?:er|re)|dash|hidden|phantom|divide|^dot|ISO(?:0[2-9]|1[0-5])W/i;
const solid = /^(?:3DSOLID|3DFACE|BODY|MESH|REGION|\w*SURFACE)$/;

function unitOf({ header }: DxfFile): string | undefined {
  const index = header?.values.indexOf("$INSUNITS") ?? -1;
  return index < 0 ? undefined : units[Number(header?.values[index + 1]) - 1];
}

/** Why the drawing itself says that an entity is no part of the object. */
function asideOf(entity: DxfRecord, name: string, file: DxfFile): Aside | undefined {
  const layer = file.layers.get(name.toUpperCase());
  const guess = (reason: string, layer?: string): Aside => ({ reason, layer, isGuess: true });
  if (entity.number(60, 0) === 1) return { reason: "Hidden, and left out" };
  // The entities in a block on a layer that is only switched off still show, each by its own layer.
  if (layer && (layer.hasFlag(1) || (layer.number(62, 7) < 0 && entity.type !== "INSERT"))) {
    return { reason: `These layers are off or frozen, ${unlessNamed}`, layer: name };
  }
  if (entity.number(67, 0) === 1) return guess("Left out, being on a layout's paper");
  if (annotation.test(name))
    return guess(`By their names these layers are annotation, ${unlessNamed}`, name);
  const lineType = entity.text(6) ?? "BYLAYER";
  if (/^bylayer$/i.test(lineType) && brokenLine.test(layer?.text(6) ?? ""))
    return guess(`These layers are dashed, ${unlessNamed}`, name);
  if (brokenLine.test(lineType))
    return guess("Left out as centre lines or hidden lines, being dashed");
  if (entity.type === "INSERT" && /title|border|frame|sheet/i.test(entity.text(2) ?? ""))
    return guess("Left out as title blocks");
  return /^(?:HATCH|SOLID|TRACE)$/.test(entity.type)
    ? guess("Left out as hatching or arrowheads")
    : undefined;
}

/** Whether an entity leaves the plane in which it starts, so that a view from above distorts it. */
function isTilted(entity: DxfRecord, { segments }: Shape): boolean {
  const isFramed = !/^(?:LINE|SPLINE)$/.test(entity.type);
  if (isFramed && facingOf(entity) === 0) return true;
  const heights = isFramed
    ? entity.members.map((vertex) => vertex.number(30, 0))
    : [...entity.numbers(30), ...entity.numbers(31)];
  const rise = heights.reduce((most, z) => Math.max(most, Math.abs(z - heights[0])), 0);
  return rise > 0 && rise > 1e-4 * sizeOf(flatten(segments)) + 1e-9;
}

/** Where each copy of an INSERT's block goes. */
function* placementsOf(insert: DxfRecord, block: DxfRecord): Generator<Matrix> {
  const [x, y] = block.point(10, 0);
  const outer = product(
    frameOf(insert),
    translation(...insert.point(10, 0)),
    rotation(insert.number(50, 0)),
  );
  const inner = product(scaling(insert.number(41, 1), insert.number(42, 1)), translation(-x, -y));
  const [columns, rows, width, height] = [70, 71, 44, 45].map((code) => insert.number(code, 0));
  for (let row = 0; row < Math.max(rows, 1); row++) {
    for (let column = 0; column < Math.max(columns, 1); column++) {
      yield product(outer, translation(column * width, row * height), inner);
    }
  }
}

export function readDxf(text: string, drawing: Drawing): void {
  const file = parseDxf(text);
  drawing.unit = unitOf(file);
  if (!file.isWhole) drawing.note("The DXF has no EOF, so it may be cut short.");
  const [spatial, others] = [new Set<DxfRecord>(), new Map<string, number>()];

  const insert = (entity: DxfRecord, context: Context): void => {
    const name = entity.text(2) ?? "";
    const block = file.blocks.get(name.toUpperCase());
    if (!block || block.hasFlag(4)) {
      drawing.note(
        "Left out, because their blocks are not in the file",
        `${entity.name} (${show(name)})`,
      );
      return;
    }
    if (context.blocks.includes(block))
      throw entity.damaged(`puts the block ${show(name)} within itself`);
    const blocks = [...context.blocks, block];
    for (const placement of placementsOf(entity, block)) {
      drawing.step(blocks.length, 4);
      const matrix = product(context.matrix, placement);
      for (const member of block.members) visit(member, { ...context, matrix, blocks });
    }
  };

  const visit = (entity: DxfRecord, outer: Context): void => {
    drawing.step(0, 4 + Math.floor(entity.codes.length / 20) + entity.members.length);
    // Within a block, layer 0 stands for the layer of the INSERT.
    const own = entity.text(8) ?? "0";
    const layer = own === "0" ? (outer.layers.at(-1) ?? own) : own;
    const layers = layer === outer.layers.at(-1) ? outer.layers : [...outer.layers, layer];
    const aside = outer.aside ?? asideOf(entity, layer, file);
    const isMesh =
      solid.test(entity.type) || (entity.type === "POLYLINE" && entity.hasFlag(16 | 64));
    const shape = isMesh ? undefined : shapeOf(entity, drawing);
    const isInsert = entity.type === "INSERT";
    if (isMesh || (isInsert && facingOf(entity) === 0) || (shape && isTilted(entity, shape))) {
      if (!aside) spatial.add(entity);
    } else if (isInsert) {
      insert(entity, { ...outer, layers, aside });
    } else if (shape || entity.type === "HATCH") {
      for (const part of shape ? [shape] : boundariesOf(entity, drawing)) {
        drawing.add({ ...placed(part, outer.matrix), name: entity.name, layers, aside });
      }
    } else if (entity.type !== "VIEWPORT") {
      others.set(entity.type, (others.get(entity.type) ?? 0) + 1);
    }
  };

  for (const entity of file.entities) visit(entity, { matrix: identity, layers: [], blocks: [] });
  drawing.isSheet = ["TEXT", "MTEXT", "ATTRIB"].some((type) => others.has(type));
  for (const [type, count] of others)
    drawing.note("Left out, being no outlines", `${count} × ${show(type)}`);
  for (const { name } of spatial)
    drawing.note("Left out, being regions or solids, or not parallel to the x–y plane", name);
  const [first] = spatial;
  // The edges of a box leave level lines behind, but those are no section of it.
  if (first && 4 * spatial.size > drawing.curves.filter(({ aside }) => !aside).length) {
    throw unsupported(
      `The DXF is a 3D model or mesh, or is not drawn in the x–y plane, as the ${first.name} shows. Export a section as a 2D drawing, with any regions exploded.`,
    );
  }
}
