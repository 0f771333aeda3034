import { lab, rgb } from "d3-color";
import { interpolateLab, piecewise } from "d3-interpolate";
import { interpolateViridis } from "d3-scale-chromatic";
import type { Range } from "../numbers.ts";
import type { Settings } from "../settings/keys.ts";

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

/** The incident wave has amplitude 1. A mean has no phase, so its real part gives way to it. */
export function colouringOf({ field, fieldPart }: Settings, mean: boolean): Colouring {
  const u = field === "total" ? "u" : "uˢ";
  const modulus = mean ? `r.m.s. |${u}|` : `|${u}|`;
  const top = field === "total" ? 2 : 1.5;
  if (fieldPart === "db") {
    return {
      ...maps.unsigned,
      part: "db",
      label: `${modulus} (dB)`,
      domain: [-40, 10],
      ticks: [-40, -20, 0],
    };
  }
  if (fieldPart === "real" && !mean) {
    return {
      ...maps.signed,
      part: "real",
      label: `Re ${u}`,
      domain: [-top, top],
      ticks: [-top, 0, top],
    };
  }
  return {
    ...maps.unsigned,
    part: "modulus",
    label: modulus,
    domain: [0, top],
    ticks: [0, 1, top],
  };
}
