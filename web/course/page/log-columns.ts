import type { SolvedDetail } from "../../lab/index.ts";

interface Column {
  heading: string;
  text(run: SolvedDetail): string;
}

export const grouped = (value: number): string =>
  value.toLocaleString("en").replaceAll(",", "\u202f");
const twoDigits = (value: number): string => grouped(Number(value.toPrecision(2)));
const exponential = (value: number): string => value.toExponential(0).replace("-", "−");

/** What a lesson's table of runs can show. */
export const logColumns: Record<string, Column | undefined> = {
  method: { heading: "method", text: ({ solution }) => solution.method },
  k: { heading: "<i>k</i>", text: ({ solution }) => grouped(solution.problem.k) },
  degree: { heading: "degree", text: ({ solution }) => String(solution.problem.degree ?? "–") },
  unknowns: { heading: "unknowns", text: ({ solution }) => grouped(solution.dofs) },
  time: { heading: "time (ms)", text: ({ milliseconds }) => twoDigits(milliseconds) },
  estimate: {
    heading: "estimate",
    text: ({ solution }) => exponential(solution.errorEstimate.global),
  },
  global: { heading: "global error", text: ({ errors }) => exponential(errors.global) },
  shadow: { heading: "shadow error", text: ({ errors }) => exponential(errors.shadow) },
};
