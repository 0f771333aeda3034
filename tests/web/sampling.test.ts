import { expect, test } from "vitest";
import { twoPi } from "../../web/lab/numbers.ts";
import { drawnModulus, followable, modulusOf, sampling } from "../../web/lab/plot/sampling.ts";

const pixels = 500;
const gridFor = (k, layers = []) =>
  sampling({ range: [0, twoPi], pixels, fringe: Math.PI / k, layers, period: twoPi });
const wave = (t, phase) => ({
  re: t.map((at) => Math.cos(phase(at))),
  im: t.map((at) => Math.sin(phase(at))),
});

test("fringes that the pixels can show get eight samples each", () => {
  const grid = gridFor(60);
  expect(grid.averaged).toBe(false);
  expect(grid.x.length).toBeGreaterThan(8 * 120);
});

// With one sample a pixel, k near a multiple of 250 would draw a slow false beat.
test.each([251, 499, 1001, 1e4 + 1, 1e6 + 3])("a standing wave at k = %d is drawn flat", (k) => {
  const grid = gridFor(k);
  for (const slower of [1, 0.7, 0.4]) {
    const modulus = grid.points.map((t) => Math.abs(Math.cos(slower * k * t)));
    const drawn = drawnModulus(grid, modulus);
    expect(Math.max(...drawn.map((value) => Math.abs(value - Math.SQRT1_2)))).toBeLessThan(0.01);
  }
});

test("averaging keeps a smooth modulus", () => {
  const grid = gridFor(1e4);
  const { re, im } = wave(grid.points, (t) => 1e4 * t);
  const size = (t) => 2 + Math.sin(t);
  const drawn = drawnModulus(
    grid,
    modulusOf({ re, im }).map((value, i) => value * size(grid.points[i])),
  );
  expect(Math.max(...drawn.map((value, i) => Math.abs(value - size(grid.x[i]))))).toBeLessThan(
    1e-5,
  );
});

test("a line follows a wave only where it has seven pixels to a period", () => {
  const k = 400;
  const grid = gridFor(k);
  const followed = followable(
    grid,
    wave(grid.points, (t) => k * Math.cos(t)),
  );
  const pixelsToAPeriod = (t) => twoPi / Math.abs(k * Math.sin(t)) / grid.pixel;
  grid.x.forEach((t, i) => {
    if (Math.abs(pixelsToAPeriod(t) - 7) > 0.5) expect(followed[i]).toBe(pixelsToAPeriod(t) > 7);
  });
  expect(new Set(followed).size).toBe(2);
});

test("a layer narrower than a pixel is sampled across its width", () => {
  const { x } = gridFor(1e7, [{ at: 1.5, width: 0.004 }]);
  expect(x.filter((t) => Math.abs(t - 1.5) <= 0.004).length).toBeGreaterThan(15);
  expect([...x]).toEqual([...x].sort((a, b) => a - b));
});
