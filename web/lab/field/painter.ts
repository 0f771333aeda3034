import type { Colouring } from "./colours.ts";
import type { Grid, Layer } from "./layer.ts";
import { pixelsToAWavelength, samplesNeeded } from "./picture.ts";
import type { Cells } from "./shading.js";
import { freeSlot, shade, shaded } from "./shading-worker.ts";
import { toPlane, toScreen, type Viewport } from "./viewport.ts";

type Image = ImageBitmap | HTMLCanvasElement;

/** Colours on this thread. */
export function canvasOf(
  cells: Cells,
  colouring: Colouring,
  canvas = document.createElement("canvas"),
) {
  const image = shade(cells, colouring);
  if (canvas.width !== image.width || canvas.height !== image.height) {
    [canvas.width, canvas.height] = [image.width, image.height];
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/** Fits the canvas to the view, and draws the images in turn where their grids lie. */
export function compose(
  canvas: HTMLCanvasElement,
  view: Viewport,
  images: readonly (Grid & { image: Image })[],
): void {
  if (canvas.width !== view.width || canvas.height !== view.height) {
    [canvas.width, canvas.height] = [view.width, view.height];
  }
  const context = canvas.getContext("2d");
  context?.clearRect(0, 0, view.width, view.height);
  for (const { view: own, cell, image } of images) {
    const [left, top] = toScreen(view, toPlane(own, [0, 0]));
    const side = (cell * view.scale) / own.scale;
    context?.drawImage(image, left, top, image.width * side, image.height * side);
  }
}

/** A complete layer hides those before it. */
const showing = (layers: readonly Layer[]): readonly Layer[] =>
  layers.slice(
    Math.max(
      0,
      layers.findLastIndex(({ complete }) => complete),
    ),
  );

const mostLayers = 3;

/** Holds layers of the field as coloured images. Lists of layers run from coarse to fine. */
export class Painter {
  static #slots = 0;
  readonly #firstSlot = mostLayers * Painter.#slots++;
  #coats: { layer: Layer; part: Colouring["part"]; state: string; image: Image }[] = [];
  /** Changes whenever the images on their way are no longer wanted. */
  #epoch = 0;

  /** Off this thread. */
  async colour(layers: readonly Layer[], colouring: Colouring, phase: number): Promise<void> {
    const epoch = this.#epoch;
    const coat = async (layer: Layer) => {
      const version = `${layer.id} ${layer.filled}`;
      const state = [version, colouring.label, colouring.domain, layer.mean ? 0 : phase].join();
      const kept = this.#coats.find((each) => each.state === state);
      if (kept) return { ...kept, image: await createImageBitmap(kept.image) };
      const slot = this.#firstSlot + layers.indexOf(layer);
      const image = await shaded({ slot, cells: layer, palette: colouring, phase }, version);
      return { layer, part: colouring.part, state, image };
    };
    const coats = await Promise.all(showing(layers).map(coat));
    const spent = epoch === this.#epoch ? this.#coats.splice(0, Infinity, ...coats) : coats;
    for (const { image } of spent) if ("close" in image) image.close();
  }

  /** At once, for the time 0. */
  colourStill(layers: readonly Layer[], colouring: Colouring): void {
    this.#epoch++;
    const { part } = colouring;
    this.#coats = showing(layers).map((layer) => ({
      layer,
      part,
      state: "",
      image: canvasOf(layer, colouring),
    }));
  }

  draw(canvas: HTMLCanvasElement, view: Viewport): void {
    const legible = this.#coats.filter(({ layer: { subject, cell, mean }, part }) => {
      // Waves that a zoom has shrunk below the pixels would alias.
      const side = Math.max(1, (cell * view.scale) / subject.view.scale);
      return mean || pixelsToAWavelength({ ...subject, view }) / side >= 0.99 * samplesNeeded(part);
    });
    const images = legible.map(({ layer, image }) => ({
      view: layer.subject.view,
      cell: layer.cell,
      image,
    }));
    compose(canvas, view, images);
  }

  dispose(): void {
    this.#epoch++;
    for (let i = 0; i < mostLayers; i++) freeSlot(this.#firstSlot + i);
  }
}
