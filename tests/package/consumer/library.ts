import * as penumbra from "penumbra-bem";

const problem: penumbra.Problem = penumbra.checkProblem({ shape: { type: "kite" }, k: 1 });
const solution = await penumbra.solve(problem, { signal: AbortSignal.timeout(1000) });
export const re: Float64Array = (await penumbra.farField(solution, [0])).re;
export const points: [number, number][] = await penumbra.readOutline(new Uint8Array());

// @ts-expect-error An ellipse needs both semi-axes.
await penumbra.solve({ shape: { type: "ellipse", a: 2 }, k: 1 });
// @ts-expect-error The result is typed.
export const dofs: string = solution.dofs;
