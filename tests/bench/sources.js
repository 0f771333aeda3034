// Many sources on a hard circle: `auto` against each method, and against one source.
import { figure, time } from "./rows.js";
import { solveOrFail } from "./solves.js";
import { bestTime } from "./timing.js";

/** @typedef {import("../../wasm/src/index.ts").Problem} Problem */

/**
 * @param {number} count
 * @returns {number[]} Degrees, spread round the circle.
 */
const angles = (count) => Array.from({ length: count }, (_, j) => 137.5 * j);

/** @type {import("./rows.js").Measure} */
export async function measureSources(penumbra) {
  /** @param {Partial<Problem>} keys */
  const seconds = async (keys) => {
    const problem = /** @type {Problem} */ ({
      shape: { type: "circle" },
      material: "hard",
      ...keys,
    });
    return (await bestTime(() => solveOrFail(penumbra, "many sources", problem))).seconds;
  };
  const rows = [];
  for (const count of [30, 100]) {
    const sources = angles(count).map((angle) => ({
      type: /** @type {const} */ ("point"),
      at: [Math.cos, Math.sin].map((part) => 3 * part((angle * Math.PI) / 180)),
    }));
    const auto = await seconds({ k: 1000, sources });
    const quicker = Math.min(
      await seconds({ k: 1000, sources, method: "panels" }),
      await seconds({ k: 1000, sources, method: "creeping" }),
    );
    rows.push(
      time(`${count} point sources, k = 1000`, auto),
      figure("  over the quicker method", auto / quicker, "×", { atMost: 1.5 }),
    );
  }
  const waves = angles(30).map((incidenceDeg) => ({
    type: /** @type {const} */ ("plane"),
    incidenceDeg,
  }));
  const all = await seconds({ k: 1e5, sources: waves });
  const one = await seconds({ k: 1e5 });
  return [
    ...rows,
    time("30 plane waves, k = 1e5", all),
    figure("  over 30 times one", all / (30 * one), "×", { atMost: 1.5 }),
  ];
}
