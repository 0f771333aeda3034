// Solves the problem on standard input in a fresh process, so that the heap is that solve's own.
// With the argument "picture" it also draws the solution. Prints one JSON object.
import { readFileSync } from "node:fs";

/** @type {typeof import("../../wasm/src/index.ts")} */
const penumbra = await import(new URL("../../dist/index.js", import.meta.url).href);
penumbra.configure({ maxWorkers: 1 });
// Enough to have the engine's loops compiled.
await penumbra.solve({ shape: { type: "kite" }, k: 60, method: "panels" });

const problem = JSON.parse(readFileSync(0, "utf8"));
const start = performance.now();
const solution = await penumbra.solve(problem);
const solved = performance.now();
const heapBytes = penumbra.diagnostics().peakHeapBytes;
if (process.argv.includes("picture")) {
  const offset = (/** @type {number} */ i) => ((i + 0.5) / 512 - 0.5) * 6;
  const x = Float64Array.from({ length: 512 * 512 }, (_, i) => offset(i % 512));
  const y = x.map((_, i) => offset(Math.floor(i / 512)));
  await penumbra.nearField(solution, { x, y }, { precision: "picture" });
}
const { method, dofs, converged, warnings } = solution;
const [seconds, pictureSeconds] = [(solved - start) / 1000, (performance.now() - solved) / 1000];
console.log(
  JSON.stringify({ seconds, pictureSeconds, heapBytes, method, dofs, converged, warnings }),
);
