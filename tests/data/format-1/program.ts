// A program typed against release 0.1.0. It must type-check as it is with every later release.
import * as penumbra from "penumbra-bem";
import type { Problem, Shape, Solution, SolvedProblem, Study, StudyResult } from "penumbra-bem";

const wavelength = (problem: Problem): number => (2 * Math.PI) / problem.k;
const radiusOf = (shape: Shape): number | undefined =>
  shape.type === "circle" ? shape.radius : undefined;
const atWavenumber = (rest: Omit<Problem, "k">, k: number): Problem => ({ ...rest, k });
const solveChanged = (problem: Problem, change: Partial<Problem>): Promise<Solution> =>
  penumbra.solve({ ...problem, ...change });

interface Case {
  shape: Problem["shape"];
  k: Problem["k"];
}
const kite: Case = { shape: { type: "kite" }, k: 3 };
const problem: Problem = penumbra.checkProblem(kite);
problem.k *= 2;
problem.shape = { type: "ellipse", a: 2, b: 1 };
const { shape, k } = atWavenumber(problem, 5);
await solveChanged({ ...problem, k: 7 }, { tolerance: 1e-3 });

const solution: Solution = await penumbra.solve({ shape, k }, { onProgress: ({ stage }) => stage });
const solved: SolvedProblem = solution.problem;
await penumbra.solve(kite);
await penumbra.solve({ ...solved, k: 2 * solved.k, method: "algebraic-cov", degree: [4, 8] });
export const type: string = solution.problem.shape.type;
export const harmonics: number | undefined = solution.fit?.curve.x.cos.length;
export const kind: "expansion" | "nodal" | "circle" = solution.current.kind;

const description = await penumbra.describeProblem(solution);
export const curve: penumbra.FourierCurve = description.curve;
export const flags: boolean[] = [description.convex, description.anticlockwise, solution.converged];
await penumbra.solve({ shape: description.curve, k });

const tuning = await penumbra.tune(await penumbra.readProblem("{}"));
const plan: Study = { ...penumbra.paperStudies.kite, k: [50], methods: ["trig", "creeping"] };
const results: StudyResult[] = await penumbra.study(plan, { onResult: ({ global }) => global });
const sweep: penumbra.Sweep = await penumbra.monostaticSweep(problem, [0], {
  onResult: ({ scatteringWidth }) => scatteringWidth.toFixed(),
});
const batch: penumbra.BatchOptions<penumbra.SweepResult> = { onResult: ({ re }) => re };
await penumbra.monostaticSweep(problem, new Float32Array(1), batch);

const reference = await penumbra.referenceSolution(solution, { method: "nystrom" });
const options: penumbra.MeasureOptions = { reference };
const points = await penumbra.boundary(problem, [0]);
export const lists: Float64Array[] = [
  sweep.re,
  points.curvature,
  await penumbra.pointwiseError(solution, [0], options),
  (await penumbra.surfaceCurrent(solution, [0])).re,
  (await penumbra.slowAmplitude(solution, [0])).im,
  (await penumbra.physicalOptics(solution, [0])).im,
  (await penumbra.farField(solution, [0])).scatteringWidth,
  (await penumbra.nearField(solution, points, { precision: "picture" })).re,
  (await penumbra.meanField(solution, points, { width: 1 })).total,
  (await penumbra.basisFunctions(solution, 0, 2)).window,
];
export const numbers: number[] = [
  wavelength(tuning.problem),
  radiusOf(solved.shape) ?? 0,
  solution.formatVersion,
  solution.problem.k,
  solution.problem.incidenceDeg,
  solution.problem.tolerance,
  solution.intervals[0].from,
  description.shadowBoundaries[0].fockLength,
  description.fit?.maxDistance ?? 0,
  results[0].problem.k,
  results[0].shadow,
  penumbra.limits.maxDegree,
  await penumbra.totalCrossSection(solution),
  (await penumbra.measureError(solution, options)).global,
];

// @ts-expect-error A problem needs a wavenumber.
await penumbra.solve({ shape });
// @ts-expect-error A problem needs an obstacle.
await penumbra.solve({ k });
