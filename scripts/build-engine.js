// Compiles the core to WebAssembly and bundles the worker, into wasm/src/engine/.
import { spawnSync } from "node:child_process";
import { copyFile, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "rolldown";
import { jobs, main, root, run } from "./lib/commands.js";
import { findEmcmake } from "./lib/requirements.js";
import { splitEngine } from "./lib/split-engine.js";

const compiled = join(root, "build/wasm/wasm");
const engine = join(root, "wasm/src/engine");
const worker = join(engine, "penumbra-worker.js");

/** emcc starts Python for every file, and a version manager's shim can add a third of a second. */
function resolvePython() {
  const ask = ["-c", "import sys; print(sys.executable)"];
  const { status, stdout } = spawnSync("python3", ask, { encoding: "utf8" });
  if (status === 0) process.env.EMSDK_PYTHON ??= stdout.trim();
}

async function compile() {
  resolvePython();
  await run([findEmcmake() ?? "emcmake", "cmake", "-S", ".", "-B", "build/wasm", "-G", "Ninja"]);
  await run(["cmake", "--build", "build/wasm", "--parallel", `${jobs}`]);
}

function bundleWorker() {
  return build({
    input: join(root, "wasm/worker/main.ts"),
    resolve: { alias: { "penumbra:glue": join(compiled, "penumbra.js") } },
    // The glue wants its own address only to find the .wasm, which it is handed compiled.
    transform: { target: "es2022", define: { "import.meta.url": '""' } },
    output: { file: worker, format: "iife", minify: true },
  });
}

/**
 * Writes a module again as a script, for pages that may not fetch it.
 * @param {string} file
 */
async function writeAsScript(file) {
  const bytes = await readFile(file);
  const script = `document.currentScript.base64 = "${bytes.toString("base64")}";\n`;
  await writeFile(file.replace(/\.wasm$/, "-wasm.js"), script);
}

await main(async () => {
  await compile();
  await rm(engine, { recursive: true, force: true });
  await mkdir(engine, { recursive: true });
  await bundleWorker();
  const [whole, first, rest] = ["", "-first", "-rest"].map((end) =>
    join(engine, `penumbra${end}.wasm`),
  );
  await copyFile(join(compiled, "penumbra.wasm"), whole);
  await splitEngine(join(compiled, "penumbra.wasm"), { worker, first, rest });
  await Promise.all([first, rest].map(writeAsScript));
  for (const file of [whole, first, rest]) {
    const size = Math.round(gzipSync(await readFile(file)).length / 1000);
    console.log(`${basename(file)}: ${size} kB gzipped`);
  }
});
