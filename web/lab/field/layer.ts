import { quantile } from "d3-array";
import { type CallOptions, incidentField, meanField, nearField } from "../../../wasm/src/index.ts";
import type { Run } from "../model/run.ts";
import type { Settings } from "../settings/keys.ts";
import { toPlane, type Viewport } from "./viewport.ts";

/** What a picture is of. */
export interface Subject {
  run: Run;
  view: Viewport;
  field: Settings["field"];
}

/** Square cells that start at the top left of a viewport, which need not be the one on screen. */
export interface Grid {
  view: Viewport;
  /** The side of a cell, in that viewport's pixels. */
  cell: number;
}

/** Some of a layer's cells, by their places in its arrays. */
export type Tile = Int32Array;

export const allCells = (count: number): Tile => new Int32Array(count).map((_, i) => i);

/** The centres of cells in the plane. */
export function centresOf({ view, cell }: Grid, columns: number, cells: Tile) {
  const [left, top] = toPlane(view, [cell / 2, cell / 2]);
  const step = cell / view.scale;
  const [x, y] = [new Float64Array(cells.length), new Float64Array(cells.length)];
  for (let i = 0; i < cells.length; i++) {
    x[i] = left + (cells[i] % columns) * step;
    y[i] = top - Math.floor(cells[i] / columns) * step;
  }
  return { x, y };
}

/** The field at the centres of square cells that cover a viewport, filled in tile by tile. */
export class Layer {
  static #count = 0;
  readonly id = Layer.#count++;
  readonly subject: Subject;
  /** The side of a cell, in pixels. */
  readonly cell: number;
  /** If not 0, `re` holds the root-mean-square modulus over a Gaussian of this many pixels. */
  readonly mean: number;
  readonly columns: number;
  readonly rows: number;
  /** Row by row from the top; NaN where not yet computed. */
  readonly re: Float32Array;
  readonly im?: Float32Array;
  /** 1 where there is no field, so that the values only continue the picture under an edge. */
  readonly inside: Uint8Array;
  /** How many cells have been computed. */
  filled = 0;
  #bright?: number;

  constructor(subject: Subject, cell: number, mean = 0) {
    this.subject = subject;
    this.cell = cell;
    this.mean = mean;
    this.columns = Math.ceil(subject.view.width / cell);
    this.rows = Math.ceil(subject.view.height / cell);
    this.re = new Float32Array(this.columns * this.rows).fill(Number.NaN);
    this.im = mean ? undefined : new Float32Array(this.re.length);
    this.inside = new Uint8Array(this.re.length);
  }

  get complete(): boolean {
    return this.filled === this.re.length;
  }

  /** The modulus that one cell in thirty exceeds, once the layer is complete. */
  get bright(): number {
    const { re, im, inside } = this;
    const some = (): Tile => allCells(re.length / 7).map((i) => 7 * i);
    this.#bright ??= quantile(some(), 29 / 30, (at) =>
      inside[at] ? 0 : Math.hypot(re[at], im?.[at] ?? 0),
    );
    return this.#bright ?? 0;
  }

  /** The makers of tiles of at most `side` cells a side, from the centre outwards. */
  tiles(side: number, wanted?: (column: number, row: number) => boolean): (() => Tile)[] {
    const { columns, rows } = this;
    const corners: [number, number][] = [];
    for (let row = 0; row < rows; row += side) {
      for (let column = 0; column < columns; column += side) corners.push([column, row]);
    }
    const offset = ([column, row]: number[]): number =>
      Math.hypot(2 * column + side - columns, 2 * row + side - rows);
    return corners
      .sort((a, b) => offset(a) - offset(b))
      .map(([left, top]) => () => {
        const cells = [];
        for (let row = top; row < Math.min(top + side, rows); row++) {
          for (let column = left; column < Math.min(left + side, columns); column++) {
            if (!wanted || wanted(column, row)) cells.push(row * columns + column);
          }
        }
        return Int32Array.from(cells);
      });
  }

  pointsOf(tile: Tile): { x: Float64Array; y: Float64Array } {
    return centresOf({ view: this.subject.view, cell: this.cell }, this.columns, tile);
  }

  /** The cells next to one, across sides and corners. */
  around(at: number): number[] {
    const { columns } = this;
    const across = [at % columns > 0 ? -1 : 0, at % columns < columns - 1 ? 1 : 0];
    const found = [];
    for (let middle = at - columns; middle <= at + columns; middle += columns) {
      if (middle < 0 || middle >= this.re.length) continue;
      for (let cell = middle + across[0]; cell <= middle + across[1]; cell++) found.push(cell);
    }
    return found;
  }

  async fill(tile: Tile, options: CallOptions): Promise<void> {
    if (this.im) await this.#fillWave(tile, this.im, options);
    else await this.#fillMean(tile, options);
    this.filled += tile.length;
  }

  async #fillWave(tile: Tile, imaginary: Float32Array, options: CallOptions): Promise<void> {
    const { solution } = this.subject.run;
    const points = this.pointsOf(tile);
    const [{ re, im }, incident] = await Promise.all([
      nearField(solution, points, { ...options, precision: "picture" }),
      this.subject.field === "scattered" ? incidentField(solution, points, options) : undefined,
    ]);
    for (let i = 0; i < tile.length; i++) {
      const at = tile[i];
      this.inside[at] = Number(re[i] === 0 && im[i] === 0);
      this.re[at] = incident ? re[i] - incident.re[i] : re[i];
      imaginary[at] = incident ? im[i] - incident.im[i] : im[i];
    }
  }

  async #fillMean(tile: Tile, options: CallOptions): Promise<void> {
    const { run, view, field } = this.subject;
    const { inside, re } = this;
    const width = this.mean / view.scale;
    const means = await meanField(run.solution, this.pointsOf(tile), { ...options, width });
    tile.forEach((at, i) => {
      inside[at] = Number(means.total[i] === 0 && means.scattered[i] === 0);
      re[at] = means[field][i];
    });
    // The mean jumps to 0 at the boundary, which smoothing would spread into a dark rim.
    for (const at of tile.filter((cell) => inside[cell])) {
      const outside = this.around(at).filter((cell) => !inside[cell] && !Number.isNaN(re[cell]));
      re[at] = outside.reduce((sum, cell) => sum + re[cell] / outside.length, 0);
    }
  }
}
