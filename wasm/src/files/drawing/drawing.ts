import { PenumbraError } from "../../errors.ts";
import { limits } from "../../limits.ts";
import type { Geometry } from "../../types/files.ts";
import { fileError, tooLarge } from "../decode.ts";
import type { Point } from "./plane.ts";
import type { Segment } from "./segments.ts";

type Choice = NonNullable<Geometry["choice"]>;

/** Shared by the loops that bound one filled area. */
export interface Fill {
  rule: "nonzero" | "evenodd";
  /** Painted in the paper's colour, so that it makes a hole in what lies under it. */
  erases?: boolean;
}

/** Why a curve is left out, unless its `layer` is asked for. A guess yields if nothing else is left. */
export interface Aside {
  reason: string;
  layer?: string;
  isGuess?: boolean;
}

export interface Curve {
  /** Each starts where the one before ends. */
  segments: Segment[];
  closed: boolean;
  /** What messages call it. */
  name: string;
  /** The names by which `layers` can choose it. */
  layers: readonly string[];
  aside?: Aside;
  /** Without a fill, loops inside one another are bodies and holes by turns. */
  fill?: Fill;
  /** Set where the file shows whether it is a hole, and on every loop of a tidy drawing. */
  isHole?: boolean;
  /** The rows of a table, which sample a smooth curve and are not the corners of a polygon. */
  samples?: Point[];
}

/** "a, b, c and 7 more". */
export function some(names: Iterable<string>, most = 6): string {
  const all = [...names];
  const rest = all.length > most ? ` and ${all.length - most} more` : "";
  return all.slice(0, most).join(", ") + rest;
}

/** What a reader finds in a file: its curves, and what it has to say about them. */
export class Drawing {
  readonly curves: Curve[] = [];
  unit?: string;
  choice?: Choice;
  /** Whether it is a technical drawing with lettering, which may have a frame. */
  isSheet = false;
  readonly #notes = new Map<string, Set<string>>();
  #segments = 0;
  #steps = 0;

  add(curve: Curve): void {
    this.#segments += curve.segments.length;
    requireFewSegments(this.#segments);
    for (const { points, arc } of curve.segments) {
      const all = arc ? [...points, arc.centre, arc.u, arc.v] : points;
      if (all.every(([x, y]) => Math.abs(x) < 1e100 && Math.abs(y) < 1e100)) continue;
      throw fileError(`The coordinates of ${curve.name} are not finite. Correct or remove it.`);
    }
    if (curve.segments.length > 0) this.curves.push(curve);
  }

  /** Counts work that a short file can multiply: visits to elements, or steps of a script. */
  step(depth = 0, count = 1): void {
    this.#steps += count;
    if (depth > limits.maxFileNesting) throw nestedTooDeeply();
    if (this.#steps <= limits.maxFileSteps) return;
    throw tooLarge(
      `The file expands to more than the limit of ${limits.maxFileSteps} elements or steps. Keep only the outlines.`,
      { limit: limits.maxFileSteps },
    );
  }

  /** Notes with the same `text` make one warning, which lists their `name`s. */
  note(text: string, name?: string): void {
    const names = this.#notes.get(text) ?? new Set();
    this.#notes.set(text, name === undefined ? names : names.add(name));
  }

  /** Notes a guess, which the option `choice` overrules. */
  guess(choice: Choice, text: string, name?: string): void {
    this.choice = choice;
    this.note(text, name);
  }

  get warnings(): string[] {
    return [...this.#notes].map(([text, names]) =>
      names.size ? `${text}: ${some(names)}.` : text,
    );
  }
}

export function requireFewSegments(count: number): void {
  if (count <= limits.maxFileSegments) return;
  throw tooLarge(
    `The file has more than the limit of ${limits.maxFileSegments} lines, arcs and curves. Simplify it, or keep only the outlines.`,
    { limit: limits.maxFileSegments },
  );
}

export function nestedTooDeeply(): PenumbraError {
  return tooLarge(
    `The file is nested beyond the limit of ${limits.maxFileNesting} levels. Ungroup or explode it.`,
    { limit: limits.maxFileNesting },
  );
}

/** For a file with several readings, between which the option `field` chooses. */
export function ambiguous(field: Choice, message: string): PenumbraError {
  return new PenumbraError("invalid-input", field, message);
}

/** For a sound file of a kind that is not read. */
export function unsupported(message: string): PenumbraError {
  return new PenumbraError("unsupported", "file", message);
}
