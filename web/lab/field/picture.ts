import { diagnostics } from "../../../wasm/src/index.ts";
import type { JobContext } from "../model/job.ts";
import { clamp } from "../numbers.ts";
import { type Part, strengthOf } from "./colours.ts";
import { allCells, Layer, type Subject, type Tile } from "./layer.ts";
import { wavelengthOf } from "./viewport.ts";

/** The fewest samples to a wavelength that show the wave. The modulus has fringes twice as fine. */
export const samplesNeeded = (part: Part): number => (part === "real" ? 4 : 6.5);

const previewPoints = { wave: 30_000, mean: 1200 };
const tileSide = { wave: 128, mean: 48, edge: 64 };
/** The mean is smooth, and a point of it costs at least ten times a point of the wave. */
const sharpMeanPoints = 70_000;
/** In pixels. It leaves under 1% of the wave a pixel and a half into a shadow. */
const narrowestMean = 0.35;
/** The mean's Gaussian makes at least this ratio between neighbouring cells of a sharp edge. */
const edgeRatio = 1.6;
/** The edge of a reflected beam makes a smaller ratio, but this step in the incident wave's strength. */
const edgeStep = 0.12;
const edgeMarginCells = 2;

const cellFor = ({ view }: Subject, points: number): number =>
  Math.max(1, Math.sqrt((view.width * view.height) / points));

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
  const finest = cellFor(subject, previewPoints.wave);
  const coarsest = pixelsToAWavelength(subject) / samplesNeeded(part);
  const meanCell = cellFor(subject, previewPoints.mean);
  const layer =
    coarsest >= finest
      ? new Layer(subject, clamp(coarsest / 2, finest, 12))
      : new Layer(subject, meanCell, meanCell);
  await layer.fill(allCells(layer.re.length), { signal: options.signal });
  return layer;
}

/** One tile for each worker at a time, so that no solve queues long. */
async function fillIn(
  layer: Layer,
  tiles: (() => Tile)[],
  context: JobContext<Layer>,
): Promise<Layer> {
  const { signal, onProgress } = context.options;
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < tiles.length && !context.replaced()) {
      const tile = tiles[next++]();
      if (tile.length === 0) continue;
      await layer.fill(tile, { signal });
      onProgress({ stage: "tiles", fraction: next / tiles.length });
      context.publish(layer);
    }
  };
  await Promise.all(Array.from({ length: diagnostics().maxWorkers }, lane));
  return layer;
}

export function sharpen(subject: Subject, part: Part, context: JobContext<Layer>): Promise<Layer> {
  if (resolves(subject, part)) {
    const layer = new Layer(subject, clamp(pixelsToAWavelength(subject) / 16, 1, 3));
    return fillIn(layer, layer.tiles(tileSide.wave), context);
  }
  // An odd number of pixels has a pixel at its centre, which `sharpenEdges` may then replace.
  const cell = Math.max(3, 1 + 2 * Math.ceil((cellFor(subject, sharpMeanPoints) - 1) / 2));
  const layer = new Layer(subject, cell, cell);
  return fillIn(layer, layer.tiles(tileSide.mean), context);
}

/** Whether the wave is short enough to make edges that a layer of means has blurred. */
export const blursEdges = ({ mean, subject }: Layer): boolean =>
  pixelsToAWavelength(subject) < 0.7 * mean;

/** The mean again, pixel by pixel and far narrower, along the sharp edges in a layer of means. */
export function sharpenEdges(blurred: Layer, context: JobContext<Layer>): Promise<Layer> {
  const { subject, re, inside, cell, columns } = blurred;
  const strength = strengthOf(subject.run);
  const isEdge = (low: number, high: number): boolean =>
    (high > 3e-3 * strength && high > edgeRatio * low) || high - low > edgeStep * strength;
  let near = new Uint8Array(re.length);
  for (let at = 0; at < re.length; at++) {
    for (const other of [(at + 1) % columns > 0 ? at + 1 : at, at + columns]) {
      const [low, high] = [Math.min(re[at], re[other]), Math.max(re[at], re[other])];
      if (inside[at] || inside[other] || !isEdge(low, high)) continue;
      near[at] = near[other] = 1;
    }
  }
  for (let round = 0; round < edgeMarginCells; round++) {
    const wider = near.slice();
    near.forEach((marked, at) => {
      if (marked) for (const other of blurred.around(at)) wider[other] = 1;
    });
    near = wider;
  }
  const layer = new Layer(subject, 1, Math.max(narrowestMean, pixelsToAWavelength(subject)));
  const wanted = (column: number, row: number): boolean =>
    near[Math.floor(row / cell) * columns + Math.floor(column / cell)] === 1;
  return fillIn(layer, layer.tiles(tileSide.edge, wanted), context);
}
