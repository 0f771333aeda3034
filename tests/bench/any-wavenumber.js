// Hard walls and corners beside the soft ellipse, whose cost they should match in kind.
import { figure } from "./rows.js";

/** @type {Partial<import("./parts.js").Problem>} */
const square = {
  shape: {
    type: "polygon",
    points: [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ],
  },
  incidenceDeg: 30,
};

/**
 * @param {import("./parts.js").Penumbra} penumbra
 * @param {typeof import("./parts.js").timeSolve} timeSolve
 */
export async function measureAnyWavenumber(penumbra, timeSolve) {
  const low = await timeSolve(penumbra, "soft ellipse, k = 1e2", { k: 100 });
  const soft = await timeSolve(penumbra, "soft ellipse, k = 1e6", { k: 1e6 });
  const hard = await timeSolve(penumbra, "hard ellipse, k = 1e6", { k: 1e6, material: "hard" });
  const lowSquare = await timeSolve(penumbra, "soft square, k = 1e2", { ...square, k: 100 });
  const highSquare = await timeSolve(penumbra, "soft square, k = 1e6", { ...square, k: 1e6 });
  const heap = penumbra.diagnostics().peakHeapBytes / 1e6;
  return [
    ...[low, soft, hard, lowSquare, highSquare].map(({ row }) => row),
    figure("soft ellipse, k = 1e6 over k = 1e2", soft.seconds / low.seconds, "×", { atMost: 2.5 }),
    figure("hard ellipse over soft, k = 1e6", hard.seconds / soft.seconds, "×", { atMost: 3 }),
    figure("square over soft ellipse, k = 1e6", highSquare.seconds / soft.seconds, "×", {
      atMost: 40,
    }),
    figure("square, k = 1e6 over k = 1e2", highSquare.seconds / lowSquare.seconds, "×", {
      atMost: 6,
    }),
    figure("WebAssembly heap after these", heap, "MB", { atMost: 128 }),
  ];
}
