import * as v from "valibot";
import { run } from "./pool/shared.ts";
import type { BoundaryOptions, CallOptions, Numbers, Trace } from "./types/problem.ts";
import type {
  BoundedReadings,
  ComplexArray,
  EstimatedCrossSections,
  FarField,
  MeanField,
  Points,
} from "./types/results.ts";
import type { Solution } from "./types/solution.ts";
import {
  checkNumbers,
  checkOptions,
  checkPoints,
  obstacleOption,
  traceOption,
} from "./validation/arguments.ts";
import { oneOf, positive } from "./validation/schema.ts";
import { checkSolution } from "./validation/solution-schema.ts";

function boundaryValues(
  trace: Trace,
  solution: Solution,
  t: Numbers,
  options: unknown,
): Promise<ComplexArray> {
  const input = { solution: checkSolution(solution), t: checkNumbers(t, "t"), trace };
  const { obstacle, ...call } = checkOptions(options, { obstacle: obstacleOption });
  return run("boundaryValues", { ...input, obstacle }, call);
}

/**
 * η, the normal derivative of the total field on the outer side, at curve parameters t. On a screen
 * it is the jump: the value on the right of the direction of travel, less that on the left.
 */
export async function surfaceCurrent(
  solution: Solution,
  t: Numbers,
  options?: BoundaryOptions,
): Promise<ComplexArray> {
  return boundaryValues("current", solution, t, options);
}

/** The total field u on the boundary at curve parameters t, or on a screen its jump. */
export async function surfaceField(
  solution: Solution,
  t: Numbers,
  options?: BoundaryOptions,
): Promise<ComplexArray> {
  return boundaryValues("field", solution, t, options);
}

/** The current, or the field, with the first source's phase taken out: η e^{−ikα·γ}. */
export async function slowAmplitude(
  solution: Solution,
  t: Numbers,
  options?: BoundaryOptions & { trace?: Trace },
): Promise<ComplexArray> {
  const input = { solution: checkSolution(solution), t: checkNumbers(t, "t") };
  const own = { obstacle: obstacleOption, trace: traceOption };
  const { obstacle, trace, ...call } = checkOptions(options, own);
  return run("slowAmplitude", { ...input, obstacle, trace }, call);
}

/** u∞ at angles anticlockwise from +x, where the obstacles add u∞ e^{ikr}/√r far away. */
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

/** Scattering, absorption and extinction, for a problem whose only source is a plane wave. */
export async function crossSections(
  solution: Solution,
  options?: CallOptions,
): Promise<EstimatedCrossSections> {
  return run("crossSections", { solution: checkSolution(solution) }, checkOptions(options, {}));
}

/**
 * The total field, which is 0 inside opaque obstacles and under the ground. `picture` is good to
 * 1e-3 and faster than `full`.
 */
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

/** The total field at the points, with its level, phase and insertion loss, and their error. */
export async function receiverReadings(
  solution: Solution,
  points: Points,
  options?: CallOptions,
): Promise<ComplexArray & BoundedReadings> {
  const call = checkOptions(options, {});
  const input = { solution: checkSolution(solution), ...checkPoints(points) };
  const found = await run("receiverReadings", input, call);
  return { ...found.nearField, ...found.receivers };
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
