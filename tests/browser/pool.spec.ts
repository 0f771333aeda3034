// The library alone, as dist/ holds it: where its workers start, and how they fail.
import { cp, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { serveSite } from "../../wasm/src/cli/static-server.ts";
import { test as base, expect, strictPolicy } from "./support/site.ts";

const dist = fileURLToPath(new URL("../../dist", import.meta.url));

/** Serves the library with an empty page beside it, under the strict policy. */
const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads dependencies from this pattern.
  library: async ({}, use) => {
    const folder = await mkdtemp(join(tmpdir(), "penumbra-library-"));
    await cp(dist, folder, { recursive: true, filter: (path) => path !== join(dist, "site") });
    await writeFile(join(folder, "index.html"), '<link rel="icon" href="data:,">');
    await writeFile(
      join(folder, "framed.html"),
      '<iframe sandbox="allow-scripts" src="index.html"></iframe>',
    );
    const server = await serveSite(folder, { base: "/lib/", headers: strictPolicy });
    await use(server.url);
    await server.close();
    await rm(folder, { recursive: true });
  },
});

/** Solves three problems at once, with both modules. Gives Kress's value for the kite's far field, or the error. */
function solveIn(page, library) {
  return page.evaluate(async (url) => {
    const { farField, solve } = await import(url);
    const kite = (k, method) => solve({ shape: { type: "kite" }, k, method, tolerance: 1e-10 });
    try {
      const [solution] = await Promise.all([kite(1, "panels"), kite(2, "panels"), kite(3)]);
      return (await farField(solution, [0])).re[0].toFixed(7);
    } catch ({ name, code, message }) {
      return `${name} ${code}: ${message}`;
    }
  }, `${library}index.js`);
}

const kress = "-1.6274575";
const workerSchemes = (page) => [
  ...new Set(page.workers().map((worker) => worker.url().split(":")[0])),
];

test("on the library's origin, plain workers share one download of each module", async ({
  page,
  library,
  consoleErrors,
}) => {
  const downloads = [];
  page.on("request", (request) => /wasm/.test(request.url()) && downloads.push(request.url()));
  await page.goto(library);
  expect(await solveIn(page, library)).toBe(kress);
  expect(workerSchemes(page)).toEqual(["http"]);
  expect(downloads).toEqual(
    ["first", "rest"].map((part) => `${library}engine/penumbra-${part}.wasm`),
  );
  expect(consoleErrors).toEqual([]);
});

test("on another origin, workers start from a blob", async ({
  page,
  library,
  hostPage,
  consoleErrors,
}) => {
  await page.goto(await hostPage(""));
  expect(await solveIn(page, library)).toBe(kress);
  expect(workerSchemes(page)).toEqual(["blob"]);
  expect(consoleErrors).toEqual([]);
});

test("in a sandboxed frame, workers start from a blob", async ({
  page,
  library,
  hostPage,
  consoleErrors,
}) => {
  await page.goto(await hostPage('<iframe sandbox="allow-scripts" srcdoc="<p>"></iframe>'));
  const frame = page.frames()[1];
  expect(await frame.evaluate(() => origin)).toBe("null");
  expect(await solveIn(frame, library)).toBe(kress);
  const maxWorkers = (url) => import(url).then(({ diagnostics }) => diagnostics().maxWorkers);
  expect(await frame.evaluate(maxWorkers, `${library}index.js`)).toBeGreaterThan(1);
  expect(consoleErrors).toEqual([]);
});

test("sandboxed under the strict policy, where no worker may start, it solves on the page", async ({
  page,
  library,
}) => {
  await page.goto(`${library}framed.html`);
  expect(await solveIn(page.frames()[1], library)).toBe(kress);
  expect(page.workers()).toEqual([]);
});

for (const [file, message] of [
  ["penumbra-first.wasm", /^PenumbraError internal: .* not be loaded .*first.wasm.*503/],
  ["penumbra-rest.wasm", /^PenumbraError internal: .* not be loaded .*rest.wasm.*503/],
  ["penumbra-worker.js", /^PenumbraError internal: .*penumbra-worker.js did not load/],
]) {
  test(`when ${file} fails to load, the next call tries again`, async ({ page, library }) => {
    await page.goto(library);
    await page
      .context()
      .route(`**/${file}`, (route) => route.fulfill({ status: 503 }), { times: 1 });
    expect(await solveIn(page, library)).toMatch(message);
    expect(await solveIn(page, library)).toBe(kress);
  });
}

