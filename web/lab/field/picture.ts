import { diagnostics } from "../../../wasm/src/index.ts";
import type { JobContext } from "../model/job.ts";
import { clamp } from "../numbers.ts";
import type { Part } from "./colours.ts";
import { Layer, type Subject } from "./layer.ts";
import { wavelengthOf } from "./viewport.ts";

/** The fewest samples to a wavelength that show the wave. The modulus has fringes twice as fine. */
export const samplesNeeded = (part: Part): number => (part === "real" ? 4 : 6.5);

const previewPoints = { wave: 30_000, mean: 1200 };
const tileSide = { wave: 128, mean: 48 };
/** The mean is smooth, and a point of it costs at least ten times a point of the wave. */
const sharpMeanPoints = 50_000;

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
  const layer =
    coarsest >= finest
      ? new Layer(subject, clamp(coarsest / 2, finest, 12), false)
      : new Layer(subject, cellFor(subject, previewPoints.mean), true);
  await layer.fill(
    { column: 0, row: 0, columns: layer.columns, rows: layer.rows },
    { signal: options.signal },
  );
  return layer;
}

/** Fills in the sharp picture, one tile for each worker at a time so that no solve queues long. */
export async function sharpen(
  subject: Subject,
  part: Part,
  context: JobContext<Layer>,
): Promise<Layer> {
  const layer = resolves(subject, part)
    ? new Layer(subject, clamp(pixelsToAWavelength(subject) / 16, 1, 3), false)
    : new Layer(subject, Math.max(2, cellFor(subject, sharpMeanPoints)), true);
  const tiles = layer.tiles(layer.mean ? tileSide.mean : tileSide.wave);
  const { signal, onProgress } = context.options;
  let [next, done] = [0, 0];
  const lane = async (): Promise<void> => {
    while (next < tiles.length && !context.replaced()) {
      await layer.fill(tiles[next++], { signal });
      onProgress({ stage: "tiles", fraction: ++done / tiles.length });
      context.publish(layer);
    }
  };
  await Promise.all(Array.from({ length: diagnostics().maxWorkers }, lane));
  return layer;
}
