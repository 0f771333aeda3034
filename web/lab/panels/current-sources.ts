import {
  type CallOptions,
  type ComplexArray,
  physicalOptics,
  slowAmplitude,
  surfaceCurrent,
} from "../../../wasm/src/index.ts";
import type { Lab } from "../model/lab.ts";
import { caption, type Run } from "../model/run.ts";
import type { Ink } from "../plot/chart.ts";
import { modulusOf } from "../plot/sampling.ts";

/** A current to draw, and the name that heads its columns. */
export interface Source {
  column: string;
  label: string;
  ink: Ink;
  style: "line" | "dashed";
  k: number;
  evaluate(t: Float64Array, options: CallOptions): Promise<ComplexArray>;
}

/** The solution first, then whatever it is compared with. */
export function sourcesOf(lab: Lab, run: Run): Source[] {
  const { current: part, compare } = lab.settings;
  const solved = (solution: Run["solution"]) => ({
    k: solution.problem.k,
    evaluate: (t: Float64Array, options: CallOptions) =>
      (part === "slow" ? slowAmplitude : surfaceCurrent)(solution, t, options),
  });
  const sources: Source[] = [
    { ...solved(run.solution), column: "", label: "solution", ink: "first", style: "line" },
  ];
  const { measurement, pinned } = lab;
  if (measurement && compare.includes("reference")) {
    const label = `reference (${measurement.errors.reference})`;
    sources.push({
      ...solved(measurement.reference),
      column: "reference_",
      label,
      ink: "third",
      style: "dashed",
    });
  }
  if (compare.includes("physical-optics")) {
    const evaluate = async (t: Float64Array, options: CallOptions): Promise<ComplexArray> => {
      const values = await physicalOptics(run.solution, t, options);
      // The slow amplitude of physical optics, 2ik α·ν in the light, is −i times its modulus.
      if (part !== "slow") return values;
      return { re: values.re.map(() => 0), im: modulusOf(values).map((size) => -size) };
    };
    const names = { column: "physical_optics_", label: "physical optics" };
    sources.push({ ...names, k: run.solution.problem.k, evaluate, ink: "second", style: "dashed" });
  }
  if (pinned) {
    const label = `pinned: ${caption(pinned.run)}`;
    sources.push({
      ...solved(pinned.run.solution),
      column: "pinned_",
      label,
      ink: "neutral",
      style: "line",
    });
  }
  return sources;
}
