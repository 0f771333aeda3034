// A well-formed problem in one form, whichever of its keys it was given with.
import type { Obstacle, ProblemKeys, Shape, Source } from "./types/problem.ts";

/** `k`, or 2π · frequency / speed. */
export function wavenumberOf({ k, frequency = Number.NaN, speed = 1 }: ProblemKeys): number {
  return k ?? (2 * Math.PI * frequency) / speed;
}

/** `obstacles`, or `shape` as the only one, with every default filled in. */
export function obstaclesOf({ shape, obstacles, material }: ProblemKeys): Required<Obstacle>[] {
  return (obstacles ?? [{ shape: shape as Shape }]).map((obstacle) => ({
    shape: obstacle.shape,
    material: obstacle.material ?? material ?? "soft",
    at: obstacle.at ?? [0, 0],
    rotateDeg: obstacle.rotateDeg ?? 0,
    scale: obstacle.scale ?? 1,
  }));
}

/** `sources`, or the plane wave of `incidenceDeg` as the only one, with every default filled in. */
export function sourcesOf({ sources, incidenceDeg }: ProblemKeys): Required<Source>[] {
  return (sources ?? [{ type: "plane", incidenceDeg }]).map((source) => {
    const { amplitude = 1 } = source;
    if (source.type === "plane")
      return { ...source, incidenceDeg: source.incidenceDeg ?? 0, amplitude };
    if (source.type === "dipole")
      return { ...source, directionDeg: source.directionDeg ?? 0, amplitude };
    return { ...source, amplitude };
  });
}
