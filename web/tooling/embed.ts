import { join } from "node:path";
import { build, type Plugin, type ResolvedConfig } from "vite";

const withoutCors: Plugin = {
  name: "penumbra:without-cors",
  transformIndexHtml: {
    order: "post",
    handler: (html) => html.replace(' type="module"', " defer").replaceAll(" crossorigin", ""),
  },
};

/** An expression for the address of a file of the site, as seen from embed.html. */
const addressOf = (file: string): string => `new URL(${JSON.stringify(file)}, location.href).href`;

async function writeEmbedPage({ root, build: site }: ResolvedConfig): Promise<void> {
  const { outDir, target, assetsInlineLimit } = site;
  await build({
    configFile: false,
    root,
    base: "./",
    publicDir: false,
    logLevel: "warn",
    plugins: [withoutCors],
    define: { "import.meta.url": "globalThis.penumbraScriptUrl" },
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
