import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { build } from "esbuild";
import { publint } from "publint";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { tool } from "../../scripts/lib/commands.js";
import { findChromium } from "../../scripts/lib/requirements.js";
import { serveSite } from "../../wasm/src/cli/static-server.ts";
import { kiteForward, output, readJson, root, run, scratchFolder, start } from "./support.ts";

const folder = scratchFolder();
const installed = join(folder, "node_modules/penumbra-bem");
const inFolder = { cwd: folder };
let tarball;

beforeAll(async () => {
  cpSync(join(root, "tests/package/consumer"), folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  tarball = (await output(["npm", "pack", "--ignore-scripts", "--silent", root], inFolder)).trim();
  await output(["npm", "install", "--offline", "--no-audit", `./${tarball}`], inFolder);
});

test("the tarball needs nothing else, and publint has nothing to say", async () => {
  const { dependencies, scripts } = readJson(installed, "package.json");
  expect(dependencies).toBeUndefined();
  expect(Object.keys(scripts).filter((name) => /^(pre|post)?install$/.test(name))).toEqual([]);
  expect(readdirSync(join(installed, "dist/site/course"))).toContain("index.html");
  const bytes = new Uint8Array(readFileSync(join(folder, tarball)));
  expect((await publint({ pack: { tarball: bytes.buffer } })).messages).toEqual([]);
});

test("the notices name what is compiled in and every package that is bundled", () => {
  const dist = join(installed, "dist");
  const notices = readFileSync(join(dist, "THIRD_PARTY_NOTICES.txt"), "utf8");
  const code = readdirSync(dist)
    .filter((name) => name.endsWith(".js"))
    .map((name) => readFileSync(join(dist, name), "utf8"));
  const bundled = new Set(
    code.join("").match(/(?<=\/\/(?:#region)? node_modules\/)(@[^/]+\/)?[^/]+/g),
  );
  expect(bundled).toContain("valibot");
  for (const name of [...bundled, "katex", "Eigen", "Boost.Math", "Emscripten's", "musl"]) {
    expect(notices).toContain(`=\n${name} `);
  }
});

test("plain Node solves, and so does the command", async () => {
  expect(await output([process.execPath, "forward.js"], inFolder)).toBe(`${kiteForward}\n`);
  const flags = "--shape kite --k 1 --tolerance 1e-10 --far-field 1".split(" ");
  const printed = await output(["node_modules/.bin/penumbra", "solve", ...flags], inFolder);
  const { re, im } = JSON.parse(printed).farField;
  expect(`${re[0].toFixed(8)} ${im[0].toFixed(8)}`).toBe(kiteForward);
});

test("Node solves beside the global document of a test runner", async () => {
  const source = `
    import { parseHTML } from ${JSON.stringify(import.meta.resolve("linkedom"))};
    globalThis.document = parseHTML("<html><head></head><body><output></output></body></html>").document;
    await import("./forward.js");
    console.log(document.querySelector("output").textContent);`;
  const printed = await output([process.execPath, "--input-type=module", "-e", source], inFolder);
  expect(printed).toBe(`${kiteForward}\n`);
});

test("a Node without getBuiltinModule is outside `engines`, and is told what to use", async () => {
  expect(readJson(installed, "package.json").engines.node).toBe("^20.16.0 || >=22.3.0");
  const source = 'delete process.getBuiltinModule; import("./forward.js")';
  const { stderr } = await run([process.execPath, "-e", source], inFolder);
  expect(stderr).toMatch(/PenumbraError: Node .* lacks process.getBuiltinModule.*22\.3/);
});

/** Bundles a solve that needs both modules, with either the engine's folder or the .wasm alone. */
async function bundled(format, wasmUrl) {
  const place = join(folder, `${format}-${wasmUrl ?? "engine"}`);
  const contents = `
    import { configure, farField, solve } from "penumbra-bem";
    configure(${JSON.stringify({ wasmUrl })});
    solve({ shape: { type: "kite" }, k: 1, method: "panels", tolerance: 1e-10 })
      .then((solution) => farField(solution, [0]))
      .then(({ re, im }) => console.log(re[0].toFixed(8), im[0].toFixed(8)), console.log);`;
  const outfile = join(place, { cjs: "js/app.cjs", esm: "js/app.mjs", iife: "js/app.js" }[format]);
  await build({ stdin: { contents, resolveDir: folder }, bundle: true, format, outfile });
  const engine = join(installed, "dist/engine");
  if (wasmUrl) cpSync(join(engine, "penumbra.wasm"), join(place, wasmUrl));
  else cpSync(engine, join(place, "js/engine"), { recursive: true });
  return { place, outfile };
}

test.each([
  ["cjs", undefined],
  ["cjs", "moved.wasm"],
  ["esm", "moved.wasm"],
])("bundled by esbuild as %s, with wasmUrl %s, Node solves", async (format, wasmUrl) => {
  const { place, outfile } = await bundled(format, wasmUrl);
  expect(await output([process.execPath, outfile], { cwd: place })).toBe(`${kiteForward}\n`);
});

const nodeTypes = ["--typeRoots", join(root, "node_modules/@types"), "--types", "node"];

test.each([
  ["Node", ["--module", "nodenext", "--lib", "es2022", ...nodeTypes, "library.ts"]],
  ["a bundler", ["--module", "preserve", "--lib", "es2022,dom", "library.ts", "element.ts"]],
])("strict TypeScript for %s compiles, library check included", async (_, flags) => {
  const strict = ["--strict", "--exactOptionalPropertyTypes", "--noEmit", "--target", "es2022"];
  expect(await output([tool("tsc"), ...strict, ...flags], inFolder)).toBe("");
});

describe("the library and the element solve in a browser", () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu"] });
  });
  afterAll(() => browser?.close());

  async function expectSolved(url) {
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(String(error)));
    page.on("response", (response) => response.status() >= 400 && errors.push(response.url()));
    await page.goto(url, { timeout: 100_000 });
    const shown = async () => ({
      errors,
      answer: await page.textContent("body > output"),
      state: await page.getAttribute("penumbra-lab", "state"),
    });
    await expect
      .poll(shown, { timeout: 100_000 })
      .toEqual({ errors: [], answer: kiteForward, state: "solved" });
    await page.close();
  }

  async function expectSolvedFrom(site, page) {
    const server = await serveSite(site, { base: "/app/", cors: false });
    await expectSolved(server.url + page).finally(server.close);
  }

  test("with no bundler", () => expectSolvedFrom(folder, "plain.html"));

  test.each([undefined, "moved.wasm"])("as esbuild's IIFE, with wasmUrl %s", async (wasmUrl) => {
    const { place } = await bundled("iife", wasmUrl);
    const html = '<link rel="icon" href="data:,"><script src="js/app.js"></script>';
    writeFileSync(join(place, "index.html"), html);
    const server = await serveSite(place, { base: "/app/", cors: false });
    const page = await browser.newPage();
    const [message] = await Promise.all([page.waitForEvent("console"), page.goto(server.url)]);
    await Promise.all([page.close(), server.close()]);
    expect(message.text()).toBe(kiteForward);
  });

  test("after a Vite build", async () => {
    await output([tool("vite"), "build", "--base", "./"], inFolder);
    await expectSolvedFrom(join(folder, "dist"), "index.html");
  });

  test("under Vite's development server", async () => {
    const { child, printed, ended } = start([tool("vite"), "--host", "127.0.0.1", "--port", "0"], {
      ...inFolder,
      env: { NO_COLOR: "1" },
    });
    const address = () => /http:\S+/.exec(printed.stdout)?.[0];
    try {
      await expect.poll(address, { timeout: 100_000 }).toBeDefined();
      await expectSolved(address());
    } finally {
      child.kill();
      await ended;
    }
  });
});
