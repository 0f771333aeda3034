/** Marks a goal from the state of a figure. */
import {
  type ComplexArray,
  farField,
  measureError,
  nearField,
  receiverReadings,
  type Solution,
  surfaceCurrent,
  wavenumberOf,
} from "../../../wasm/src/index.ts";
import { type Goal, isReading, type ReadingName } from "./goals.ts";

type Reading = (solution: Solution, at: number[]) => number | Promise<number>;

const modulus = ({ re, im }: ComplexArray): number => Math.hypot(re[0], im[0]);
const width: Reading = async (solution, at) => (await farField(solution, at)).scatteringWidth[0];

const readings: Record<ReadingName, Reading> = {
  unknowns: ({ dofs }) => dofs,
  global: async (solution) => (await measureError(solution)).global,
  shadow: async (solution) => (await measureError(solution)).shadow,
  current: async (solution, t) =>
    modulus(await surfaceCurrent(solution, t)) / wavenumberOf(solution.problem),
  field: async (solution, [x, y]) => modulus(await nearField(solution, { x: [x], y: [y] })),
  // Noise must meet no goal, so the loss stops at that of a wave as faint as its error.
  loss: async (solution, [x, y]) => {
    const { levelDb, floorDb, insertionLossDb } = await receiverReadings(solution, {
      x: [x],
      y: [y],
    });
    const buried = floorDb[0] - levelDb[0];
    return insertionLossDb[0] - (Number.isFinite(buried) ? Math.max(0, buried) : 0);
  },
  width,
  echo: (solution) => width(solution, [(solution.problem.incidenceDeg ?? 0) + 180]),
};

export interface FigureState {
  solution: Solution;
  get(key: string): string;
}

export async function markGoal(
  { name, at, least, most }: Goal,
  state: FigureState,
): Promise<{ met: boolean; value: number }> {
  const value = isReading(name)
    ? await readings[name](state.solution, at)
    : Number(state.get(name));
  return { met: value >= least && value <= most, value };
}
