// A program typed against the release, with the values that it gave. It must type-check and run as
// it is with every later release.
import * as penumbra from "penumbra-bem";
import type {
  CheckedProblem,
  Material,
  Obstacle,
  Problem,
  ProblemInput,
  ProblemKeys,
  ProblemSettings,
  Solution,
  Source,
} from "penumbra-bem";
import type { PenumbraLab, Reading, SolvedDetail } from "penumbra-bem/element";

function expect(what: string, holds: boolean): void {
  if (!holds) throw new Error(`${what} differs from the release`);
}
function near(what: string, got: number | undefined, want: number, tolerance = 1e-4): void {
  expect(`${what}, which is ${got},`, Math.abs(Number(got) - want) <= tolerance * Math.abs(want));
}

// Problems, in each way that they can be written.
const absorbing: Material = { impedance: { re: 4, im: 3 } };
const obstacles: Obstacle[] = [
  { shape: { type: "path", d: "M 0 0 V 3" }, material: "hard" },
  { shape: { type: "ellipse", a: 2, b: 1 }, at: [8, 2], rotateDeg: 10, material: absorbing },
];
const sources: readonly Source[] = [{ type: "point", at: [-5, 0.5], amplitude: 2 }];
const settings: ProblemSettings = { sources, ground: { material: "hard", y: 0 }, speed: 343 };
const barrier: Problem = { ...settings, obstacles, frequency: 100, speed: 343 };
const drop = { shape: { type: "circle" }, material: { index: 1.5 }, k: 3 } satisfies Problem;
const problems: Problem[] = [
  barrier,
  drop,
  { obstacles, k: 2 },
  { shape: { type: "kite" }, frequency: 50, speed: 343 },
];
interface Listed {
  obstacles: readonly Obstacle[];
  k: number;
}
interface Draft extends ProblemKeys {
  name?: string;
}
const listed: Listed = { obstacles, k: 1 };
const draft: Draft = { obstacles };
const inputs: ProblemInput[] = [...problems, listed, { ...barrier, tolerance: 1e-3 }];
const checked: CheckedProblem[] = inputs.map((input) => penumbra.checkProblem(input));
const { frequency, speed, ...unitless } = barrier;
problems.push(...checked, { ...unitless, obstacles, k: 2 });

const count = (problem: Problem): number => (problem.obstacles ? problem.obstacles.length : 1);
const first = (problem: Problem): string | undefined =>
  "shape" in problem ? problem.shape.type : problem.obstacles?.[0]?.shape.type;
const wavenumber = (problem: Problem): number =>
  problem.k !== undefined ? problem.k : penumbra.wavenumberOf(problem);
const solveChanged = (problem: ProblemInput, change: Partial<Problem>): Promise<Solution> =>
  penumbra.solve({ ...problem, ...change });
const indexOf = (material: Material) =>
  typeof material === "object" && "index" in material ? material.index : 1;

expect("narrowing", count(barrier) === 2 && first(barrier) === "path" && first(drop) === "circle");
near("wavenumberOf", wavenumber(barrier), (2 * Math.PI * 100) / 343, 1e-12);
expect("obstaclesOf", penumbra.obstaclesOf(drop).every((each) => indexOf(each.material) === 1.5));
expect("sourcesOf", penumbra.sourcesOf(drop)[0]?.type === "plane");
expect("methods", penumbra.methods.includes("panels") && penumbra.limits.maxObstacles >= 5000);

// Solutions and what is read from them.
penumbra.configure({ maxWorkers: 1 });
await penumbra.warmUp({ signal: new AbortController().signal });
const receiver: penumbra.Points = { x: [15], y: Float64Array.of(1.5) };
const second: penumbra.BoundaryOptions = { obstacle: 1 };
const solution: Solution = JSON.parse(JSON.stringify(await solveChanged(barrier, { method: "panels" })));
expect("solve", solution.converged && solution.method === "panels" && solution.formatVersion >= 2);
const readings: penumbra.ReceiverReadings = await penumbra.receiverReadings(solution, receiver);
near("levelDb", readings.levelDb[0], -31.457714);
near("phaseDeg", readings.phaseDeg[0], -177.86152);
near("insertionLossDb", readings.insertionLossDb[0], 13.82306);
near("nearField", (await penumbra.nearField(solution, receiver)).re[0], -0.026718479);
near("incidentField", (await penumbra.incidentField(barrier, receiver)).re[0], 0.12948976);
near("farField", (await penumbra.farField(solution, [30])).scatteringWidth[0], 0.40288733);
near("surfaceField", (await penumbra.surfaceField(solution, [1], second)).re[0], -0.041738356);
near("surfaceCurrent", (await penumbra.surfaceCurrent(solution, [1], second)).im[0], 0.01433133);
near("boundary", (await penumbra.boundary(barrier, [1], second)).x[0], 8.9180679);
expect("locate", (await penumbra.locate(solution, { x: [8, 4], y: [2, 2] })).join() === "1,-1");

