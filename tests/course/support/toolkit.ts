/** What a lesson's checks may use beside the API and `Math`. The guide for lecturers lists them. */
import {
  farField,
  nearField,
  receiverReadings,
  slowAmplitude,
  surfaceCurrent,
  surfaceField,
} from "../../../wasm/src/index.ts";
import { solveOnce } from "./figures.ts";

const { PI, cos, sin, exp, hypot } = Math;

export const shapes = {
  circle: { type: "circle" },
  ellipse: { type: "ellipse", a: 2, b: 1 },
} as const;

/** The unit circle, by its exact series unless a method is given. */
export const circle = (k, settings = {}) =>
  solveOnce({ shape: shapes.circle, k, method: "series", ...settings });
export const ellipse = (k, settings = {}) => solveOnce({ shape: shapes.ellipse, k, ...settings });

const first = ({ re, im }) => ({ re: re[0], im: im[0] });
export const currentAt = async (solution, t) => first(await surfaceCurrent(solution, [t]));
export const surfaceAt = async (solution, t) => first(await surfaceField(solution, [t]));
export const slowAt = async (solution, t) => first(await slowAmplitude(solution, [t]));
export const fieldAt = async (solution, x, y) =>
  first(await nearField(solution, { x: [x], y: [y] }));
export const lossAt = async (solution, x, y) =>
  (await receiverReadings(solution, { x: [x], y: [y] })).insertionLossDb[0];
export const farAt = async (solution, angleDeg) => first(await farField(solution, [angleDeg]));
export const widthAt = async (solution, angleDeg) =>
  (await farField(solution, [angleDeg])).scatteringWidth[0];

export const modulus = ({ re, im }) => hypot(re, im);
export const argument = ({ re, im }) => Math.atan2(im, re);
export const moduli = ({ re, im }) => re.map((value, j) => hypot(value, im[j]));
export const phasor = (phase, size = 1) => ({ re: size * cos(phase), im: size * sin(phase) });
export const plus = (a, b) => ({ re: a.re + b.re, im: a.im + b.im });
export const times = (a, b) => phasor(argument(a) + argument(b), modulus(a) * modulus(b));
export const distance = (a, b) => hypot(a.re - b.re, a.im - b.im);

export const degrees = (radians) => (180 * radians) / PI;
/** Of a ratio of powers. */
export const decibels = (ratio) => 10 * Math.log10(ratio);
export const indexOfLargest = (values) => values.indexOf(Math.max(...values));
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const roundTheBoundary = (length) => Array.from({ length }, (_, j) => (2 * PI * j) / length);

export function relativeError(values, exact) {
  const gaps = exact.re.map((re, j) => hypot(values.re[j] - re, values.im[j] - exact.im[j]));
  return hypot(...gaps) / hypot(...exact.re, ...exact.im);
}

/** Simpson's rule. */
export function integral(f, from, to, panels = 4000) {
  const h = (to - from) / panels;
  const panel = (_, j) => f(from + j * h) + 4 * f(from + (j + 0.5) * h) + f(from + (j + 1) * h);
  return (h / 6) * sum(Array.from({ length: panels }, panel));
}

/** By bisection; f must change sign. */
export function root(f, from, to) {
  if (!(f(from) * f(to) < 0)) throw new Error(`no change of sign from ${from} to ${to}`);
  let [low, high] = f(from) < 0 ? [from, to] : [to, from];
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (f(middle) < 0) low = middle;
    else high = middle;
  }
  return low;
}

/** By trisection; f may be asynchronous and must have one minimum. */
export async function argMin(f, from, to) {
  let [low, high] = [from, to];
  for (let step = 0; step < 25; step++) {
    const third = (high - low) / 3;
    if ((await f(low + third)) < (await f(high - third))) high -= third;
    else low += third;
  }
  return (low + high) / 2;
}

// The special functions come from their definitions, so that they owe nothing to the solver.

export const eulerGamma = 0.5772156649015329;

export const besselJ = (n, x) => integral((t) => cos(n * t - x * sin(t)), 0, PI, 400) / PI;

export function besselY(n, x) {
  const decay = (t) => (exp(n * t) + (-1) ** n * exp(-n * t)) * exp(-x * Math.sinh(t));
  return (integral((t) => sin(x * sin(t) - n * t), 0, PI) - integral(decay, 0, 8)) / PI;
}

export const hankelModulus = (n, x) => hypot(besselJ(n, x), besselY(n, x));

/** The integral of exp(is²) up to z, scaled to go from 0 to 1. */
export function fresnel(z) {
  const [re, im] = [cos, sin].map((part) => integral((s) => part(s * s), 0, z));
  return plus({ re: 0.5, im: 0 }, times(phasor(-PI / 4, 1 / Math.sqrt(PI)), { re, im }));
}

/** Ai by its Maclaurin series, for moderate x. */
export function airy(x) {
  let [even, odd, total] = [0.3550280538878172, -0.2588194037928068 * x, 0];
  for (let n = 3; n < 120; n += 3) {
    total += even + odd;
    even *= x ** 3 / ((n - 1) * n);
    odd *= x ** 3 / (n * (n + 1));
  }
  return total;
}
