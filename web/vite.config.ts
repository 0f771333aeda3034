import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import { course } from "./tooling/course/plugin.ts";
import { embedPage } from "./tooling/embed.ts";
import { offline } from "./tooling/offline.ts";

const path = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** The one script whose name never changes, for other people's pages. */
const ELEMENT = "penumbra-lab";

const hasElement = existsSync(path("lab/index.ts"));
const entries = !hasElement
  ? { offline: "offline/register.ts" }
  : { index: "index.html", [ELEMENT]: "lab/index.ts" };

export default defineConfig({
  root: path("."),
  base: "./",
  publicDir: false,
  plugins: hasElement ? [course(path("course")), embedPage(), offline()] : [offline()],
  worker: { format: "es" },
  build: {
    outDir: path("../dist/site"),
    emptyOutDir: true,
    target: "es2022",
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    rolldownOptions: {
      input: Object.fromEntries(
        Object.entries(entries)
          .map(([name, file]) => [name, path(file)] as const)
          .filter(([, file]) => existsSync(file)),
      ),
      preserveEntrySignatures: "exports-only",
      output: {
        entryFileNames: ({ name }) => (name === ELEMENT ? "[name].js" : "assets/[name]-[hash].js"),
      },
    },
  },
});
