import { lab, rgb } from "d3-color";
import { interpolateLab, piecewise } from "d3-interpolate";
import { interpolateViridis } from "d3-scale-chromatic";
import { rounded } from "../format.ts";
import type { Run } from "../model/run.ts";
import { distance, type Range, roundBelow } from "../numbers.ts";
import { centreOf, diagonalOf } from "../scene/outline.ts";
import { placeOf } from "../scene/scene.ts";
import type { Settings } from "../settings/keys.ts";
import { partsOf } from "../settings/material.ts";

export type Part = Settings["fieldPart"];

/** How values become colours. In every map a quiet field is dark, so a shadow looks like one. */
export interface Colouring {
  part: Part;
  label: string;
  domain: Range;
  ticks: number[];
  colourAt(fraction: number): string;
  /** Opaque pixels as `ImageData` holds them, evenly over the domain. */
  pixels: Uint32Array;
}

/** Blue through black to amber, with CIELAB lightness rising evenly to either side. */
const diverging = piecewise(interpolateLab, [
  lab(92, -14, -10),
  lab(64, -11, -40),
  lab(36, 4, -42),
  lab(8, 1, -6),
  lab(36, 33, 30),
  lab(64, 30, 60),
  lab(92, 0, 40),
]);

function pixelsOf(colourAt: (fraction: number) => string): Uint32Array {
  const bytes = new Uint8ClampedArray(4 * 512);
  for (let i = 0; i < 512; i++) {
    const { r, g, b } = rgb(colourAt(i / 511));
    bytes.set([r, g, b, 255], 4 * i);
  }
  return new Uint32Array(bytes.buffer);
}

const maps = {
  signed: { colourAt: diverging, pixels: pixelsOf(diverging) },
  unsigned: { colourAt: interpolateViridis, pixels: pixelsOf(interpolateViridis) },
};

/** About how strong the wave is where it meets the obstacles, as a round number. */
export function strengthOf({ scene, geometry }: Run, k = geometry.k): number {
  const { bounds } = geometry;
  const strengths = scene.sources.map((source) => {
    const amplitude = Math.hypot(...partsOf(source.amplitude));
    if (source.type === "plane") return amplitude;
    const reach = Math.max(distance(placeOf(source), centreOf(bounds)), diagonalOf(bounds) / 4);
    return amplitude / Math.sqrt(8 * Math.PI * Math.max(1, k * reach));
  });
  const total = Math.hypot(...strengths) * (scene.ground ? 1.4 : 1);
  return total > 0 && Number.isFinite(total) ? roundBelow(1.5 * total) : 1;
}

/** For a wave that swings between −top and top. */
export const swinging = (label: string, top: number): Colouring => ({
  ...maps.signed,
  part: "real",
  label,
  domain: [-top, top],
  ticks: [-top, 0, top],
});

/** A mean has no phase, so its real part gives way to it. */
export function colouringOf(
  { field, fieldPart }: Settings,
  mean: boolean,
  strength = 1,
): Colouring {
  const u = field === "total" ? "u" : "uˢ";
  const modulus = mean ? `r.m.s. |${u}|` : `|${u}|`;
  const top = rounded(strength * (field === "total" ? 2 : 1.5), 3);
  if (fieldPart === "db") {
    const level = 10 * Math.round(2 * Math.log10(strength)) + 0;
    return {
      ...maps.unsigned,
      part: "db",
      label: `${modulus} (dB)`,
      domain: [level - 40, level + 10],
      ticks: [level - 40, level - 20, level],
    };
  }
  if (fieldPart === "real" && !mean) return swinging(`Re ${u}`, top);
  return {
    ...maps.unsigned,
    part: "modulus",
    label: modulus,
    domain: [0, top],
    ticks: [0, strength, top],
  };
}
