import { type CallOptions, meanField, nearField } from "../../../wasm/src/index.ts";
import type { Run } from "../model/run.ts";
import { radians } from "../numbers.ts";
import type { Settings } from "../settings/keys.ts";
import { toPlane, type Viewport } from "./viewport.ts";

/** What a picture is of. */
export interface Subject {
  run: Run;
  view: Viewport;
  field: Settings["field"];
}

/** A block of a layer's cells. */
export interface Tile {
  column: number;
  row: number;
  columns: number;
  rows: number;
}

/** The field at the centres of square cells that cover a viewport, filled in tile by tile. */
export class Layer {
  static #count = 0;
  readonly id = Layer.#count++;
  readonly subject: Subject;
  /** The side of a cell, in pixels. */
  readonly cell: number;
  /** Whether it holds the root-mean-square modulus, in `re`, in place of the complex field. */
  readonly mean: boolean;
  readonly columns: number;
  readonly rows: number;
  /** Row by row from the top; NaN where not yet computed. */
  readonly re: Float32Array;
  readonly im: Float32Array;
  /** 1 for cells inside the obstacle, whose values only continue the picture under its edge. */
  readonly inside: Uint8Array;
  /** How many cells have been computed. */
  filled = 0;

  constructor(subject: Subject, cell: number, mean: boolean) {
    this.subject = subject;
    this.cell = cell;
    this.mean = mean;
    this.columns = Math.ceil(subject.view.width / cell);
    this.rows = Math.ceil(subject.view.height / cell);
    this.re = new Float32Array(this.columns * this.rows).fill(Number.NaN);
    this.im = new Float32Array(this.re.length);
    this.inside = new Uint8Array(this.re.length);
  }

  get complete(): boolean {
    return this.filled === this.re.length;
  }

  /** Tiles of at most `side` cells a side, from the centre outwards. */
  tiles(side: number): Tile[] {
    const tiles: Tile[] = [];
    for (let row = 0; row < this.rows; row += side) {
      for (let column = 0; column < this.columns; column += side) {
        const [columns, rows] = [
          Math.min(side, this.columns - column),
          Math.min(side, this.rows - row),
        ];
        tiles.push({ column, row, columns, rows });
      }
    }
    const distance = ({ column, row, columns, rows }: Tile): number =>
      Math.hypot(2 * column + columns - this.columns, 2 * row + rows - this.rows);
    return tiles.sort((a, b) => distance(a) - distance(b));
  }

  pointsOf({ column, row, columns, rows }: Tile): { x: Float64Array; y: Float64Array } {
    const { view } = this.subject;
    const [left, top] = toPlane(view, [(column + 0.5) * this.cell, (row + 0.5) * this.cell]);
    const step = this.cell / view.scale;
    const [x, y] = [new Float64Array(columns * rows), new Float64Array(columns * rows)];
    for (let i = 0; i < x.length; i++) {
      x[i] = left + (i % columns) * step;
      y[i] = top - Math.floor(i / columns) * step;
    }
    return { x, y };
  }

  async fill(tile: Tile, options: CallOptions): Promise<void> {
    const points = this.pointsOf(tile);
    const place = (i: number): number =>
      (tile.row + Math.floor(i / tile.columns)) * this.columns + tile.column + (i % tile.columns);
    if (this.mean) await this.#fillMean(points, place, options);
    else await this.#fillWave(points, place, options);
    this.filled += points.x.length;
    if (this.mean) this.#continueInside(tile);
  }

  async #fillWave(
    points: Points,
    place: (i: number) => number,
    options: CallOptions,
  ): Promise<void> {
    const { solution } = this.subject.run;
    const { re, im } = await nearField(solution, points, { ...options, precision: "picture" });
    const { k, incidenceDeg } = solution.problem;
    const [kx, ky] = [k * Math.cos(radians(incidenceDeg)), k * Math.sin(radians(incidenceDeg))];
    const scattered = this.subject.field === "scattered";
    for (let i = 0; i < re.length; i++) {
      const at = place(i);
      const phase = kx * points.x[i] + ky * points.y[i];
      this.inside[at] = Number(re[i] === 0 && im[i] === 0);
      this.re[at] = scattered ? re[i] - Math.cos(phase) : re[i];
      this.im[at] = scattered ? im[i] - Math.sin(phase) : im[i];
    }
  }

  async #fillMean(
    points: Points,
    place: (i: number) => number,
    options: CallOptions,
  ): Promise<void> {
    const { run, view, field } = this.subject;
    const width = this.cell / view.scale;
    const means = await meanField(run.solution, points, { ...options, width });
    for (let i = 0; i < means.total.length; i++) {
      this.inside[place(i)] = Number(means.total[i] === 0 && means.scattered[i] === 0);
      this.re[place(i)] = means[field][i];
    }
  }

  /** The mean jumps to 0 at the boundary, which smoothing would spread into a dark rim. */
  #continueInside(tile: Tile): void {
    const { columns, rows, inside, re } = this;
    const around = (centre: number, reach: number, count: number): number[] =>
      Array.from({ length: reach + 2 }, (_, i) => centre - 1 + i).filter(
        (i) => i >= 0 && i < count,
      );
    for (const row of around(tile.row, tile.rows, rows)) {
      for (const column of around(tile.column, tile.columns, columns)) {
        if (!inside[row * columns + column]) continue;
        const outside = around(row, 1, rows)
          .flatMap((r) => around(column, 1, columns).map((c) => r * columns + c))
          .filter((at) => !inside[at] && !Number.isNaN(re[at]));
        re[row * columns + column] = outside.reduce((sum, at) => sum + re[at] / outside.length, 0);
      }
    }
  }
}

type Points = ReturnType<Layer["pointsOf"]>;
