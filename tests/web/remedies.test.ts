import { expect, test } from "vitest";
import { blameOf } from "../../web/lab/model/failure.ts";
import { withinLimit } from "../../web/lab/model/remedies.ts";

const failure = (details) => ({ code: "too-large", field: "", message: "", ...details });
const inHertz = { frequency: 1e9, speed: 2 * Math.PI * 10 };

test.each([
  [{ path: ["k"], limit: 1239.9 }, { k: 1e6 }, { k: 1230 }],
  [{ path: ["k"], limit: 0.001231, code: "unsupported" }, { k: 1e-9 }, { k: 0.00124 }],
  [{ path: ["k"], limit: 1239.9 }, inHertz, { frequency: 12300 }],
  [{ path: ["frequency"], limit: 1239.9 }, inHertz, { frequency: 1230 }],
  [{ path: ["quadrature"], related: ["k"], limit: 1239.9 }, { k: 1e6 }, { k: 1230 }],
  [{ path: ["degree"], limit: 40 }, { k: 1e6 }, undefined],
  [{ path: ["k"] }, { k: 1e6 }, undefined],
])("the remedy for %j is on the safe side of its limit", (details, settings, patch) => {
  expect(withinLimit(failure(details), settings)?.patch).toEqual(patch);
});

test.each([
  [{ path: ["shape", "points"] }, [0]],
  [{ path: ["obstacles"] }, []],
  [{ path: ["obstacles", 1, "shape"], related: ["obstacles", 4, "shape"] }, [1, 4]],
  [{ path: ["sources", 2, "at"], related: ["obstacles", 3] }, [3]],
])("%j blames the obstacles %j", (details, obstacles) => {
  expect(blameOf(failure({ ...details, place: [1, 2] }))).toEqual({ obstacles, place: [1, 2] });
});
