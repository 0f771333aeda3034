// Biome refuses circles of import statements and calls. It does not see `import("…")` as a type.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { root } from "./support.ts";

const sources = ["wasm", "web", "scripts", "tests/bench"].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .map((file) => join(folder, file))
    .filter((file) => /\.[jt]s$/.test(file) && !file.startsWith("wasm/src/engine/")),
);

function importsOf(file) {
  const text = readFileSync(join(root, file), "utf8");
  return [...text.matchAll(/\b(?:from |import |import\(\s*)"(\.[^"]*\.[jt]s)"/g)]
    .map(([, path]) => join(dirname(file), path))
    .filter((path) => existsSync(join(root, path)));
}

function circlesAmong(files, next) {
  const [seen, circles] = [new Set(), []];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const other of next(file)) visit(other, [...path, file]);
  };
  for (const file of files) visit(file, []);
  return circles;
}

test("no module imports itself through others, even in a type or a comment's type", () => {
  expect(circlesAmong(sources, importsOf)).toEqual([]);
});

test("one import against the grain would be found", () => {
  const [low, high] = ["wasm/src/errors.ts", "web/lab/index.ts"];
  const circles = circlesAmong([high], (file) => (file === low ? [high] : importsOf(file)));
  expect(circles).toEqual([expect.stringContaining(`${low} → ${high}`)]);
});
