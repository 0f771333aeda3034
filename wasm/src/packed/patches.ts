// A stored patch is an object without the keys that have their defaults. To and from the engine,
// it is a row of numbers, in the order in which wasm/bindings/solution.cpp reads and writes them.
import { faultAt } from "../errors.ts";
import { limits } from "../limits.ts";
import type { Interval } from "../types/solution.ts";
import { listOf, refuse, show } from "../validation/messages.ts";
import { isRecord } from "../validation/schema.ts";

export interface PackedPatches {
  rows: Float64Array;
  /** What a row's `name` counts in. The first is empty. */
  names: string[];
}

/** The spellings of the enumerations of penumbra/solvers/current.hpp, in their order. */
const coordinates = ["parameter", "arc-length", "edge"];
const phases: Interval["phase"][] = ["incident", "forward", "backward", "none"];
const bases = ["legendre", "trigonometric"];
const traces = ["current", "field"] as const;

interface Column {
  key: string;
  /** The numbers that stand where the key is left out. NaN if it must be there. */
  fallback: number[];
  wanted: string;
  /** Above this, the value is too large rather than damaged. */
  most?: number;
  /** Returns whether the value is well formed. */
  pack(value: unknown, rows: Float64Array, at: number, names: string[]): boolean;
  unpack(rows: Float64Array, at: number, names: string[]): unknown;
}

function real(key: string, fallback = Number.NaN, isValid = Number.isFinite): Column {
  return {
    key,
    fallback: [fallback],
    wanted: "a finite number",
    pack(value, rows, at) {
      if (!isValid(value)) return false;
      rows[at] = value as number;
      return true;
    },
    unpack: (rows, at) => rows[at] + 0,
  };
}

function whole(key: string, most: number, fallback?: number): Column {
  const isValid = (value: unknown): boolean =>
    Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most;
  return { ...real(key, fallback, isValid), wanted: `a whole number from 0 to ${most}`, most };
}

function choice(key: string, spellings: readonly string[], fallback: string): Column {
  return {
    key,
    fallback: [spellings.indexOf(fallback)],
    wanted: listOf(spellings),
    pack(value, rows, at) {
      rows[at] = spellings.indexOf(value as string);
      return rows[at] >= 0;
    },
    unpack: (rows, at) => spellings[rows[at]],
  };
}

function ramp(key: string): Column {
  return {
    key,
    fallback: [0, 1],
    wanted: "{ width, steepness }",
    pack(value, rows, at) {
      const parts = isRecord(value) ? [value.width, value.steepness] : [undefined];
      if (!parts.every(Number.isFinite)) return false;
      rows.set(parts as number[], at);
      return true;
    },
    unpack: (rows, at) => ({ width: rows[at] + 0, steepness: rows[at + 1] }),
  };
}

const name: Column = {
  key: "name",
  fallback: [0],
  wanted: "a text",
  pack(value, rows, at, names) {
    if (typeof value === "string") rows[at] = names.push(value) - 1;
    return typeof value === "string";
  },
  unpack: (rows, at, names) => names[rows[at]],
};

const largestIndex = 2 ** 31 - 1;

/** Stored solutions depend on these defaults, so they never change. Version 1 wrote no default. */
const columns: Column[] = [
  name,
  choice("coordinate", coordinates, "edge"),
  real("begin"),
  real("end"),
  real("anchor", 0),
  real("growth", 0),
  choice("phase", phases, "none"),
  choice("basis", bases, "legendre"),
  whole("degree", limits.maxDegree),
  ramp("rise"),
  ramp("fall"),
  whole("obstacle", limits.maxObstacles, 0),
  whole("edge", largestIndex, 0),
  choice("trace", traces, "current"),
  whole("power", largestIndex, 1),
  whole("lead", largestIndex, 0),
  whole("source", limits.maxSources, 0),
];
const blankRow = Float64Array.from(columns.flatMap(({ fallback }) => fallback));
const placed = columns.map((column, index) => ({
  ...column,
  offset: columns.slice(0, index).flatMap(({ fallback }) => fallback).length,
}));
const byKey = new Map(placed.map((column) => [column.key, column]));
const required = placed.filter(({ fallback }) => Number.isNaN(fallback[0]));

/** Checks the form of each patch too, since a schema would take longer than the picture. */
export function packPatches(patches: unknown[], root: string): PackedPatches {
  const rows = new Float64Array(patches.length * blankRow.length);
  const names = [""];
  const fault = (index: number, { key, wanted, most = Infinity }: Column, value: unknown) => {
    const isTooLarge = typeof value === "number" && value > most;
    const place = `${root}[${index}].${key}`;
    return isTooLarge
      ? refuse(place, value, wanted, "too-large", { limit: most })
      : refuse(place, value, wanted);
  };
  for (let index = 0, row = 0; index < patches.length; index++, row += blankRow.length) {
    const patch = patches[index];
    if (!isRecord(patch)) throw refuse(`${root}[${index}]`, patch, "an object");
    rows.set(blankRow, row);
    for (const key in patch) {
      const column = byKey.get(key);
      if (!column)
        throw faultAt(`${root}[${index}]`, `${show(key)} is not a key of ${root}[${index}].`);
      if (!column.pack(patch[key], rows, row + column.offset, names)) {
        throw fault(index, column, patch[key]);
      }
    }
    for (const column of required) {
      if (Number.isNaN(rows[row + column.offset])) throw fault(index, column, undefined);
    }
  }
  return { rows, names };
}

export function unpackPatches({ rows, names }: PackedPatches): Record<string, unknown>[] {
  return Array.from({ length: rows.length / blankRow.length }, (_, index) => {
    const patch: Record<string, unknown> = {};
    for (const { key, fallback, offset, unpack } of placed) {
      const at = index * blankRow.length + offset;
      if (fallback.some((value, j) => rows[at + j] !== value)) patch[key] = unpack(rows, at, names);
    }
    return patch;
  });
}

/** Each row holds the name, from, to, degree, phase, obstacle and trace. */
export function unpackIntervals({ rows, names }: PackedPatches): Interval[] {
  return Array.from({ length: rows.length / 7 }, (_, index) => {
    const at = 7 * index;
    const interval: Interval = {
      name: names[rows[at]],
      from: rows[at + 1] + 0,
      to: rows[at + 2],
      degree: rows[at + 3],
      phase: phases[rows[at + 4]],
    };
    if (rows[at + 5] > 0) interval.obstacle = rows[at + 5];
    if (rows[at + 6] > 0) interval.trace = traces[rows[at + 6]];
    return interval;
  });
}
