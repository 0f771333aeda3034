/** A scene in plain words. */
import type { ComplexValue, Material, ProblemKeys, Shape } from "../../../wasm/src/index.ts";
import { short, withMinus } from "../format.ts";
import { kindOf, type MaterialKind, partsOf } from "../settings/material.ts";
import type { Outline } from "./outline.ts";
import type { Body, Emitter, Scene } from "./scene.ts";

export const materialNames: Record<MaterialKind, string> = {
  soft: "Soft",
  hard: "Hard",
  impedance: "Absorbing",
  penetrable: "Penetrable",
};

export const materialMeanings: Record<MaterialKind, string> = {
  soft: "The wave is zero on the wall, as sound is at a bubble.",
  hard: "The wall does not yield, as concrete does not to sound.",
  impedance:
    "The wall soaks up part of the wave. An impedance of 1 takes all that arrives head on.",
  penetrable: "The wave passes through, slowed by the index, as light is by glass.",
};

const shapeNames: Record<Shape["type"], string> = {
  circle: "circle",
  ellipse: "ellipse",
  kite: "kite",
  fourier: "smooth shape",
  points: "shape",
  polygon: "polygon",
  polyline: "screen",
  path: "shape",
};

export const shapeName = ({ shape }: Body, outline?: Outline): string =>
  outline?.closed === false ? "screen" : shapeNames[shape.type];

export const placeText = (at: ArrayLike<number>): string =>
  withMinus(`(${short(at[0], 4)}, ${short(at[1], 4)})`);

function complexText(value: ComplexValue): string {
  const [re, im] = partsOf(value);
  return im ? `${short(re, 4)} ${im < 0 ? "−" : "+"} ${short(Math.abs(im))}i` : short(re, 4);
}

function materialDetail(material: Material): string {
  if (material === "soft") return ", on which the wave is zero";
  if (material === "hard") return ", which reflects all of it";
  return "impedance" in material
    ? ` of impedance ${complexText(material.impedance)}`
    : ` of index ${complexText(material.index)}`;
}

function obstaclesText(bodies: readonly Body[], outlines: (Outline | undefined)[]): string {
  const kinds = new Set(bodies.map(({ material }) => materialNames[kindOf(material)]));
  const names = new Set(bodies.map((body, i) => shapeName(body, outlines[i])));
  const kind = [...kinds].join(" and ").toLowerCase();
  const name = names.size === 1 ? [...names][0] : "obstacle";
  if (bodies.length > 1) return `${bodies.length} ${kinds.size > 2 ? "" : `${kind} `}${name}s`;
  return `${kind.startsWith("a") ? "an" : "a"} ${kind} ${name}`;
}

function sourcesText(sources: readonly Emitter[]): string {
  const [first] = sources;
  if (sources.length > 1) return `The waves of ${sources.length} sources meet`;
  return first.type === "plane"
    ? `A plane wave heading ${withMinus(short(first.incidenceDeg, 4))}° meets`
    : `The wave of a ${first.type} source at ${placeText(first.at)} meets`;
}

type Wave = Pick<ProblemKeys, "k" | "frequency">;

/** " m" where the problem is in hertz and metres. */
export const lengthUnit = ({ frequency }: Wave): string => (frequency === undefined ? "" : " m");

/** As in "k = 40" or "500 Hz". */
export const waveText = ({ k = 0, frequency }: Wave): string =>
  frequency === undefined ? `k = ${short(k, 6)}` : `${short(frequency, 6)} Hz`;

/** What meets what, as a sentence. */
export function sceneText(scene: Scene, outlines: (Outline | undefined)[]): string {
  const { obstacles, sources, ground } = scene;
  if (obstacles.length === 0) return "The scene has no obstacle yet.";
  const { material } = obstacles[0];
  const stands = outlines.some((outline) => outline?.bounds.yMin === ground?.y);
  const detailed = obstacles.length === 1 && !(ground && typeof material === "string");
  const bodies = `${obstaclesText(obstacles, outlines)}${detailed ? materialDetail(material) : ""}`;
  return `${sourcesText(sources)} ${bodies}${ground ? ` ${stands ? "on" : "over"} ${ground.material} ground` : ""}.`;
}
