import { expect, test } from "vitest";
import { farField, incidentField, nearField, planSolve, solve } from "../../wasm/src/index.ts";
import { viaJson } from "./support.ts";

const circle = { type: "circle" } as const;

test("the plan names the method of the solve, and about its size", async () => {
  for (const [k, material, method] of [
    [5, "soft", "nystrom"],
    [1e5, "hard", "creeping"],
    [20, { index: 1.5 }, "panels"],
  ] as const) {
    const plan = await planSolve({ shape: circle, k, material });
    const solution = await solve({ shape: circle, k, material });
    expect([plan.method, solution.method]).toEqual([method, method]);
    expect(Math.abs(plan.dofs / solution.dofs - 1)).toBeLessThan(0.3);
  }
});

test("what WebAssembly's memory cannot hold is refused before the work starts", async () => {
  const polygon = (sides: number) => ({
    type: "polygon" as const,
    points: Array.from({ length: sides }, (_, j) => [
      Math.cos((2 * Math.PI * j) / sides),
      Math.sin((2 * Math.PI * j) / sides),
    ]),
  });
  // Its solve takes 2.0 GB, once refined.
  const { bytes } = await planSolve({ shape: polygon(20_000), k: 5 });
  expect(Math.abs(bytes / 2e9 - 1)).toBeLessThan(0.2);
  const stages: string[] = [];
  const onProgress = ({ stage }: { stage: string }) => stages.push(stage);
  const error = await solve({ shape: polygon(28_000), k: 5 }, { onProgress }).catch((e) => e);
  expect(error).toMatchObject({ code: "too-large", field: "shape" });
  expect(error.message).toMatch(/2\.\d GB/);
  expect(stages).not.toContain("assembling");
  const glass = { shape: circle, material: { index: 1.5 }, k: 9500 };
  await expect(planSolve(glass)).rejects.toMatchObject({ code: "too-large", field: "k" });
});

test("a dipole has the field (i/4) H₁(kr) cos θ, and its solution can be stored", async () => {
  const sources = [{ type: "dipole", at: [-3, 0], directionDeg: 60 }] as const;
  const problem = { shape: circle, k: 1, material: "hard", sources } as const;
  const { re, im } = await incidentField(problem, { x: [-3], y: [1] });
  const [j1, y1] = [0.44005058574493355, -0.7812128213002887];
  const cosine = Math.sqrt(3) / 2;
  expect(re[0]).toBeCloseTo((-y1 / 4) * cosine, 13);
  expect(im[0]).toBeCloseTo((j1 / 4) * cosine, 13);
  const [own, exact] = await Promise.all([solve(problem), solve({ ...problem, method: "series" })]);
  const points = { x: [2], y: [1] };
  expect((await nearField(viaJson(own), points)).re[0]).toBeCloseTo(
    (await nearField(exact, points)).re[0],
    7,
  );
});

test("thirty plane waves at a high k add up, also from a stored solution", async () => {
  const sources = Array.from({ length: 30 }, (_, j) => ({
    type: "plane" as const,
    incidenceDeg: 12 * j,
  }));
  const problem = { shape: circle, material: "hard", k: 1e5, sources } as const;
  const solution = viaJson(await solve(problem));
  expect(solution).toMatchObject({ method: "creeping", converged: true });
  const got = await farField(solution, [5, 100]);
  const want = await farField(await solve({ ...problem, method: "series" }), [5, 100]);
  for (const j of [0, 1])
    expect(Math.hypot(got.re[j] - want.re[j], got.im[j] - want.im[j])).toBeLessThan(1e-4);
}, 60_000);
