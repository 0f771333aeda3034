import { join } from "node:path";
import { build, type Plugin, type ResolvedConfig, type Rolldown } from "vite";

const withoutCors: Plugin = {
  name: "penumbra:without-cors",
  transformIndexHtml: {
    order: "post",
    handler: (html) => html.replace(' type="module"', " defer").replaceAll(" crossorigin", ""),
  },
};

/** An expression for the address of a file of the site, as seen from embed.html. */
const addressOf = (file: string): string => `new URL(${JSON.stringify(file)}, location.href).href`;

/** Gives the script's path in the site. */
async function writeReaders({ root, build: { outDir, target } }: ResolvedConfig): Promise<string> {
  const result = await build({
    configFile: false,
    root,
    publicDir: false,
    logLevel: "warn",
    build: {
      outDir,
      target,
      emptyOutDir: false,
      modulePreload: false,
      rolldownOptions: {
        input: { readers: join(root, "embed/readers-script.ts") },
        checks: { emptyImportMeta: false },
        output: { format: "iife" },
      },
    },
  });
  return (result as Rolldown.RolldownOutput).output[0].fileName;
}

async function writeEmbedPage(config: ResolvedConfig): Promise<void> {
  const { root, build: site } = config;
  const { outDir, target, assetsInlineLimit } = site;
  const lazyReaders: Plugin = {
    name: "penumbra:lazy-readers",
    enforce: "pre",
    resolveId: (id, importer) =>
      id === "./geometry.ts" && importer?.endsWith("/files/index.ts")
        ? join(root, "embed/readers.ts")
        : undefined,
  };
  await build({
    configFile: false,
    root,
    base: "./",
    publicDir: false,
    logLevel: "warn",
    plugins: [withoutCors, lazyReaders],
    define: {
      PENUMBRA_SITE: true,
      "import.meta.url": "globalThis.penumbraScriptUrl",
      READERS_SCRIPT: JSON.stringify(await writeReaders(config)),
    },
    experimental: {
      renderBuiltUrl: (file, { hostType }) =>
        hostType === "js" ? { runtime: addressOf(file) } : { relative: true },
    },
    build: {
      outDir,
      target,
      assetsInlineLimit,
      emptyOutDir: false,
      cssCodeSplit: false,
      modulePreload: false,
      rolldownOptions: {
        input: { embed: join(root, "embed.html") },
        // Only the unused part of Vite's loader of chunks has any other import.meta.
        checks: { emptyImportMeta: false },
        output: {
          format: "iife",
          intro: "globalThis.penumbraScriptUrl = document.currentScript.src;",
        },
      },
    },
  });
}

/**
 * Adds embed.html, with one classic script. A sandboxed frame has no origin of its own, so it could
 * load a module only from a host that sends CORS headers.
 */
export function embedPage(): Plugin {
  let config: ResolvedConfig;
  return {
    name: "penumbra:embed-page",
    apply: "build",
    configResolved(resolved) {
      config = resolved;
    },
    writeBundle: { sequential: true, handler: () => writeEmbedPage(config) },
  };
}
