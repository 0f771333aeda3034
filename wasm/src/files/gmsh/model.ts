import { fileError } from "../decode.ts";
import { type Drawing, requireFewSegments } from "../drawing/drawing.ts";
import { type Position, projectionOf } from "../drawing/space.ts";
import { assemble } from "../tables/assemble.ts";
import { addRuns } from "../tables/outlines.ts";
import { curveThrough, type Declared, primitiveOf } from "./curves.ts";
import type { Script } from "./script.ts";

interface GeoCurve extends Declared {
  /** The tags of its points; for a primitive, its place and sizes. */
  values: number[];
  isPrimitive: boolean;
  layers: string[];
}

type Kind = "point" | "curve" | "loop" | "surface";

/** The points, curves, loops and surfaces that a .geo script has declared so far. */
export class Model {
  isCascade = false;
  readonly #points = new Map<number, Position>();
  readonly #curves: GeoCurve[] = [];
  /** The curves of each curve, loop and surface, by kind and tag. */
  readonly #members = new Map<string, GeoCurve[]>();
  readonly #highest = { point: 0, curve: 0, loop: 0, surface: 0 };
  readonly #script: Script;
  readonly #drawing: Drawing;
  /** Whether OpenCASCADE has made curves whose tags are not known here. */
  #hasUntagged = false;

  constructor(script: Script, drawing: Drawing) {
    this.#script = script;
    this.#drawing = drawing;
  }

  builtIn(name: string): number[] | undefined {
    if (name === "Point" && this.#script.take("{"))
      return this.#script.list("}").flatMap((tag) => this.#position(tag));
    const { point, curve, loop, surface } = this.#highest;
    if (name === "newp") return [point + 1];
    return /^new(?:l|c|ll|cl|s|sl|v|reg)$/.test(name)
      ? [Math.max(curve, loop, surface) + 1]
      : undefined;
  }

  point(tag: number, [x, y, z]: number[]): void {
    if (!Number.isFinite(x + y + z))
      throw this.#script.fault(`Point ${tag} needs finite values of x, y and z`);
    if (this.#points.has(tag)) throw this.#script.fault(`Point ${tag} is declared twice`);
    requireFewSegments(this.#points.set(tag, [x, y, z]).size);
    this.#highest.point = Math.max(this.#highest.point, tag);
  }

  curve(kind: string, tag: number, values: number[]): void {
    const isSurface = kind === "Disk" || kind === "Rectangle";
    const isPrimitive = isSurface || values.length > ({ Circle: 3, Ellipse: 4 }[kind] ?? Infinity);
    if (!isPrimitive) for (const point of values) this.#position(point);
    if (!isSurface && this.#members.has(`curve ${tag}`))
      throw this.#script.fault(`curve ${tag} is declared twice`);
    const curve = {
      kind,
      name: `${kind}(${tag})`,
      isCascade: this.isCascade,
      values,
      isPrimitive,
      layers: [],
    };
    requireFewSegments(Math.max(this.#curves.push(curve), values.length));
    this.#declare(isSurface ? "surface" : "curve", tag, [curve]);
    this.#hasUntagged ||= isSurface;
  }

  group(kind: "loop" | "surface", tag: number, members: number[]): void {
    this.#declare(
      kind,
      tag,
      this.#curvesOf(kind === "loop" ? "curve" : "loop", members, !this.#hasUntagged),
    );
  }

  /** Physical groups serve as layers. */
  name(kind: "curve" | "surface", tags: number[], name: string): void {
    for (const { layers } of this.#curvesOf(kind, tags, false)) {
      if (layers.length < 20) layers.splice(kind === "curve" ? layers.length : 0, 0, name);
    }
  }

  draw(): void {
    const drawing = this.#drawing;
    const used = new Set(
      this.#curves.flatMap(({ values, isPrimitive }) => (isPrimitive ? [] : values)),
    );
    const positions = [...(this.#curves.length > 0 ? used : this.#points.keys())].map((tag) =>
      this.#position(tag),
    );
    // A primitive spreads along x and y, so it holds the drawing to that plane.
    const primitives = this.#curves.filter(({ isPrimitive }) => isPrimitive);
    const spread = primitives.flatMap(({ values: [x, y, z, size] }) =>
      [0, size].map((by): Position => [x + by, y + by, z]),
    );
    const project = projectionOf([...positions, ...spread], "model", drawing);
    if (this.#curves.length === 0 && positions.length > 0) {
      drawing.note("The script has no curves, so its points were taken in the order given.");
      addRuns(
        assemble(
          [{ points: positions.map(project), name: "the script's points", after: "gap" }],
          [],
          drawing,
        ),
        drawing,
      );
      return;
    }
    for (const curve of this.#curves) {
      const { kind, name, values, layers } = curve;
      const segments = curve.isPrimitive
        ? primitiveOf(kind, values)
        : curveThrough(
            values.map((tag) => project(this.#position(tag))),
            curve,
            drawing,
          );
      if (!segments)
        throw fileError(`The points or sizes of ${name} define no such curve. Correct them.`);
      drawing.add({ segments, closed: false, name, layers });
    }
    for (const tag of this.#points.keys())
      if (!used.has(tag)) drawing.note("Left out, being on no curve", `Point(${tag})`);
  }

  #declare(kind: Kind, tag: number, curves: GeoCurve[]): void {
    this.#members.set(`${kind} ${tag}`, curves);
    this.#highest[kind] = Math.max(this.#highest[kind], tag);
  }

  #curvesOf(kind: Kind, tags: number[], mustExist: boolean): GeoCurve[] {
    return tags.flatMap((tag) => {
      const curves = this.#members.get(`${kind} ${Math.abs(tag)}`);
      if (!curves && mustExist)
        throw this.#script.fault(`${kind} ${Math.abs(tag)} has not been declared`);
      this.#script.spend(curves?.length ?? 0);
      return curves ?? [];
    });
  }

  #position(tag: number): Position {
    const position = this.#points.get(tag);
    if (position) return position;
    throw this.#script.fault(`Point ${tag} has not been declared`);
  }
}
