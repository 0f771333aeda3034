// Turns a field's values into pixels. This file is also a worker's whole script, so it is plain
// JavaScript and imports nothing, and `shader` refers to nothing outside itself.

/**
 * @typedef {object} Cells
 * @property {Float32Array} re Row by row; NaN where there is no value.
 * @property {Float32Array} [im]
 * @property {number} columns
 *
 * @typedef {object} Palette
 * @property {"real" | "modulus" | "db"} part
 * @property {readonly [number, number]} domain
 * @property {Uint32Array} pixels
 *
 * @typedef {object} Order Without a palette, it frees the slot.
 * @property {number} slot
 * @property {Cells} [cells] They stay in the slot for later orders.
 * @property {Palette} [palette]
 * @property {number} [phase]
 */

export function shader() {
  /**
   * Re(u e^{−i phase}), the modulus or its decibels, as colours. Missing cells stay transparent.
   * @param {Cells} cells
   * @param {Palette} palette
   */
  function shade({ re, im, columns }, { part, domain, pixels }, phase = 0) {
    const image = new ImageData(columns, re.length / columns);
    const target = new Uint32Array(image.data.buffer);
    const [low, last] = [domain[0], pixels.length - 1];
    const gain = last / (domain[1] - low);
    const [cos, sin] = im ? [Math.cos(phase), Math.sin(phase)] : [1, 0];
    const [real, decibels] = [part === "real", part === "db"];
    for (let i = 0; i < target.length; i++) {
      const a = re[i];
      const b = im ? im[i] : 0;
      const value = real
        ? a * cos + b * sin
        : decibels
          ? 10 * Math.log10(a * a + b * b)
          : Math.sqrt(a * a + b * b);
      const level = (value - low) * gain;
      target[i] = level > 0 ? pixels[level < last ? level | 0 : last] : level <= 0 ? pixels[0] : 0;
    }
    return image;
  }

  /** Answers each order that has a palette with its picture, in the order in which they came. */
  function serve() {
    /** @type {Map<number, Cells | undefined>} */
    const slots = new Map();
    let replies = Promise.resolve();
    globalThis.onmessage = (/** @type {MessageEvent<Order>} */ { data }) => {
      const cells = data.cells ?? slots.get(data.slot);
      if (!data.palette || !cells) return void slots.delete(data.slot);
      slots.set(data.slot, cells);
      const made = createImageBitmap(shade(cells, data.palette, data.phase));
      replies = replies
        .then(() => made)
        .then((bitmap) => postMessage(bitmap, { transfer: [bitmap] }), reportError);
    };
  }

  return { shade, serve };
}

if ("WorkerGlobalScope" in globalThis) shader().serve();
