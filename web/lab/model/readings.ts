import { type CallOptions, receiverReadings } from "../../../wasm/src/index.ts";
import { withMinus } from "../format.ts";
import type { Point } from "../numbers.ts";
import type { Run } from "./run.ts";

/** The total field u at a receiver. */
export interface Reading {
  x: number;
  y: number;
  re: number;
  im: number;
  /** 20 log₁₀|u|. */
  level: number;
  phaseDeg: number;
  /** The level without the obstacles, less the level with them. */
  insertionLoss: number;
}

export interface BoundedReading extends Reading {
  /** Bounds the error of the level and the loss. Infinity where the level is under its floor. */
  errorDb: number;
  /** The level of the field's error. */
  floorDb: number;
}

export interface Readings {
  run: Run;
  list: BoundedReading[];
}

export const columnsOf = (points: readonly Point[]): { x: number[]; y: number[] } => ({
  x: points.map(([x]) => x),
  y: points.map(([, y]) => y),
});

export async function readingsOf(
  run: Run,
  receivers: readonly Point[],
  options: CallOptions,
): Promise<Readings> {
  const found = await receiverReadings(run.solution, columnsOf(receivers), options);
  const list = receivers.map(([x, y], i) => ({
    x,
    y,
    re: found.re[i],
    im: found.im[i],
    level: found.levelDb[i],
    phaseDeg: found.phaseDeg[i],
    insertionLoss: found.insertionLossDb[i],
    errorDb: found.errorDb[i],
    floorDb: found.floorDb[i],
  }));
  return { run, list };
}

/** A field under its floor is at most twice its error. */
const twiceDb = 20 * Math.log10(2);
/** An error below this does not show in a level's one decimal. */
const visibleDb = 0.05;

const tenths = (value: number): string => withMinus((Math.round(10 * value) / 10 + 0).toFixed(1));

/** A reading in words, which claim no more than its error allows. */
export function readingTexts({ level, phaseDeg, insertionLoss, errorDb, floorDb }: BoundedReading) {
  if (!Number.isFinite(level)) return { level: "no field", phase: "–", loss: "–" };
  if (level <= floorDb) {
    const most = floorDb + twiceDb;
    const leastLoss = Math.floor(level + insertionLoss - most);
    return {
      level: withMinus(`under ${Math.ceil(most) + 0} dB`),
      phase: "–",
      loss: leastLoss > 0 ? `over ${leastLoss} dB` : "–",
    };
  }
  // Above the floor, only the wave without the obstacles can be lost in rounding.
  const isBounded = Number.isFinite(errorDb);
  const unit = isBounded && errorDb > visibleDb ? ` ± ${tenths(errorDb + visibleDb)} dB` : " dB";
  return {
    level: tenths(level) + unit,
    phase: withMinus(`${Math.round(phaseDeg) + 0}°`),
    loss: isBounded && Number.isFinite(insertionLoss) ? tenths(insertionLoss) + unit : "–",
  };
}
