import type { Study } from "./types/batches.ts";

const grid = { k: [50, 100, 200, 400, 800], degrees: [4, 8, 12, 16, 20], tune: true };
const directionDeg = (x: number, y: number): number => (Math.atan2(y, x) * 180) / Math.PI;

/** The three comparisons of Ecevit and Eruslu, arXiv:1609.02216, ready for `study`. */
export const paperStudies: Readonly<Record<"circle" | "ellipse" | "kite", Study>> = {
  circle: {
    ...grid,
    shape: { type: "circle", radius: 1 },
    incidenceDeg: 0,
    methods: [
      { method: "algebraic", levels: 2 },
      { method: "algebraic-cov", intervals: 6 },
    ],
  },
  ellipse: {
    ...grid,
    shape: { type: "ellipse", a: 2, b: 1 },
    incidenceDeg: directionDeg(3, 1),
    methods: [
      { method: "trig", levels: 2, intervals: 7 },
      { method: "trig-cov", intervals: 6 },
    ],
  },
  kite: {
    ...grid,
    shape: { type: "kite" },
    incidenceDeg: directionDeg(4, 1),
    methods: [
      { method: "algebraic-cov", intervals: 7 },
      { method: "trig-cov", intervals: 6 },
    ],
  },
};
