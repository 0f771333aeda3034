// Whatever code of the engine these calls run is in its first module, and all else is in the second.
// Leave out `monostaticSweep`: a job that needs the second module starts again, and it would
// repeat the results that it had sent.
import * as penumbra from "../../wasm/src/index.ts";

export { sharedPool } from "../../wasm/src/pool/shared.ts";

const circle = { type: "circle" } as const;
const ellipse = { type: "ellipse", a: 2, b: 1 } as const;

/** The page's opening scene, and where its wavenumber slider and its list of shapes lead first. */
const problems: penumbra.Problem[] = [
  ...[1, 10, 40, 200, 1e4].map((k) => ({ shape: circle, k })),
  ...[5, 40, 1e4].map((k) => ({ shape: ellipse, k, incidenceDeg: 30 })),
  { shape: { type: "kite" }, k: 10 },
];

const steps = (count: number, from: number, to: number): number[] =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * (i + 0.5)) / count);

function pixels(side: number, halfWidth: number): { x: number[]; y: number[] } {
  const line = steps(side, -halfWidth, halfWidth);
  return { x: line.flatMap(() => line), y: line.flatMap((y) => line.map(() => y)) };
}

/** Asks what the panels `field`, `current` and `error` ask. */
async function show(problem: penumbra.Problem): Promise<void> {
  const options = { onProgress() {} };
  const t = steps(600, 0, 2 * Math.PI);
  await penumbra.planSolve(problem);
  const solution = await penumbra.solve(problem, options);
  await penumbra.describeProblem(solution);
  await penumbra.boundary(solution, t);
  await penumbra.surfaceCurrent(solution, t);
  await penumbra.farField(solution, [0, 180]);
  const reference = await penumbra.referenceSolution(solution, { method: "auto" });
  await penumbra.measureError(solution, { reference });
  await penumbra.pointwiseError(solution, t, { reference });
  if (penumbra.wavenumberOf(problem) > 200) {
    await penumbra.meanField(solution, pixels(8, 3), { width: 0.02 });
    return;
  }
  for (const points of [pixels(8, 3), pixels(96, 3)]) {
    await penumbra.nearField(solution, points, { precision: "picture" });
    await penumbra.incidentField(solution, points);
  }
}

export async function drawFirstPictures(): Promise<void> {
  await penumbra.warmUp();
  for (const problem of problems) await show(problem);
}
