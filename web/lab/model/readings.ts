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

export interface Readings {
  run: Run;
  list: Reading[];
}

export const columnsOf = (points: readonly Point[]): { x: number[]; y: number[] } => ({
  x: points.map(([x]) => x),
  y: points.map(([, y]) => y),
});

/** Past this loss, in decibels, what is left of the wave is within ten times the solve's error. */
export const deepestLoss = (error: number): number =>
  -20 * Math.log10(Math.min(0.1, 10 * Math.max(error, 1e-14)));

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
  }));
  return { run, list };
}

const decibelText = (value: number): string =>
  withMinus(`${(Math.round(10 * value) / 10 + 0).toFixed(1)} dB`);

/** A reading in words, which claim no more than the solve's error allows. */
export function readingTexts({ level, phaseDeg, insertionLoss }: Reading, { solution }: Run) {
  if (!Number.isFinite(level)) return { level: "no field", phase: "–", loss: "–" };
  const deepest = deepestLoss(solution.errorEstimate.global);
  if (insertionLoss > deepest) {
    const floor = level + insertionLoss - deepest;
    return {
      level: `under ${decibelText(floor)}`,
      phase: "–",
      loss: `over ${decibelText(deepest)}`,
    };
  }
  return {
    level: decibelText(level),
    phase: withMinus(`${Math.round(phaseDeg) + 0}°`),
    loss: Number.isFinite(insertionLoss) ? decibelText(insertionLoss) : "–",
  };
}
