import type { ComplexArray } from "../../../wasm/src/index.ts";
import { clamp, type Range, spaced, translates, twoPi } from "../numbers.ts";

/** Fringes closer than this many pixels are averaged. */
const finestFringePixels = 3;
/** Where the samples are a pixel apart, a wave needs this many to be drawn as a line. */
const finestWavePixels = 7;
const samplesPerFringe = 8;

/** A Hann window over 15 points half a fringe apart removes fringes up to four times as long. */
const burstLength = 15;
const hann = Array.from(
  { length: burstLength },
  (_, j) => Math.sin((Math.PI * (j + 1)) / (burstLength + 1)) ** 2,
);

export interface SamplingRequest {
  range: Range;
  pixels: number;
  /** The shortest period that the modulus can have. */
  fringe: number;
  /** Narrow features, which get samples graded towards them. They repeat with `period`. */
  layers: { at: number; width: number }[];
  period: number;
}

/** Where to evaluate an oscillating function so that its plot shows no aliasing. */
export interface Sampling {
  /** The abscissae of the plot. */
  x: Float64Array;
  /** Where to evaluate: x itself, or a burst round each x if the fringes are too fine to draw. */
  points: Float64Array;
  averaged: boolean;
  /** The width of a pixel. */
  pixel: number;
}

function abscissae({ range, layers, period }: SamplingRequest, count: number): Float64Array {
  const step = (range[1] - range[0]) / (count - 1);
  const x = [...spaced(range, count)];
  for (const { at, width } of layers.filter((layer) => layer.width < 8 * step)) {
    for (const centre of translates(at, period, range)) {
      x.push(centre);
      for (let offset = width / 12; offset < 8 * step; offset *= 1.125) {
        x.push(centre - offset, centre + offset);
      }
    }
  }
  return Float64Array.from(new Set(x.filter((at) => at >= range[0] && at <= range[1]))).sort();
}

export function sampling(request: SamplingRequest): Sampling {
  const { range, pixels, fringe } = request;
  const pixel = (range[1] - range[0]) / pixels;
  if (fringe >= finestFringePixels * pixel) {
    const count = Math.ceil(pixels * Math.max(1, (samplesPerFringe * pixel) / fringe)) + 1;
    const x = abscissae(request, count);
    return { x, points: x, averaged: false, pixel };
  }
  const x = abscissae(request, pixels + 1);
  const points = new Float64Array(x.length * burstLength);
  x.forEach((centre, i) => {
    const gap = Math.max(centre - (x[i - 1] ?? centre), (x[i + 1] ?? centre) - centre);
    const step = Math.min(fringe, gap) / 2;
    for (let j = 0; j < burstLength; j++) {
      points[i * burstLength + j] = centre + (j - (burstLength - 1) / 2) * step;
    }
  });
  return { x, points, averaged: true, pixel };
}

/** Of values at the sampling's points, those at its abscissae. */
export function atAbscissae({ x, averaged }: Sampling, values: Float64Array): Float64Array {
  return averaged ? x.map((_, i) => values[i * burstLength + (burstLength - 1) / 2]) : values;
}

export const modulusOf = ({ re, im }: ComplexArray): Float64Array =>
  re.map((value, i) => Math.hypot(value, im[i]));

/** A modulus as it is drawn: itself, or its root mean square over each burst. */
export function drawnModulus({ x, averaged }: Sampling, modulus: Float64Array): Float64Array {
  if (!averaged) return modulus;
  return x.map((_, i) => {
    let sum = 0;
    for (let j = 0; j < burstLength; j++) sum += hann[j] * modulus[i * burstLength + j] ** 2;
    return Math.sqrt(sum / ((burstLength + 1) / 2));
  });
}

/** Whether averaging moves the curve by 1% of its own height, or of `height` if that is more. */
export function averagingShows(grid: Sampling, modulus: Float64Array, height: number): boolean {
  const plain = atAbscissae(grid, modulus);
  return drawnModulus(grid, modulus).some(
    (mean, i) => Math.abs(mean - plain[i]) > 0.01 * Math.max(mean, height),
  );
}

/** Whether a line can follow the real and imaginary parts at each abscissa. */
export function followable(grid: Sampling, { re, im }: ComplexArray): boolean[] {
  return Array.from(grid.x, (_, i) => {
    if (!grid.averaged) return true;
    const first = i * burstLength;
    let [change, size] = [0, 0];
    for (let j = first + 1; j < first + burstLength; j++) {
      change += (re[j] - re[j - 1]) ** 2 + (im[j] - im[j - 1]) ** 2;
      size += re[j] ** 2 + im[j] ** 2;
    }
    // A wave that turns by θ from point to point changes by 2 sin(θ/2) of its size.
    const turn = size > 0 ? 2 * Math.asin(clamp(Math.sqrt(change / size) / 2, 0, 1)) : 0;
    const step = grid.points[first + 1] - grid.points[first];
    return (turn / step) * grid.pixel * finestWavePixels <= twoPi;
  });
}
