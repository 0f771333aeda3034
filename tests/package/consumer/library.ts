import * as penumbra from "penumbra-bem";

const problem: penumbra.Problem = penumbra.checkProblem({ shape: { type: "kite" }, k: 1 });
const solution = await penumbra.solve(problem, { signal: AbortSignal.timeout(1000) });
export const re: Float64Array = (await penumbra.farField(solution, [0])).re;
export const points: [number, number][] = await penumbra.readOutline(new Uint8Array());

const barrier: penumbra.Problem = {
  obstacles: [
    { shape: { type: "path", d: "M 0 0 V 3" }, material: "hard" },
    { shape: { type: "kite" }, at: [8, 2], material: { impedance: { re: 4, im: 3 } } },
  ],
  sources: [{ type: "point", at: [-5, 0.5] }],
  ground: { material: "hard", y: 0 },
  frequency: 500,
  speed: 343,
};
await penumbra.solve({ ...barrier, method: "panels" });

// @ts-expect-error A frequency needs a speed.
await penumbra.solve({ shape: { type: "kite" }, frequency: 500 });
// @ts-expect-error An ellipse needs both semi-axes.
await penumbra.solve({ shape: { type: "ellipse", a: 2 }, k: 1 });
// @ts-expect-error The result is typed.
export const dofs: string = solution.dofs;
