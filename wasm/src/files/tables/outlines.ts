import { PenumbraError } from "../../errors.ts";
import { fileError } from "../decode.ts";
import { Drawing } from "../drawing/drawing.ts";
import { place } from "../drawing/plane.ts";
import { lines } from "../drawing/segments.ts";
import { assemble, type Run, sectionOf } from "./assemble.ts";
import { type Block, blocksOf } from "./blocks.ts";
import { findColumns, type Reading } from "./columns.ts";
import { type Column, chooseColumns, type Sheet, sheetOf, unitIn } from "./header.ts";
import { cornersOf, distinct, isPolygon, returnsToStart, selfCrossing } from "./rings.ts";
import { readTable } from "./table.ts";
import { upright } from "./transpose.ts";

function runsIn(sheet: Sheet, { columns, header }: Reading, drawing: Drawing): Run[] {
  const blocksIn = (columns: number[]): Block[] => blocksOf(sheet, { columns, header }, drawing);
  if (columns.length === 2) return assemble(blocksIn(columns), columns, drawing);
  const uppers = blocksIn(columns.slice(0, 2));
  const lowers = blocksIn(columns.length === 3 ? [columns[0], columns[2]] : columns.slice(2));
  const fault = [...uppers, ...lowers].find((block) => block.fault)?.fault;
  if (fault) throw fault();
  if (uppers.length === 0 || lowers.length === 0) return [];
  const [upper, lower] = [uppers, lowers].map((blocks) => ({
    ...blocks[0],
    points: blocks.flatMap(({ points }) => points),
  }));
  return [sectionOf(upper, lower, drawing)];
}

/** The outlines and open curves of a table or an aerofoil file. */
export function readRuns(text: string, chosen: Column[] | undefined, drawing: Drawing): Run[] {
  const sheet = sheetOf(upright(readTable(text), drawing));
  const isOutline = (columns: number[]): boolean => {
    try {
      return runsIn(sheet, { columns }, new Drawing()).every(
        ({ points, closed }) => closed && !selfCrossing(points),
      );
    } catch (error) {
      if (error instanceof PenumbraError) return false;
      throw error;
    }
  };
  const reading = findColumns(sheet, chosen, isOutline, drawing);
  drawing.unit = reading.header && unitIn(reading.header);
  const runs = runsIn(sheet, reading, drawing);
  if (runs.length > 0) return runs;
  throw fileError("The table has no points below its header. Give one point a line, as x,y.");
}

export function addRuns(runs: Run[], drawing: Drawing): void {
  for (const { name, closed, points: given } of runs) {
    const all = distinct(given);
    const points = closed && returnsToStart(all) ? all.slice(0, -1) : all;
    const crossed = closed && selfCrossing(points);
    if (crossed) {
      throw fileError(
        `The outline through ${name} crosses itself near ${place(crossed)}. List the points in order round it, with an empty row between outlines, or ${chooseColumns}.`,
        { place: [crossed[0], crossed[1]], related: ["columns"] },
      );
    }
    if (points.length < 2) drawing.note("Left out, because they have no length", name);
    else if (!closed)
      drawing.note("Read as screens, since they do not return to their start", name);
    const isSampled = closed && !isPolygon(points);
    const segments = lines(closed && !isSampled ? cornersOf(points) : points, closed);
    drawing.add({ segments, closed, name, layers: [], samples: isSampled ? given : undefined });
  }
}
