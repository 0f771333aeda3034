import fc from "fast-check";
import { expect, test } from "vitest";
import { markAnswer, readAnswer } from "../../web/course/page/answers.ts";

const { PI, E, SQRT2, sqrt, log } = Math;

test.each([
  ["10pi", 10 * PI],
  ["10 * Pi", 10 * PI],
  ["2π", 2 * PI],
  ["π/20", PI / 20],
  ["1/2π", 1 / (2 * PI)],
  ["1/3", 1 / 3],
  ["1,5", 1.5],
  ["0,157", 0.157],
  ["1.250,5", 1250.5],
  ["1,250.5", 1250.5],
  ["31 623", 31623],
  ["31'623", 31623],
  [".5", 0.5],
  ["1½", 1.5],
  ["−3", -3],
  ["-2^2", -4],
  ["2^3^2", 512],
  ["2**3", 8],
  ["3e-4", 3e-4],
  ["3 x 10^-4", 3e-4],
  ["3×10⁻⁴", 3e-4],
  ["3·10^{-4}", 3e-4],
  ["1000^(1/6)", sqrt(10)],
  ["2√2", 2 * SQRT2],
  ["sqrt(2pi)", sqrt(2 * PI)],
  [String.raw`$\frac{\sqrt{2\pi}}{3}$`, sqrt(2 * PI) / 3],
  ["6(36 + 1)", 222],
  ["8 ln 10 / 2", 4 * log(10)],
  ["20log10(100)", 40],
  ["exp(1) - 2e", -E],
  ["400 cos(60°)", 200],
  ["ka = 31.4", 31.4],
  ["≈ 31.4", 31.4],
])("%j is read as %d", (text, value) => {
  expect(readAnswer(text)).toEqual([expect.closeTo(value, 10)]);
});

test.each(["", "1/0", "many", "1 2", "2 +", "(1", "1)", "sqrt", "1.2.3", "x^0", "constructor"])(
  "%j is unreadable",
  (text) => expect(readAnswer(text)).toEqual([]),
);

test.each([
  ["1250", "right"],
  ["1,250", "right"],
  ["1249,5", "right"],
  ["1250 km", "right"],
  ["1250 m", "unreadable"],
  ["1280", "close"],
  ["−1250", "wrong"],
  ["10^3", "wrong"],
])("the answer %j to 1250 km is %s", (text, verdict) => {
  expect(markAnswer(text, 1250, 0.01, "km").mark).toBe(verdict);
});

test("no text makes the reader throw", () => {
  const symbols = fc.constantFrom(..."0123.,e()^*/+-π√²½ x\\{}", "pi", "ln");
  fc.assert(
    fc.property(fc.string({ unit: symbols }), (text) => readAnswer(text).every(Number.isFinite)),
    { seed: 15, numRuns: 2000 },
  );
  expect(readAnswer("(".repeat(100_000))).toEqual([]);
});
