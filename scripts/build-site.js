// Builds the static site into dist/site. The WebAssembly module must have been built already.
import { fileURLToPath } from "node:url";
import { build } from "vite";

const configFile = fileURLToPath(new URL("../web/vite.config.ts", import.meta.url));
await build({ configFile, logLevel: "warn" });
console.log("Built the site in dist/site.");
