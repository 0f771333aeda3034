// The points of a picture, and the check without which its time does not count.
import { StepFailed } from "../../scripts/lib/commands.js";

/**
 * @param {{ x: number, y: number }} centre
 * @param {number} width
 */
export function pixels(centre, width) {
  const offset = (/** @type {number} */ i) => ((i + 0.5) / 512 - 0.5) * width;
  const length = 512 * 512;
  return {
    x: Float64Array.from({ length }, (_, i) => centre.x + offset(i % 512)),
    y: Float64Array.from({ length }, (_, i) => centre.y + offset(Math.floor(i / 512))),
  };
}

/**
 * The largest error of every 37th pixel against the full-precision field. It fails above 1e-3.
 * @param {import("./rows.js").Penumbra} penumbra
 * @param {import("../../wasm/src/index.ts").Solution} solution
 * @param {ReturnType<typeof pixels>} points
 * @param {import("../../wasm/src/index.ts").ComplexArray} picture
 */
export async function checkPicture(penumbra, solution, points, picture) {
  const some = (/** @type {Float64Array} */ values) => values.filter((_, i) => i % 37 === 0);
  const full = await penumbra.nearField(solution, { x: some(points.x), y: some(points.y) });
  const [re, im] = [some(picture.re), some(picture.im)];
  const error = Math.max(...re.map((_, i) => Math.hypot(re[i] - full.re[i], im[i] - full.im[i])));
  if (!(error <= 1e-3)) {
    throw new StepFailed(`The picture at k = ${solution.problem.k} is out by ${error}`);
  }
  return error;
}
