import { type PulseSpectra, pulseSpectra } from "../../../wasm/src/index.ts";
import type { Grid } from "../field/layer.ts";
import { allCells, centresOf } from "../field/layer.ts";
import type { Viewport } from "../field/viewport.ts";
import type { JobContext } from "../model/job.ts";
import { type Burst, maxSolves } from "./burst.ts";

const mostCells = 24_000;
/** To the centre wavelength. The pulse holds waves that are a third shorter. */
const cellsToAWavelength = { fewest: 5, most: 12 };

/** A pulse at every cell of a grid and every time. */
export interface Film extends Grid {
  burst: Burst;
  columns: number;
  points: { x: Float64Array; y: Float64Array };
  spectra: PulseSpectra;
}

/** Of a view that holds too many wavelengths, only the middle is filmed. */
export async function shoot(
  burst: Burst,
  whole: Viewport,
  { options }: JobContext<Film>,
): Promise<Film> {
  const wave = burst.wavelength * whole.scale;
  const affordable = Math.sqrt((whole.width * whole.height) / mostCells);
  const cell = Math.min(
    Math.max(affordable, Math.min(5, wave / cellsToAWavelength.most)),
    wave / cellsToAWavelength.fewest,
  );
  const share = Math.min(1, cell / affordable);
  const view = { ...whole, width: share * whole.width, height: share * whole.height };
  const [columns, rows] = [Math.ceil(view.width / cell), Math.ceil(view.height / cell)];
  const points = centresOf({ view, cell }, columns, allCells(columns * rows));
  const spectra = await pulseSpectra(
    burst.problem,
    { ...points, cycles: burst.cycles, maxSolves },
    options,
  );
  return { burst, view, cell, columns, points, spectra };
}