const description: penumbra.ProblemDescription = await penumbra.describeProblem(listed);
const closed = description.obstacles.map((each: penumbra.ObstacleDescription) => each.closed);
expect("describeProblem", closed.join() === "false,true" && !description.simple);

const lossy = await penumbra.solve({ ...drop, material: { index: { re: 1.5, im: 0.1 }, density: 2 } });
const sections: penumbra.CrossSections = await penumbra.crossSections(lossy);
near("scattering", sections.scattering, 4.2942552);
near("absorption", sections.absorption, 1.5680979);
near("extinction", sections.extinction, 5.8623531);
const trace: penumbra.Trace = "field";
near("slowAmplitude", (await penumbra.slowAmplitude(lossy, [3], { trace })).re[0], 1.1871833);
const measured = await penumbra.measureError(lossy, { reference: "panels" });
expect("measureError", measured.reference === "panels" && measured.global < 1e-6);

// Batches.
const request: penumbra.FrequencySweepRequest = { frequency: [50, 1e12], ...receiver };
const spectrum = await penumbra.frequencySweep({ ...settings, obstacles }, request);
const [low, refused] = spectrum;
expect("a refused frequency", refused?.error?.code === "too-large");
near("frequencySweep", low && !low.error ? low.receivers.insertionLossDb[0] : undefined, 7.8471288);
const keepGoing: penumbra.KeepGoing = { keepGoing: true };
const sweep = await penumbra.monostaticSweep(drop, [0], {
  ...keepGoing,
  onResult: (result) => expect("an incidence", !("error" in result)),
});
near("monostaticSweep", sweep.scatteringWidth[0], 2.88553);
const plan: penumbra.Study = { shape: drop.shape, k: [50], degrees: [4], methods: ["creeping"] };
const cases: (penumbra.StudyResult | penumbra.RefusedCase)[] = await penumbra.study(plan, keepGoing);
expect("study", cases.length === 1 && cases.every((each) => !("error" in each) && each.dofs > 0));

const rigid: Problem = { shape: { type: "circle" }, material: "hard", k: 4 };
const ahead = { x: [-3], y: [0], cycles: 2 };
const echo: penumbra.Pulse = await penumbra.pulse(rigid, { ...ahead, times: [1] });
near("pulse", echo.values[0]?.[0], 0.42627387, 1e-2);
const spectra: penumbra.PulseSpectra = await penumbra.pulseSpectra(rigid, ahead);
near("pulseFrame", (await penumbra.pulseFrame(spectra, -3))[0], 1, 2e-2);

// Files and errors.
const options: penumbra.ReadOptions = { onWarning: (warning) => expect(warning, false) };
const square = "POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))";
const geometry: penumbra.Geometry = await penumbra.readGeometry(square, options);
expect("readGeometry", geometry.obstacles.map(({ shape }) => shape.type).join() === "polygon");
expect("readReceivers", (await penumbra.readReceivers("x,y\n1,2\n3,4\n")).y.join() === "2,4");
expect("readProblem", count(await penumbra.readProblem(JSON.stringify(barrier))) === 2);
const error: unknown = await penumbra.solve({ ...draft, obstacles, k: -1 }).catch((error) => error);
expect("a refusal", error instanceof penumbra.PenumbraError && error.field === "k");

// Only typed: the element needs a page, and the rest would be refused.
export function drive(lab: PenumbraLab, { readings }: SolvedDetail): number[] {
  lab.problem = listed;
  lab.problem = { ...lab.problem, k: 2 * lab.problem.k };
  lab.set({ obstacles, receivers: [15, 1.5] });
  lab.undo();
  lab.redo();
  lab.steps = { past: lab.steps.past };
  const all: Reading[] = [...readings, ...lab.readings];
  return [...all.map((each) => each.level + each.insertionLoss), lab.table("spectrum")?.k?.length ?? 0];
}
export function mistakes(): void {
  // @ts-expect-error A frequency needs a speed.
  penumbra.solve({ obstacles, frequency: 500 });
  // @ts-expect-error A problem needs an obstacle.
  penumbra.solve({ frequency: 500, speed: 343 });
  // @ts-expect-error A key is checked.
  penumbra.solve({ ...barrier, tolerance: "fine" });
  // @ts-expect-error A ground is soft or hard.
  problems.push({ obstacles, k: 1, ground: { material: absorbing } });
}
