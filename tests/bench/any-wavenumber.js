// Hard walls and corners beside the soft ellipse, whose cost they should match in kind.
import { figure } from "./rows.js";
import { costRatio, timeSolve } from "./solves.js";

/** @type {Partial<import("../../wasm/src/index.ts").Problem>} */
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

/** @type {import("./rows.js").Measure} */
export async function measureAnyWavenumber(penumbra) {
  const low = await timeSolve(penumbra, "soft ellipse, k = 1e2", { k: 100 });
  const soft = await timeSolve(penumbra, "soft ellipse, k = 1e6", { k: 1e6 });
  const hard = await timeSolve(penumbra, "hard ellipse, k = 1e6", { k: 1e6, material: "hard" });
  const lowSquare = await timeSolve(penumbra, "soft square, k = 1e2", { ...square, k: 100 });
  const highSquare = await timeSolve(penumbra, "soft square, k = 1e6", { ...square, k: 1e6 });
  const heap = penumbra.diagnostics().peakHeapBytes / 1e6;
  return [
    ...[low, soft, hard, lowSquare, highSquare].map(({ row }) => row),
    costRatio("soft ellipse, k = 1e6 over k = 1e2", soft, low, 2.5),
    costRatio("hard ellipse over soft, k = 1e6", hard, soft, 3),
    costRatio("square over soft ellipse, k = 1e6", highSquare, soft, 40),
    costRatio("square, k = 1e6 over k = 1e2", highSquare, lowSquare, 6),
    figure("WebAssembly heap after these", heap, "MB", { atMost: 128 }),
  ];
}