test("a second module of another build is refused, and the right one then serves", async ({
  page,
  library,
}) => {
  const body = await readFile(`${dist}/engine/penumbra-rest.wasm`);
  const [{ module: build }] = WebAssembly.Module.imports(new WebAssembly.Module(body));
  body.write("x", body.indexOf(build));
  await page.goto(library);
  await page.route("**/penumbra-rest.wasm", (route) => route.fulfill({ body }), { times: 1 });
  expect(await solveIn(page, library)).toMatch(/rest.wasm \(it belongs to another release/);
  expect(await solveIn(page, library)).toBe(kress);
});

test("a job that starts again keeps its arrays, and gives what the whole engine gives", async ({
  page,
  library,
  consoleErrors,
}) => {
  const downloads = [];
  page.on("request", (request) => downloads.push(...(/[\w-]+\.wasm$/.exec(request.url()) ?? [])));
  await page.goto(library);
  const penumbra = await page.evaluateHandle((url) => import(url), `${library}index.js`);
  const solution = await penumbra.evaluateHandle(({ solve }) =>
    solve({ shape: { type: "circle" }, k: 40 }),
  );
  const amplitude = () =>
    penumbra.evaluate(
      async ({ slowAmplitude }, solution) => [
        ...(await slowAmplitude(solution, Float64Array.of(1, 2, 3))).re,
      ],
      solution,
    );
  expect(downloads).toEqual(["penumbra-first.wasm"]);
  const inParts = await amplitude();
  expect(inParts).toHaveLength(3);
  await penumbra.evaluate(({ configure }) => configure({ wasmUrl: "engine/penumbra.wasm" }));
  expect(await amplitude()).toEqual(inParts);
  expect(downloads).toEqual(["penumbra-first.wasm", "penumbra-rest.wasm", "penumbra.wasm"]);
  expect(consoleErrors).toEqual([]);
});

test("an abort does not wait for the second module, nor lose its download", async ({
  page,
  library,
}) => {
  await page.goto(library);
  const held = [];
  await page.route("**/penumbra-rest.wasm", (route) => void held.push(route));
  const outcome = page.evaluate(async (url) => {
    const { solve } = await import(url);
    globalThis.controller = new AbortController();
    const problem = { shape: { type: "kite" }, k: 1, method: "panels" };
    return solve(problem, { signal: controller.signal }).catch((error) => error.name);
  }, `${library}index.js`);
  await expect.poll(() => held.length).toBe(1);
  await page.evaluate(() => controller.abort());
  expect(await outcome).toBe("AbortError");
  await held[0].continue();
  expect(await solveIn(page, library)).toBe(kress);
  expect(held).toHaveLength(1);
});

test("a .wasm served under another name and type is found through configure", async ({
  page,
  library,
}) => {
  await page.goto(library);
  await page.route("**/penumbra*.wasm", (route) => route.abort());
  const moved = { path: `${dist}/engine/penumbra.wasm`, contentType: "application/octet-stream" };
  await page.route("**/moved.bin", (route) => route.fulfill(moved));
  await page.evaluate(
    async (url) => (await import(url)).configure({ wasmUrl: "moved.bin" }),
    `${library}index.js`,
  );
  expect(await solveIn(page, library)).toBe(kress);
});

for (const contentType of ["text/html", "application/wasm"]) {
  test(`a page sent as ${contentType} for the .wasm is named`, async ({ page, library }) => {
    await page.goto(library);
    const body = "<!doctype html><title>Sign in</title>";
    await page.route("**/penumbra-first.wasm", (route) => route.fulfill({ body, contentType }));
    expect(await solveIn(page, library)).toMatch(/first.wasm \(the server sent an HTML page/);
  });
}

test("a browser without WebAssembly is told so", async ({ page, library }) => {
  await page.goto(library);
  await page.evaluate(() => Reflect.deleteProperty(globalThis, "WebAssembly"));
  expect(await solveIn(page, library)).toMatch(/^PenumbraError unsupported: .*WebAssembly SIMD/);
});

test("an abort ends the worker of a long solve, and the next solve works", async ({
  page,
  library,
}) => {
  await page.goto(library);
  const name = await page.evaluate(async (url) => {
    const { solve } = await import(url);
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    return solve({ shape: { type: "kite" }, k: 600, method: "nystrom" }, options).catch(
      (error) => error.name,
    );
  }, `${library}index.js`);
  expect(name).toBe("AbortError");
  await expect.poll(() => page.workers().length).toBe(0);
  expect(await solveIn(page, library)).toBe(kress);
});
