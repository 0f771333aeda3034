import {
  type Ground,
  type Obstacle,
  obstaclesOf,
  type ProblemKeys,
  type Source,
  sourcesOf,
} from "../../../wasm/src/index.ts";
import type { Point } from "../numbers.ts";
import { defaultsOf, type Patch, shapeKeys } from "../settings/keys.ts";
import { materialPatch } from "../settings/material.ts";
import { shapePatch, sourcesPatch } from "../settings/problem.ts";

export type Body = Required<Obstacle>;
export type Emitter = Required<Source>;

/** A problem's parts in one form, with every default filled in. */
export interface Scene {
  obstacles: readonly Body[];
  sources: readonly Emitter[];
  ground?: Required<Ground>;
}

export function sceneOf(problem: ProblemKeys): Scene {
  const { ground } = problem;
  return {
    obstacles: obstaclesOf(problem),
    sources: sourcesOf(problem),
    ground: ground && { material: ground.material, y: ground.y ?? 0 },
  };
}

export const placeOf = ({ at }: { at: ArrayLike<number> }): Point => [at[0], at[1]];

export const pointSources = ({ sources }: Scene): Point[] =>
  sources.flatMap((source) => (source.type !== "plane" ? [placeOf(source)] : []));

export const isOpaque = ({ material }: Body): boolean =>
  typeof material === "string" || "impedance" in material;

export const isUnmoved = ({ at, rotateDeg, scale }: Body): boolean =>
  at[0] === 0 && at[1] === 0 && rotateDeg === 0 && scale === 1;

/** The shortest settings that say this, which for one unmoved obstacle are the plain keys. */
export function obstaclesPatch(bodies: readonly Body[]): Patch {
  const materials = new Set(bodies.map(({ material }) => JSON.stringify(material)));
  const shared = materials.size === 1 ? bodies[0].material : "soft";
  const common = materialPatch(shared === "soft" ? undefined : shared);
  if (bodies.length === 1 && isUnmoved(bodies[0])) {
    return { ...shapePatch(bodies[0].shape), ...common };
  }
  const obstacles = bodies.map(({ shape, material, at, rotateDeg, scale }) => ({
    shape,
    ...(materials.size > 1 && material !== "soft" && { material }),
    ...((at[0] !== 0 || at[1] !== 0) && { at }),
    ...(rotateDeg !== 0 && { rotateDeg }),
    ...(scale !== 1 && { scale }),
  }));
  return { ...defaultsOf(shapeKeys), ...common, obstacles };
}

export function emittersPatch(emitters: readonly Emitter[]): Patch {
  const sources = emitters.map(
    ({ amplitude, ...source }): Source => (amplitude === 1 ? source : { ...source, amplitude }),
  );
  const [first] = emitters;
  return emitters.length === 1 && first.type === "plane" && first.amplitude === 1
    ? { ...sourcesPatch(undefined), incidenceDeg: first.incidenceDeg }
    : { ...sourcesPatch(sources), incidenceDeg: 0 };
}

export const receiversPatch = (receivers: readonly Point[]): Patch => ({
  receivers: receivers.length > 0 ? receivers.flat() : undefined,
});
