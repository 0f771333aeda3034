// Builds the package into dist/: library, element, command, types, JSON Schema and notices.
// The engine must have been built already.

import { chmod, cp, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "rolldown";
import { runnerImport } from "vite";
import { main, root } from "./lib/commands.js";
import { writeDeclarations } from "./lib/declarations.js";
import { thirdPartyNotices } from "./lib/notices.js";

const dist = join(root, "dist");
const entries = { index: "wasm/src/index.ts", element: "web/lab/index.ts" };

/**
 * Vite's `?inline` and `?raw` suffixes, by which styles and the worker's script are imported as text.
 * @type {import("rolldown").Plugin}
 */
const asText = {
  name: "as-text",
  load: {
    filter: { id: /\?(?:inline|raw)$/ },
    handler: async (id) => ({
      code: await readFile(id.replace(/\?\w+$/, ""), "utf8"),
      moduleType: "text",
    }),
  },
};

const common = {
  cwd: root,
  // The CommonJS builds of some packages cannot be bundled.
  resolve: { mainFields: ["module", "main"] },
  transform: { target: "es2022" },
  checks: { bundlerTimings: false },
};

/** Every chunk lies directly in dist/, where its `new URL("./engine/…")` finds the engine. */
function bundleLibrary() {
  return build({
    ...common,
    input: entries,
    platform: "neutral",
    plugins: [asText],
    preserveEntrySignatures: "exports-only",
    output: { dir: dist, chunkFileNames: "[name]-[hash].js", minifyInternalExports: false },
  });
}

async function bundleCommand() {
  const file = join(dist, "cli.js");
  await build({
    ...common,
    input: "wasm/src/cli/main.ts",
    platform: "node",
    plugins: [asText],
    checks: { ...common.checks, ineffectiveDynamicImport: false },
    output: { file, codeSplitting: false },
  });
  await chmod(file, 0o755);
}

async function writeSchema() {
  const source = join(root, "scripts/lib/json-schema.ts");
  /** @type {{ module: typeof import("./lib/json-schema.ts") }} */
  const { module } = await runnerImport(source);
  const text = JSON.stringify(module.problemJsonSchema(), null, 2);
  await writeFile(join(dist, "problem.schema.json"), `${text}\n`);
}

await main(async () => {
  await mkdir(dist, { recursive: true });
  for (const name of await readdir(dist)) {
    if (name !== "site") await rm(join(dist, name), { recursive: true });
  }
  await Promise.all([
    bundleLibrary(),
    bundleCommand(),
    writeDeclarations(Object.values(entries), join(dist, "types")),
    writeSchema(),
    writeFile(join(dist, "THIRD_PARTY_NOTICES.txt"), thirdPartyNotices()),
    cp(join(root, "web/lab/gallery/pictures"), join(dist, "pictures"), { recursive: true }),
    cp(join(root, "web/lab/field/shading.js"), join(dist, "shading.js")),
    cp(join(root, "wasm/src/engine"), join(dist, "engine"), { recursive: true }),
  ]);
});
