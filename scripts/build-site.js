// Builds the static site into dist/site. The WebAssembly module must have been built already.
import { fileURLToPath } from "node:url";
import { build } from "vite";

await build({ configFile: fileURLToPath(new URL("../web/vite.config.ts", import.meta.url)) });
