import { join } from "node:path";
import { chromium } from "@playwright/test";
import { preview } from "vite";
import { root } from "./commands.js";
import { findChromium } from "./requirements.js";

/** Matches the lab once it has solved and drawn everything. */
export const settled = 'penumbra-lab[state="solved"]:not([busy])';

/**
 * Serves the built site on loopback and lends `use` a page of it in Chromium.
 * @template T
 * @param {import("@playwright/test").BrowserContextOptions} options
 * @param {(page: import("@playwright/test").Page) => Promise<T>} use
 */
export async function withSite(options, use) {
  const server = await preview({
    configFile: false,
    build: { outDir: join(root, "dist/site") },
    preview: { host: "127.0.0.1", port: 0 },
  });
  try {
    const browser = await chromium.launch({ executablePath: findChromium() });
    const baseURL = server.resolvedUrls?.local[0];
    const page = await browser.newPage({ ...options, baseURL, serviceWorkers: "block" });
    return await use(page).finally(() => browser.close());
  } finally {
    await server.close();
  }
}
