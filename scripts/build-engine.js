// Compiles the core to WebAssembly and bundles the worker, into wasm/src/engine/.
import { spawnSync } from "node:child_process";
import { copyFile, mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "rolldown";
import { jobs, main, root, run } from "./lib/commands.js";
import { findEmcmake } from "./lib/requirements.js";

const compiled = join(root, "build/wasm/wasm");
const engine = join(root, "wasm/src/engine");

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
    output: { file: join(engine, "penumbra-worker.js"), format: "iife", minify: true },
  });
}

await main(async () => {
  await compile();
  await mkdir(engine, { recursive: true });
  await bundleWorker();
  await copyFile(join(compiled, "penumbra.wasm"), join(engine, "penumbra.wasm"));
  const bytes = await readFile(join(engine, "penumbra.wasm"));
  const asScript = `document.currentScript.base64 = "${bytes.toString("base64")}";\n`;
  await writeFile(join(engine, "penumbra-wasm.js"), asScript);
  console.log(`penumbra.wasm: ${Math.round(gzipSync(bytes).length / 1000)} kB gzipped`);
});
