/** Changes to a scene, each as the patch of the settings that makes it. */
import type { Ground, Material, Shape } from "../../../wasm/src/index.ts";
import type { Thing } from "../field/stage-tool.ts";
import { rounded, roundedTo } from "../format.ts";
import type { Lab } from "../model/lab.ts";
import { type Point, roundBelow, signedDegrees } from "../numbers.ts";
import { centreOf, diagonalOf, placing, unplacing } from "../scene/outline.ts";
import { pointsOf } from "../scene/outlines.ts";
import {
  type Body,
  type Emitter,
  emittersPatch,
  obstaclesPatch,
  placeOf,
  receiversPatch,
} from "../scene/scene.ts";
import { defaultsOf, type Patch } from "../settings/keys.ts";

/** Takes off the rounding of sums, so that 0.1 + 0.2 reads 0.3. */
export const tidy = ([x, y]: Point): Point =>
  [x, y].map((value) => roundedTo(value, 1e-12 * (Math.hypot(x, y) || 1)) + 0) as unknown as Point;

export const withBody = (lab: Lab, index: number, body: Body): Patch =>
  obstaclesPatch(lab.scene.obstacles.with(index, body));

export const shifted = (body: Body, [right, up]: Point): Body => ({
  ...body,
  at: tidy([body.at[0] + right, body.at[1] + up]),
});

/** Turns and scales about the middle of the shape. */
export function transformed(lab: Lab, body: Body, turnDeg: number, factor: number): Body {
  const bounds = lab.outlines.of({ ...body, at: [0, 0], rotateDeg: 0, scale: 1 })?.bounds;
  const middle: Point = bounds ? centreOf(bounds) : [0, 0];
  const rotateDeg = rounded(signedDegrees(body.rotateDeg + turnDeg), 10) + 0;
  const next = {
    ...body,
    rotateDeg,
    scale: factor === 1 ? body.scale : rounded(body.scale * factor, 3),
  };
  const [before, after] = [placing(body)(middle), placing(next)(middle)];
  const resolution = 1e-4 * next.scale * (bounds ? diagonalOf(bounds) : 1);
  const at = [0, 1].map((i) => roundedTo(body.at[i] + before[i] - after[i], resolution) + 0);
  return { ...next, at };
}

/** The points that define a shape, where they lie in the scene. */
export const cornersIn = (body: Body): Point[] => pointsOf(body.shape).map(placing(body)).map(tidy);

export function withCorners(body: Body, corners: readonly Point[]): Body {
  return {
    ...body,
    shape: { ...body.shape, points: corners.map(unplacing(body)).map(tidy) } as Shape,
  };
}

export const fewestCorners = (type: Shape["type"]): number => (type === "polyline" ? 2 : 3);

/** A new obstacle takes the material of the last, if it can have that. */
export function newBody({ scene }: Lab, shape: Shape, at: Point): Body {
  const last: Material = scene.obstacles.at(-1)?.material ?? "hard";
  const material = shape.type === "polyline" && typeof last === "object" ? "hard" : last;
  return { shape, material, at, rotateDeg: 0, scale: 1 };
}

export type Addition = [patch: Patch, thing: Thing];

export function addBody({ scene: { obstacles } }: Lab, body: Body): Addition {
  return [obstaclesPatch([...obstacles, body]), { kind: "obstacle", index: obstacles.length }];
}

/** The first point source takes the place of a lone plane wave. */
export function addSource({ scene: { sources } }: Lab, source: Emitter): Addition {
  const lone = source.type !== "plane" && sources.length === 1 && sources[0].type === "plane";
  const kept = lone ? [] : sources;
  return [emittersPatch([...kept, source]), { kind: "source", index: kept.length }];
}

export function addReceiver({ receivers }: Lab, at: Point): Addition {
  return [receiversPatch([...receivers, at]), { kind: "receiver", index: receivers.length }];
}

export const planeWave = ({ scene }: Lab): Emitter => ({
  type: "plane",
  incidenceDeg: scene.ground ? -30 : 0,
  amplitude: 1,
});

/** The copy lies to the right of the original, clear of it. */
export function copyOf(lab: Lab, { kind, index }: Thing, step: number): Addition {
  const beside = ([x, y]: Point): Point => tidy([x + 4 * step, y]);
  if (kind === "receiver") return addReceiver(lab, beside(lab.receivers[index]));
  if (kind === "source") {
    const source = lab.scene.sources[index];
    return addSource(
      lab,
      source.type !== "plane"
        ? { ...source, at: beside(placeOf(source)) }
        : { ...source, incidenceDeg: signedDegrees(source.incidenceDeg - 30) },
    );
  }
  const body = lab.scene.obstacles[index];
  const { xMin = 0, xMax = 0 } = lab.outlines.of(body)?.bounds ?? {};
  return addBody(lab, shifted(body, [step * (3 + Math.ceil((xMax - xMin) / step)), 0]));
}

/** A scene always has a source, so a plane wave takes the place of the last. */
export function without(lab: Lab, { kind, index }: Thing): Patch {
  if (kind === "receiver") return receiversPatch(lab.receivers.toSpliced(index, 1));
  if (kind === "obstacle") return obstaclesPatch(lab.scene.obstacles.toSpliced(index, 1));
  const left = lab.scene.sources.toSpliced(index, 1);
  return emittersPatch(left.length > 0 ? left : [planeWave(lab)]);
}

/** A new ground lies at y = 0 unless something is lower, and plane waves then come from above. */
export function groundPatch(lab: Lab, material: Ground["material"] | "none"): Patch {
  const { scene, receivers, outlines } = lab;
  if (material === "none") return defaultsOf(["ground", "groundY"]);
  if (scene.ground) return { ground: material };
  const lowest = Math.min(
    ...scene.obstacles.map((body) => {
      const outline = outlines.of(body);
      // Only corners can stand on the ground; a curve would touch it.
      const gap = outline && !outline.straight ? diagonalOf(outline.bounds) / 20 : 0;
      return (outline?.bounds.yMin ?? 0) - gap;
    }),
    ...scene.sources.map((source) => (source.type !== "plane" ? source.at[1] : 0)),
    ...receivers.map(([, y]) => y),
  );
  const step = lowest < 0 ? roundBelow(-lowest / 2) : 1;
  const sources = scene.sources.map((source) =>
    source.type === "plane" && !(signedDegrees(source.incidenceDeg) < 0)
      ? { ...source, incidenceDeg: -30 }
      : source,
  );
  const groundY = lowest < 0 ? rounded(step * Math.floor(lowest / step + 1e-9), 12) : undefined;
  return { ...emittersPatch(sources), ground: material, groundY };
}

export const emptied = (): Patch => ({
  ...obstaclesPatch([]),
  ...defaultsOf(["sources", "source", "incidenceDeg", "ground", "groundY", "receivers"]),
});
