import * as v from "valibot";
import { run } from "./pool/shared.ts";
import type { CallOptions, Numbers } from "./types/problem.ts";
import type { ComplexArray, FarField, MeanField, Points } from "./types/results.ts";
import type { Solution } from "./types/solution.ts";
import { checkNumbers, checkOptions, checkPoints } from "./validation/arguments.ts";
import { oneOf, positive } from "./validation/schema.ts";
import { checkSolution } from "./validation/solution-schema.ts";

/** η, the normal derivative of the total field, at curve parameters t. */
export async function surfaceCurrent(
  solution: Solution,
  t: Numbers,
  options?: CallOptions,
): Promise<ComplexArray> {
  const input = { solution: checkSolution(solution), t: checkNumbers(t, "t") };
  return run("surfaceCurrent", input, checkOptions(options, {}));
}

/** η e^{−ikα·γ}: the current with the incident wave's phase taken out. */
export async function slowAmplitude(
  solution: Solution,
  t: Numbers,
  options?: CallOptions,
): Promise<ComplexArray> {
  const input = { solution: checkSolution(solution), t: checkNumbers(t, "t") };
  return run("slowAmplitude", input, checkOptions(options, {}));
}

/** u∞ at angles anticlockwise from +x, where the scattered field is u∞ e^{ikr}/√r far away. */
export async function farField(
  solution: Solution,
  anglesDeg: Numbers,
  options?: CallOptions,
): Promise<FarField> {
  const input = {
    solution: checkSolution(solution),
    anglesDeg: checkNumbers(anglesDeg, "anglesDeg"),
  };
  return run("farField", input, checkOptions(options, {}));
}

/** ∫|u∞|² dθ, a length. At high k it tends to twice the width of the shadow. */
export async function totalCrossSection(
  solution: Solution,
  options?: CallOptions,
): Promise<number> {
  return run("totalCrossSection", { solution: checkSolution(solution) }, checkOptions(options, {}));
}

/** The total field, 0 inside the obstacle. `picture` is good to 1e-3 and faster than `full`. */
export async function nearField(
  solution: Solution,
  points: Points,
  options?: CallOptions & { precision?: "full" | "picture" },
): Promise<ComplexArray> {
  const { precision, ...call } = checkOptions(options, {
    precision: v.optional(oneOf(["full", "picture"]), "full"),
  });
  const input = { solution: checkSolution(solution), ...checkPoints(points), precision };
  return run("nearField", input, call);
}

/** The field with fringes finer than `width` averaged out, for pixels that cannot resolve them. */
export async function meanField(
  solution: Solution,
  points: Points,
  options: CallOptions & { width: number },
): Promise<MeanField> {
  const { width, ...call } = checkOptions(options, { width: positive("a positive length") });
  const input = { solution: checkSolution(solution), ...checkPoints(points), width };
  return run("meanField", input, call);
}
