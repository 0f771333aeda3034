import { diagnostics } from "../../../wasm/src/index.ts";
import type { JobContext } from "../model/job.ts";
import { clamp } from "../numbers.ts";
import type { Part } from "./colours.ts";
import { Layer, type Subject, type Tile } from "./layer.ts";
import { wavelengthOf } from "./viewport.ts";

/** The fewest samples to a wavelength that show the wave. The modulus has fringes twice as fine. */
export const samplesNeeded = (part: Part): number => (part === "real" ? 4 : 6.5);

const previewPoints = { wave: 30_000, mean: 900 };
const tileSide = { wave: 128, mean: 24 };
/** The cells of the two finer layers of a mean picture, as fractions of the preview's. */
const meanRefinements = [1 / 3, 1 / 9];
/** A step between neighbouring cells, against an incident amplitude of 1, that shows as an edge. */
const visibleStep = 0.1;

export const pixelsToAWavelength = ({ run, view }: Pick<Subject, "run" | "view">): number =>
  wavelengthOf(run) * view.scale;

export const resolves = (subject: Pick<Subject, "run" | "view">, part: Part): boolean =>
  pixelsToAWavelength(subject) >= samplesNeeded(part);

/** A quick first picture: the wave itself if few samples can show it, otherwise its mean. */
export async function preview(
  subject: Subject,
  part: Part,
  { options }: JobContext<Layer>,
): Promise<Layer> {
  const { width, height } = subject.view;
  const cellFor = (points: number): number => Math.max(1, Math.sqrt((width * height) / points));
  const coarsest = pixelsToAWavelength(subject) / samplesNeeded(part);
  const layer =
    coarsest >= cellFor(previewPoints.wave)
      ? new Layer(subject, clamp(coarsest / 2, cellFor(previewPoints.wave), 12), false)
      : new Layer(subject, cellFor(previewPoints.mean), true);
  await layer.fill(
    { column: 0, row: 0, columns: layer.columns, rows: layer.rows },
    { signal: options.signal },
  );
  return layer;
}

/** Whether the coarser layer has an edge in or beside a tile of the finer one. */
function hasEdge(coarse: Layer, fine: Layer, { column, row, columns, rows }: Tile): boolean {
  const { re, inside } = coarse;
  const span = (from: number, count: number, limit: number): number[] => [
    Math.max(0, Math.floor((from * fine.cell) / coarse.cell) - 1),
    Math.min(limit - 1, Math.ceil(((from + count) * fine.cell) / coarse.cell)),
  ];
  const [[left, right], [top, bottom]] = [
    span(column, columns, coarse.columns),
    span(row, rows, coarse.rows),
  ];
  const step = (a: number, b: number): boolean =>
    !inside[a] && !inside[b] && Math.abs(re[a] - re[b]) > visibleStep;
  for (let r = top; r < bottom; r++) {
    for (let at = r * coarse.columns + left; at < r * coarse.columns + right; at++) {
      if (step(at, at + 1) || step(at, at + coarse.columns)) return true;
    }
  }
  return false;
}

/** Fills tiles on the pool, no more at a time than it has workers, so that a solve never queues long. */
async function fillTiles(
  layers: Layer[],
  tiles: Tile[],
  context: JobContext<Layer[]>,
): Promise<void> {
  const layer = layers[layers.length - 1];
  const { signal, onProgress } = context.options;
  let [next, done] = [0, 0];
  const lane = async (): Promise<void> => {
    while (next < tiles.length && !context.replaced()) {
      await layer.fill(tiles[next++], { signal });
      onProgress({ stage: "tiles", fraction: ++done / tiles.length });
      context.publish(layers);
    }
  };
  await Promise.all(Array.from({ length: diagnostics().maxWorkers }, lane));
}

/** The layers that lie over a preview. The finest layer of a mean picture covers only its edges. */
export async function sharpen(
  first: Layer,
  part: Part,
  context: JobContext<Layer[]>,
): Promise<Layer[]> {
  const { subject } = first;
  if (resolves(subject, part)) {
    const layer = new Layer(subject, clamp(pixelsToAWavelength(subject) / 12, 1, 3), false);
    await fillTiles([layer], layer.tiles(tileSide.wave), context);
    return [layer];
  }
  const [middle, fine] = meanRefinements.map(
    (ratio) => new Layer(subject, Math.max(1, ratio * first.cell), true),
  );
  await fillTiles([middle], middle.tiles(tileSide.mean), context);
  const edges = fine.tiles(tileSide.mean / 2).filter((tile) => hasEdge(middle, fine, tile));
  await fillTiles([middle, fine], edges, context);
  return [middle, fine];
}
