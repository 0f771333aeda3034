// A program typed against the release that builds on `Problem`. It must type-check as it is with
// every later release.
import { describeProblem, solve, study } from "penumbra-bem";
import type { Problem, Shape, Solution } from "penumbra-bem";

interface Named extends Problem {
  name: string;
  kind?: "test" | "survey";
}
interface Disc extends Problem {
  shape: { type: "circle"; radius: number };
}
interface Series extends Omit<Problem, "k"> {
  wavenumbers: number[];
}
interface Change extends Partial<Problem> {
  reason: string;
}
class Kite implements Problem {
  shape: Shape = { type: "kite" };
  k = 3;
}

const named: Named = { name: "first", shape: { type: "kite" }, k: 2 };
const disc: Disc = { shape: { type: "circle", radius: 2 }, k: 1 };
const { name, kind, ...bare } = named;
const problems: Problem[] = [named, disc, bare, new Kite()];
export const renamed: Named[] = problems.map((problem) => ({ ...problem, name }));
export const solutions: Solution[] = await Promise.all(problems.map((each) => solve(each)));

const changed = (problem: Problem, change: Partial<Problem> = {}): Problem => ({
  ...problem,
  ...change,
});
const small = (change: Partial<Problem>): Problem => ({ shape: disc.shape, k: 1, ...change });
const changes: Change[] = [{ reason: "finer", tolerance: 1e-9 }];
const last = changes.reduce<Problem>((problem, change) => ({ ...problem, ...change }), small({}));
const spread = { ...changed(last, { k: 5 }), tolerance: 1e-3 };
export const doubled: number = 2 * spread.k;
export const type: Shape["type"] = spread.shape.type;

export const withDefaults = (defaults: Partial<Problem>, problem: Problem) =>
  describeProblem({ ...defaults, ...problem });
export const solveAll = ({ wavenumbers, ...rest }: Series) =>
  wavenumbers.map((k) => solve({ ...rest, k }));
export const solveBare = (problem: Pick<Problem, "shape" | "k">) => solve(problem);
export const solveFrozen = (problem: Readonly<Problem>) => solve(problem);
export const set = <Key extends keyof Problem>(key: Key, value: Problem[Key]): Problem => ({
  ...last,
  [key]: value,
});
export const octaveUp = <Own extends Problem>(problem: Own): Own => ({
  ...problem,
  k: 2 * problem.k,
});
export const compare = (problem: Pick<Problem, "shape" | "incidenceDeg">) =>
  study({ ...problem, k: [50], degrees: [4], methods: ["trig"] });
export const abscissae = ({ shape }: Problem) =>
  shape.type === "points" ? shape.points.map((point) => point[0]) : [];

// @ts-expect-error A wavenumber is a number.
export const worded: Problem = { shape: { type: "kite" }, k: "3" };
// @ts-expect-error A shape is checked.
export const misspelt: Problem = { shape: { type: "elipse" }, k: 3 };
// @ts-expect-error A study needs a shape.
await study({ k: [50], degrees: [4], methods: ["trig"] });
