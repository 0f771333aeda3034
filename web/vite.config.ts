import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin } from "vite";
import { thirdPartyNotices } from "../scripts/lib/notices.js";
import { course } from "./tooling/course/plugin.ts";
import { embedPage } from "./tooling/embed.ts";
import { offline } from "./tooling/offline.ts";

const path = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** The one script whose name never changes, for other people's pages. */
const ELEMENT = "penumbra-lab";

/** People copy the site on its own, so it carries the licences of what it bundles. */
const notices: Plugin = {
  name: "penumbra:notices",
  generateBundle() {
    this.emitFile({
      type: "asset",
      fileName: "THIRD_PARTY_NOTICES.txt",
      source: thirdPartyNotices(),
    });
  },
};

export default defineConfig({
  root: path("."),
  base: "./",
  publicDir: false,
  define: { PENUMBRA_SITE: true },
  plugins: [course(path("course")), notices, embedPage(), offline()],
  build: {
    outDir: path("../dist/site"),
    emptyOutDir: true,
    target: "es2022",
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    rolldownOptions: {
      input: { index: path("index.html"), [ELEMENT]: path("lab/index.ts") },
      checks: { bundlerTimings: false },
      preserveEntrySignatures: "exports-only",
      output: {
        entryFileNames: ({ name }) => (name === ELEMENT ? "[name].js" : "assets/[name]-[hash].js"),
      },
    },
  },
});
