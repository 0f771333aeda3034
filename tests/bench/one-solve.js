// Solves the problem on standard input in a fresh process, so that the heap is that solve's own.
// With the argument "picture" it also draws the solution. Prints one JSON object.
import { readFileSync } from "node:fs";
import { checkPicture, pixels } from "./pictures.js";

/** @type {typeof import("../../wasm/src/index.ts")} */
const penumbra = await import(new URL("../../dist/index.js", import.meta.url).href);
penumbra.configure({ maxWorkers: 1 });
// Enough to have the engine's loops compiled.
await penumbra.solve({ shape: { type: "kite" }, k: 60, method: "panels" });

const problem = JSON.parse(readFileSync(0, "utf8"));
const start = performance.now();
const solution = await penumbra.solve(problem);
const seconds = (performance.now() - start) / 1000;
const heapBytes = penumbra.diagnostics().peakHeapBytes;

async function draw() {
  const begun = performance.now();
  const points = pixels({ x: 0, y: 0 }, 6);
  const picture = await penumbra.nearField(solution, points, { precision: "picture" });
  const pictureSeconds = (performance.now() - begun) / 1000;
  return { pictureSeconds, pictureError: await checkPicture(penumbra, solution, points, picture) };
}

const drawn = process.argv.includes("picture") ? await draw() : {};
const { method, dofs, converged, warnings } = solution;
console.log(JSON.stringify({ seconds, ...drawn, heapBytes, method, dofs, converged, warnings }));
