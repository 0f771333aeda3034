import {
  boundary,
  type CallOptions,
  type ComplexArray,
  physicalOptics,
  slowAmplitude,
  surfaceCurrent,
  surfaceField,
  type Trace,
  wavenumberOf,
} from "../../../wasm/src/index.ts";
import type { Lab } from "../model/lab.ts";
import { caption, type Run } from "../model/run.ts";
import { radians } from "../numbers.ts";
import type { Ink } from "../plot/chart.ts";
import { chosenObstacle } from "./along-boundary.ts";

/** A current to draw, and the name that heads its columns. */
export interface Source {
  column: string;
  label: string;
  ink: Ink;
  style: "line" | "dashed";
  /** What the drawn values are divided by: k for the current, and 1 for the field. */
  unit: number;
  evaluate(t: Float64Array, options: CallOptions): Promise<ComplexArray>;
}

/** Unless the settings say, the boundary value that the wall's material leaves unknown. */
export function traceOf(lab: Lab): Trace {
  const { trace } = lab.settings;
  const { material } = (lab.run ?? lab).scene.obstacles[chosenObstacle(lab)] ?? {};
  return trace !== "auto" ? trace : (material ?? "soft") === "soft" ? "current" : "field";
}

/** The solution first, then whatever it is compared with. */
export function sourcesOf(lab: Lab, run: Run): Source[] {
  const { current: part, compare } = lab.settings;
  const [obstacle, trace] = [chosenObstacle(lab), traceOf(lab)];
  const plain = trace === "current" ? surfaceCurrent : surfaceField;
  const solved = (solution: Run["solution"]) => ({
    unit: trace === "current" ? wavenumberOf(solution.problem) : 1,
    evaluate: (t: Float64Array, options: CallOptions) =>
      part === "slow"
        ? slowAmplitude(solution, t, { ...options, obstacle, trace })
        : plain(solution, t, { ...options, obstacle }),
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
      const values = await physicalOptics(run.solution, t, { ...options, obstacle, trace });
      if (part !== "slow") return values;
      const [first] = run.scene.sources;
      const { x, y } = await boundary(run.solution, t, { ...options, obstacle });
      const angle = first.type === "plane" ? radians(first.incidenceDeg) : 0;
      const phase = x.map((_, i) =>
        first.type === "plane"
          ? run.geometry.k * (x[i] * Math.cos(angle) + y[i] * Math.sin(angle))
          : run.geometry.k * Math.hypot(x[i] - first.at[0], y[i] - first.at[1]),
      );
      const { re, im } = values;
      return {
        re: phase.map((at, i) => re[i] * Math.cos(at) + im[i] * Math.sin(at)),
        im: phase.map((at, i) => im[i] * Math.cos(at) - re[i] * Math.sin(at)),
      };
    };
    const names = { column: "physical_optics_", label: "physical optics" };
    sources.push({ ...solved(run.solution), ...names, evaluate, ink: "second", style: "dashed" });
  }
  if (pinned && obstacle < pinned.run.scene.obstacles.length) {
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
