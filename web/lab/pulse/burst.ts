import type { Problem } from "../../../wasm/src/index.ts";
import { frameOf } from "../field/viewport.ts";
import { rounded } from "../format.ts";
import type { Lab } from "../model/lab.ts";
import type { Run } from "../model/run.ts";
import { roundBelow, twoPi } from "../numbers.ts";
import { diagonalOf } from "../scene/outline.ts";
import { posedIn } from "../settings/problem.ts";

/** A film of a wider view has too many points and too many frequencies to be quick. */
const mostWavelengthsInView = 30;

/** A scene that rings for longer than this many solves can follow gets a warning, not a long wait. */
export const maxSolves = 600;

/** The pulse that the film and the traces share. */
export interface Burst {
  /** The lab's problem at the pulse's centre frequency. */
  problem: Problem;
  /** That frequency, as k or in hertz. */
  centre: number;
  cycles: number;
  wavelength: number;
  period: number;
  /** Identifies it. */
  key: string;
}

/** Times are shown in milliseconds where the problem is in hertz. */
export const perUnitTime = ({ settings }: Lab): number =>
  settings.frequency === undefined ? 1 : 1000;

export function burstOf(lab: Lab, run: Run): Burst {
  const { settings } = lab;
  const { frequency, k, speed, pulseAt, cycles } = settings;
  const { bounds, lone } = frameOf(run, lab.receivers, run.geometry.k);
  const perK = frequency === undefined ? 1 : speed / twoPi;
  const highest =
    (perK * twoPi * mostWavelengthsInView) / (diagonalOf(bounds) * (lone ? 2.4 : 1.2));
  const own = frequency ?? k;
  const centre = pulseAt ?? (own <= highest ? own : rounded(roundBelow(highest), 3));
  const problem = posedIn({ ...settings, [frequency === undefined ? "k" : "frequency"]: centre });
  const wavelength = (twoPi * perK) / centre;
  const period = frequency === undefined ? wavelength : 1 / centre;
  return { problem, centre, cycles, wavelength, period, key: JSON.stringify([problem, cycles]) };
}
