import type { ComplexValue, Material } from "../../../wasm/src/index.ts";
import { defaultsOf, materialKeys, type Patch, type Settings } from "./keys.ts";

export type MaterialKind = NonNullable<Settings["material"]>;

export const complexOf = ([re, im]: readonly number[]): ComplexValue =>
  im === undefined ? re : { re, im };

export const partsOf = (value: ComplexValue): number[] =>
  typeof value === "number" ? [value] : [value.re, value.im];

export function kindOf(material: Material): MaterialKind {
  if (typeof material === "string") return material;
  return "impedance" in material ? "impedance" : "penetrable";
}

type MaterialSettings = Pick<Patch, (typeof materialKeys)[number]>;

/** Undefined where the settings name none. */
export function materialOf(settings: MaterialSettings): Material | undefined {
  const { impedance, index, density } = settings;
  const kind = settings.material ?? (index ? "penetrable" : impedance && "impedance");
  if (kind === "impedance") return { impedance: complexOf(impedance ?? [1]) };
  if (kind !== "penetrable") return kind;
  return { index: complexOf(index ?? [1.5]), ...(density && { density: complexOf(density) }) };
}

export function materialPatch(material: Material | undefined): Patch {
  const base = defaultsOf(materialKeys);
  if (typeof material !== "object") return { ...base, material };
  if ("impedance" in material) return { ...base, impedance: partsOf(material.impedance) };
  const { index, density } = material;
  return { ...base, index: partsOf(index), ...(density && { density: partsOf(density) }) };
}
