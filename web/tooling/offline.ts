import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join, relative, sep } from "node:path";
import { build, type Plugin, type ResolvedConfig } from "vite";
import type { Release } from "../offline/release.ts";

/** The solver as a script, for sandboxed frames, which no service worker serves. */
const SANDBOX_ONLY = /^assets\/penumbra-\w+-wasm-/;

const digest = (data: Buffer | string): Buffer => createHash("sha256").update(data).digest();

async function describeRelease(site: string): Promise<Release> {
  const paths = (await readdir(site, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => relative(site, join(entry.parentPath, entry.name)).replaceAll(sep, "/"))
    .filter((path) => !SANDBOX_ONLY.test(path))
    .sort();
  const files: Release["files"] = {};
  for (const path of paths) {
    files[path] = `sha256-${digest(await readFile(join(site, path))).toString("base64")}`;
  }
  return { id: digest(JSON.stringify(files)).toString("hex").slice(0, 16), files };
}

/** Writes service-worker.js, which lists every file that is in the site by then. */
async function writeServiceWorker({ root, build: { outDir } }: ResolvedConfig): Promise<void> {
  await build({
    configFile: false,
    root,
    logLevel: "warn",
    define: { RELEASE: JSON.stringify(await describeRelease(outDir)) },
    build: {
      outDir,
      emptyOutDir: false,
      rolldownOptions: {
        input: join(root, "offline/service-worker.ts"),
        output: { format: "iife", entryFileNames: "service-worker.js" },
      },
    },
  });
}

/** Makes the site work offline. It must come after every plugin that writes files. */
export function offline(): Plugin {
  let config: ResolvedConfig;
  return {
    name: "penumbra:offline",
    apply: "build",
    configResolved(resolved) {
      config = resolved;
    },
    transformIndexHtml: {
      order: "pre",
      handler: () => [
        { tag: "script", attrs: { type: "module", src: "/offline/register.ts" }, injectTo: "head" },
      ],
    },
    writeBundle: { sequential: true, handler: () => writeServiceWorker(config) },
  };
}
