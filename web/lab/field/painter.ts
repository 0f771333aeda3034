import type { Colouring } from "./colours.ts";
import type { Layer } from "./layer.ts";
import { pixelsToAWavelength, samplesNeeded } from "./picture.ts";
import { toPlane, toScreen, type Viewport } from "./viewport.ts";

/** A layer as coloured pixels. */
interface Bitmap {
  canvas: HTMLCanvasElement;
  image: ImageData;
  /** What it was coloured for. */
  state: string;
}

/** Re(u e^{−i phase}), the modulus or its decibels, as colours. Missing cells stay transparent. */
function colourIn(
  target: Uint32Array,
  { re, im, mean }: Layer,
  colouring: Colouring,
  phase: number,
): void {
  const { part, domain, pixels } = colouring;
  const [low, last] = [domain[0], pixels.length - 1];
  const gain = last / (domain[1] - low);
  const [cos, sin] = mean ? [1, 0] : [Math.cos(phase), Math.sin(phase)];
  const [real, decibels] = [part === "real", part === "db"];
  for (let i = 0; i < target.length; i++) {
    const [a, b] = [re[i], im[i]];
    const value = real
      ? a * cos + b * sin
      : decibels
        ? 10 * Math.log10(a * a + b * b)
        : Math.sqrt(a * a + b * b);
    const shade = (value - low) * gain;
    target[i] = shade > 0 ? pixels[shade < last ? shade | 0 : last] : shade <= 0 ? pixels[0] : 0;
  }
}

/** Paints layers of the field, which may have been computed for another viewport. */
export class Painter {
  /** One for each place in the list of layers. A canvas for every new layer costs long collections. */
  readonly #bitmaps: Bitmap[] = [];

  /** `layers` run from coarse to fine. */
  paint(
    canvas: HTMLCanvasElement,
    view: Viewport,
    layers: readonly Layer[],
    colouring: Colouring,
    phase: number,
  ): void {
    if (canvas.width !== view.width || canvas.height !== view.height) {
      [canvas.width, canvas.height] = [view.width, view.height];
    }
    const context = canvas.getContext("2d");
    if (!context) return;
    context.clearRect(0, 0, view.width, view.height);
    const covering = Math.max(
      0,
      layers.findLastIndex(({ complete }) => complete),
    );
    for (const layer of layers.slice(covering)) {
      const { run, view: own } = layer.subject;
      // Waves that a zoom has shrunk below the pixels would alias.
      const samples =
        pixelsToAWavelength({ run, view }) / Math.max(1, (layer.cell * view.scale) / own.scale);
      if (!layer.mean && samples < 0.99 * samplesNeeded(colouring.part)) continue;
      const [left, top] = toScreen(view, toPlane(own, [0, 0]));
      const cell = (layer.cell * view.scale) / own.scale;
      const bitmap = this.#bitmapOf(layer, layers.indexOf(layer), colouring, phase);
      context.drawImage(bitmap, left, top, layer.columns * cell, layer.rows * cell);
    }
  }

  #bitmapOf(layer: Layer, place: number, colouring: Colouring, phase: number): HTMLCanvasElement {
    const { columns: width, rows: height } = layer;
    let bitmap: Bitmap | undefined = this.#bitmaps[place];
    if (bitmap?.image.width !== width || bitmap.image.height !== height) {
      const canvas = bitmap?.canvas ?? document.createElement("canvas");
      [canvas.width, canvas.height] = [width, height];
      bitmap = { canvas, image: new ImageData(width, height), state: "" };
      this.#bitmaps[place] = bitmap;
    }
    const state = [layer.id, layer.filled, colouring.label, layer.mean ? 0 : phase].join();
    if (state !== bitmap.state) {
      colourIn(new Uint32Array(bitmap.image.data.buffer), layer, colouring, phase);
      bitmap.canvas.getContext("2d")?.putImageData(bitmap.image, 0, 0);
      bitmap.state = state;
    }
    return bitmap.canvas;
  }
}
