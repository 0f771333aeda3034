import { fitNotes, fitsOf } from "../fits.ts";
import type { EngineProblem } from "../pool/operations.ts";
import type { CallOptions, ProblemKeys } from "../types/problem.ts";
import { type Fits, packGeometry } from "./geometry.ts";

/** A checked problem, with its fits and the form in which the engine takes it. */
export interface Posed {
  given: ProblemKeys;
  fits: Fits;
  problem: EngineProblem;
}

export function poseFitted(given: ProblemKeys, fits: Fits): Posed {
  const { shape: _shape, obstacles: _obstacles, material: _material, ...settings } = given;
  const geometry = packGeometry(given, fits);
  return { given, fits, problem: { ...settings, geometry, fitNotes: fitNotes(given, fits) } };
}

export async function pose(given: ProblemKeys, options: CallOptions): Promise<Posed> {
  return poseFitted(given, await fitsOf(given, options));
}

/** The same obstacles under other settings, without fitting or packing them again. */
export function withSettings(
  { given, fits, problem }: Posed,
  settings: Omit<EngineProblem, "geometry" | "fitNotes">,
): Posed {
  return { given: { ...given, ...settings }, fits, problem: { ...problem, ...settings } };
}
