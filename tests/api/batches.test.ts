import { afterEach, describe, expect, test, vi } from "vitest";
import {
  diagnostics,
  farField,
  measureError,
  monostaticSweep,
  paperStudies,
  solve,
  study,
  tune,
} from "../../wasm/src/index.ts";
import {
  barrier,
  circle,
  ellipse,
  flower,
  kite,
  poolAtRest,
  refusal,
  relativeDifference,
  watchTasks,
} from "./support.ts";

const small = {
  shape: ellipse,
  incidenceDeg: 20,
  k: [30, 60],
  degrees: [4, 8],
  methods: ["algebraic-cov", { method: "trig", intervals: 7, label: "seven" }],
};

afterEach(() => vi.restoreAllMocks());

describe("study", () => {
  test("streams every case, and solves for each reference once", async () => {
    const tasks = watchTasks();
    const [streamed, fractions] = [[], []];
    const results = await study(small, {
      onResult: (result) => streamed.push(result),
      onProgress: ({ fraction }) => fractions.push(fraction),
    });
    expect(results.map(({ k, label, degree, dofs }) => `${k} ${label} ${degree} ${dofs}`)).toEqual(
      [30, 60].flatMap((k) => [
        `${k} algebraic-cov 4 30`,
        `${k} algebraic-cov 8 54`,
        `${k} seven 4 35`,
        `${k} seven 8 63`,
      ]),
    );
    expect(new Set(streamed)).toEqual(new Set(results));
    expect(fractions).toEqual(Array.from({ length: 9 }, (_, done) => done / 8));
    expect(tasks("solve")).toHaveLength(8 + 2);

    for (const result of [results[1], results[6]]) {
      const alone = await measureError(await solve(result.problem), { reference: "nystrom" });
      expect(result.global / alone.global).toBeCloseTo(1, 2);
      expect(result.shadow / alone.shadow).toBeCloseTo(1, 2);
    }
  });

  test("tunes each method once, and uses its parameters at every k", async () => {
    const plan = {
      shape: circle,
      k: [50, 200],
      degrees: [6],
      methods: ["algebraic-cov", "algebraic"],
    };
    const untuned = await study(plan);
    const tasks = watchTasks();
    const tuned = await study({ ...plan, tune: true });
    expect(tasks("tune")).toHaveLength(2);
    for (const method of [0, 1]) {
      expect(tuned[method].global).toBeLessThan(untuned[method].global);
      expect(tuned[method + 2].problem.parameters).toEqual(tuned[method].problem.parameters);
    }
  });

  test("says when the reference is no better than what it judges", async () => {
    const [result] = await study({
      shape: ellipse,
      k: [1e6],
      degrees: [20],
      methods: ["creeping"],
    });
    expect(result.warnings.join()).toMatch(/reference/);
    expect(result.doubtful).toBe(true);
  });

  test.each(Object.keys(paperStudies))(
    "runs the paper's %s comparison at k = 800",
    async (name) => {
      const results = await study({ ...paperStudies[name], k: [800], degrees: [12], tune: false });
      const summands = { circle: [8, 6], ellipse: [7, 6], kite: [7, 6] }[name];
      expect(results.map(({ intervals }) => intervals.length)).toEqual(summands);
      for (const { global, warnings, doubtful } of results) {
        expect(global).toBeLessThan(0.1);
        expect(warnings.join()).not.toMatch(/reference/);
        expect(doubtful).toBe(false);
      }
    },
  );

  test("stops at an abort, and reports nothing after it", async () => {
    const controller = new AbortController();
    const onResult = vi.fn(() => controller.abort());
    await expect(study(small, { signal: controller.signal, onResult })).rejects.toMatchObject({
      name: "AbortError",
    });
    await poolAtRest();
    expect(onResult).toHaveBeenCalledOnce();
  });

  test("keeps going past a case that is refused, if asked to", async () => {
    const onResult = vi.fn();
    const plan = { ...small, k: [30], degrees: [5] };
    const results = await study(plan, { keepGoing: true, onResult });
    expect(results).toMatchObject([
      { label: "algebraic-cov", dofs: 36 },
      { label: "seven", k: 30, degree: 5, error: { code: "invalid-input", field: "degree" } },
    ]);
    expect(onResult).toHaveBeenCalledTimes(2);
    const untunable = await study({ ...plan, methods: ["trig"], tune: true }, { keepGoing: true });
    expect(untunable).toMatchObject([{ error: { field: "degree" } }]);
  });

  test.each([
    [{ degrees: [4, 5] }, "degree", /For seven at k = 30 and degree 5/],
    [{ methods: ["nystrom"] }, "methods.method", /"creeping"/],
    [{ material: "hard" }, "material", /one smooth soft shape/],
    [{ k: [] }, "k", /list of wavenumbers/],
    [{ degree: 4 }, "degree", /Did you mean "degrees"/],
    [{ k: Array(5000).fill(30) }, "k", /20000 solves/],
  ])("refuses bad description %#", async (change, field, message) => {
    const error = await refusal(study({ ...small, ...change }));
    expect(error).toMatchObject({ field, message: expect.stringMatching(message) });
  });
});

