// The obstacles as one list of numbers, which wasm/bindings/geometry.cpp reads in the same order.
// Thousands of objects would cost far more to send and to read, at every tile of a picture.
import type { ComplexValue, Material, Numbers, ProblemKeys, Shape } from "../types/problem.ts";
import type { OutlineFit } from "../types/solution.ts";

export interface PackedGeometry {
  numbers: Float64Array;
  /** The data of each `path`, in order. */
  paths: string[];
  /** Whether the problem has `obstacles`, and not `shape`. */
  listed: boolean;
}

/** For each obstacle, the fit of its `points` shape. */
export type Fits = readonly (OutlineFit | null | undefined)[];

const shapeKinds = "circle ellipse kite fourier polygon polyline path pieces".split(" ");
const materialKinds = "none soft hard impedance penetrable".split(" ");

class Tape {
  readonly numbers: number[] = [];
  readonly paths: string[] = [];

  list(values: Numbers = []): void {
    this.numbers.push(values.length);
    for (let j = 0; j < values.length; j++) this.numbers.push(values[j]);
  }

  points(points: readonly Numbers[] = []): void {
    this.numbers.push(points.length);
    for (const point of points) this.numbers.push(point[0], point[1]);
  }

  complex(value: ComplexValue): void {
    if (typeof value === "number") this.numbers.push(value, 0);
    else this.numbers.push(value.re, value.im);
  }

  material(material: Material | "none" = "none"): void {
    if (typeof material === "string") {
      this.numbers.push(materialKinds.indexOf(material));
    } else if ("impedance" in material) {
      this.numbers.push(materialKinds.indexOf("impedance"));
      this.complex(material.impedance);
    } else {
      this.numbers.push(materialKinds.indexOf("penetrable"));
      this.complex(material.index);
      this.complex(material.density ?? 1);
    }
  }

  fitted({ curve, pieces }: OutlineFit): void {
    if (!pieces) {
      this.shape(curve);
      return;
    }
    this.numbers.push(shapeKinds.indexOf("pieces"));
    this.points(pieces.vertices);
    this.numbers.push(pieces.curves.length);
    for (const { bulge, arc } of pieces.curves) {
      this.points(bulge);
      this.list(arc && [...arc.middle, ...arc.along, arc.sweep]);
    }
  }

  shape(shape: Shape): void {
    this.numbers.push(shapeKinds.indexOf(shape.type));
    if (shape.type === "circle") this.numbers.push(shape.radius ?? 1);
    if (shape.type === "ellipse") this.numbers.push(shape.a, shape.b);
    if (shape.type === "polygon" || shape.type === "polyline") this.points(shape.points);
    if (shape.type === "path") this.paths.push(shape.d);
    if (shape.type === "fourier") {
      for (const list of [shape.x.cos, shape.x.sin, shape.y.cos, shape.y.sin]) this.list(list);
    }
  }
}

export function packGeometry(problem: ProblemKeys, fits: Fits): PackedGeometry {
  const tape = new Tape();
  const obstacles = problem.obstacles ?? [{ shape: problem.shape as Shape }];
  tape.material(problem.material);
  tape.numbers.push(obstacles.length);
  for (const [index, obstacle] of obstacles.entries()) {
    const { shape, material, at = [0, 0], rotateDeg = 0, scale = 1 } = obstacle;
    const fit = fits[index];
    if (fit) tape.fitted(fit);
    else tape.shape(shape);
    tape.material(material);
    tape.numbers.push(at[0], at[1], rotateDeg, scale);
  }
  const listed = problem.obstacles !== undefined;
  return { numbers: new Float64Array(tape.numbers), paths: tape.paths, listed };
}
