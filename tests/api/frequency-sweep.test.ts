import { expect, test } from "vitest";
import { farField, frequencySweep, receiverReadings, solve } from "../../wasm/src/index.ts";
import { barrier, circle, refusal } from "./support.ts";

const receivers = { x: [4, -2], y: [0.5, 3] };

test("gives what single solves give, in the list's order, and streams it", async () => {
  const streamed = [];
  const frequency = [150, 40, 90];
  const results = await frequencySweep(
    barrier,
    { frequency, anglesDeg: [30], ...receivers },
    { onResult: (result) => streamed.push(result) },
  );
  expect(new Set(streamed)).toEqual(new Set(results));
  expect(results.map((result) => result.frequency)).toEqual(frequency);

  const alone = await solve({ ...barrier, frequency: 40 });
  const { re, im, ...readings } = await receiverReadings(alone, receivers);
  const { method, dofs, converged, errorEstimate, warnings } = alone;
  expect(results[1]).toEqual({
    index: 1,
    k: (2 * Math.PI * 40) / 343,
    frequency: 40,
    ...{ method, dofs, converged, errorEstimate, warnings },
    farField: await farField(alone, [30]),
    nearField: { re, im },
    receivers: readings,
  });
});

test("the list replaces the problem's own k or frequency, which may be missing", async () => {
  const [byK] = await frequencySweep(barrier, { k: [2 * Math.PI * 0.1] });
  expect(byK.frequency).toBeCloseTo(34.3, 10);
  const [bare] = await frequencySweep({ shape: circle }, { k: Float64Array.of(2) });
  expect(bare).toMatchObject({ k: 2, converged: true });
  expect(bare).not.toHaveProperty("frequency");
});

test("a solve that is refused costs no other", async () => {
  const results = await frequencySweep({ shape: circle, k: 1 }, { k: [1e9, 2, 1e-9] });
  expect(results).toMatchObject([
    { k: 1e9, error: { code: "too-large", field: "k", message: expect.stringContaining("limit") } },
    { k: 2, converged: true },
    { k: 1e-9, error: { code: "unsupported" } },
  ]);
});

test.each([
  [{}, {}, "k", /list of wavenumbers/],
  [{}, { k: [1], frequency: [1] }, "frequency", /both given/],
  [{}, { k: [1, 0] }, "k", /k\[1\] is 0/],
  [{}, { k: [1], x: [1] }, "y", /one of each/],
  [{}, { k: [1], angles: [1] }, "angles", /Did you mean "anglesDeg"/],
  [{}, { k: Array(5000).fill(1), anglesDeg: Array(5000).fill(0) }, "k", /25000000 values/],
  [{ k: 1 }, { frequency: [100] }, "speed", /missing/],
  [{ sources: [{ type: "point", at: [0, 0] }] }, { k: [1, 2] }, "sources.at", /inside/],
])("bad input %# is refused as a whole", async (change, request, field, message) => {
  const error = await refusal(frequencySweep({ shape: circle, ...change }, request));
  expect(error).toMatchObject({ field, message: expect.stringMatching(message) });
});