describe("monostaticSweep", () => {
  test("gives the far field back towards each source", async () => {
    const angles = [0, 70, -130, 400];
    const streamed = [];
    const onResult = ({ index, incidenceDeg, re }) => streamed.push([index, incidenceDeg, re]);
    const sweep = await monostaticSweep({ shape: kite, k: 8 }, angles, { onResult });
    expect(sweep).toMatchObject({ converged: true, warnings: [] });
    for (const [index, incidenceDeg] of angles.entries()) {
      const alone = await farField(await solve({ shape: kite, k: 8, incidenceDeg }), [
        incidenceDeg + 180,
      ]);
      for (const part of ["re", "im", "scatteringWidth"])
        expect(sweep[part][index]).toBeCloseTo(alone[part][0], 12);
      expect(streamed).toContainEqual([index, incidenceDeg, sweep.re[index]]);
    }
  });

  test("tends to π times the radius of curvature at the point that faces the source", async () => {
    const { scatteringWidth } = await monostaticSweep({ shape: ellipse, k: 1e5 }, [0, 90]);
    expect([...scatteringWidth]).toEqual(
      [0.5, 4].map((radius) => expect.closeTo(Math.PI * radius, 3)),
    );
  });

  test("passes on a missed tolerance, and names the incidence that cannot be solved", async () => {
    const missed = await monostaticSweep({ shape: circle, k: 2, tolerance: 1e-17 }, [0, 10]);
    expect(missed.converged).toBe(false);
    expect(missed.warnings).not.toEqual([]);
    expect((await refusal(monostaticSweep({ shape: flower, k: 1e6 }, [33]))).message).toMatch(
      /^At incidence 33°/,
    );
  });
});

describe("monostaticSweep of a scene", () => {
  const angles = [-10, -35, -60, -90, -120, -170];
  const { sources: _sources, ...unlit } = barrier;

  test("gives each worker one share of the directions, whose results stream", async () => {
    const [tasks, streamed] = [watchTasks(), []];
    const sweep = await monostaticSweep(barrier, angles.concat(angles, angles), {
      onResult: ({ index }) => streamed.push(index),
    });
    expect(tasks("monostaticSweep")).toHaveLength(diagnostics().maxWorkers);
    expect(streamed.sort((a, b) => a - b)).toEqual([...Array(18).keys()]);
    for (const index of [1, 17]) {
      const incidenceDeg = angles[index % 6];
      const alone = await farField(await solve({ ...unlit, incidenceDeg }), [incidenceDeg + 180]);
      const swept = { re: [sweep.re[index]], im: [sweep.im[index]] };
      expect(relativeDifference(swept, alone)).toBeLessThan(1e-5);
    }
  });

  test("finds the direction that is refused, and keeps going past it if asked to", async () => {
    const withBad = angles.concat(angles, angles).with(7, 40);
    expect((await refusal(monostaticSweep(barrier, withBad))).message).toMatch(
      /^At incidence 40°.*under the ground/,
    );
    const sweep = await monostaticSweep(barrier, withBad, { keepGoing: true });
    expect(sweep).toMatchObject({
      converged: false,
      errors: [{ index: 7, incidenceDeg: 40, error: { code: "invalid-input" } }],
    });
    expect([...sweep.re].map(Number.isNaN)).toEqual(withBad.map((angle) => angle === 40));
  });

  test("passes on what a listener throws", async () => {
    const fault = await refusal(solve({ ...barrier, frequency: 1e12 }));
    const onResult = () => {
      throw fault;
    };
    const sweeping = monostaticSweep(barrier, Array(16).fill(-30), { keepGoing: true, onResult });
    await expect(sweeping).rejects.toBe(fault);
  });
});

describe("tune", () => {
  const problem = { shape: circle, k: 200, method: "algebraic-cov", degree: 6 };

  test("returns the same problem with parameters that do what it measured", async () => {
    const onProgress = vi.fn();
    const tuning = await tune(problem, { onProgress });
    expect(tuning.problem).toEqual({ ...problem, parameters: expect.any(Object) });
    expect(tuning.after.global).toBeLessThan(tuning.before.global);
    const measured = await measureError(await solve({ ...tuning.problem, k: tuning.k }));
    expect(measured.global / tuning.after.global).toBeCloseTo(1, 1);
    expect(onProgress.mock.calls.length).toBeGreaterThan(2);
  });

  test("refuses a method that has no parameters", async () => {
    expect(await refusal(tune({ ...problem, method: "nystrom" }))).toMatchObject({
      field: "method",
    });
  });
});
