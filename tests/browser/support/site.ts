import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect, type Page } from "@playwright/test";
import { type SiteOptions, serveSite } from "../../../wasm/src/cli/static-server.ts";

export { expect };

export const siteFolder = fileURLToPath(new URL("../../../dist/site", import.meta.url));

export const strictPolicy = { "content-security-policy": "script-src 'self' 'wasm-unsafe-eval'" };

/** The plainest host that the site promises to work on: a sub-path, the strict policy, no CORS. */
export const plainHost: SiteOptions = { base: "/some/path/", headers: strictPolicy, cors: false };

interface Fixtures {
  /** Console errors, uncaught exceptions and failed responses, as they happen. */
  consoleErrors: string[];
  /** Serves a page with this body from a second loopback origin, and gives its address. */
  hostPage: (body: string) => Promise<string>;
}

interface WorkerFixtures {
  /** The built site's address on a plain host. It is the base of `page.goto("index.html")`. */
  site: string;
  /** The built site's address on a host that lets other origins load its scripts. */
  corsSite: string;
}

function served(options: SiteOptions) {
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads dependencies from this pattern.
  return async ({}, use: (url: string) => Promise<void>) => {
    const server = await serveSite(siteFolder, options);
    await use(server.url);
    await server.close();
  };
}

export const test = base.extend<Fixtures, WorkerFixtures>({
  site: [served(plainHost), { scope: "worker" }],
  corsSite: [served({ ...plainHost, cors: true }), { scope: "worker" }],
  baseURL: ({ site }, use) => use(site),
  // Otherwise every test downloads the whole site, and `page.route` misses requests.
  serviceWorkers: "block",

  consoleErrors: async ({ page }, use) => {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(String(error)));
    page.on("console", (message) => {
      if (message.type() === "error") errors.push(message.text());
    });
    page.on("response", (response) => {
      if (response.status() >= 400) errors.push(`${response.status()} ${response.url()}`);
    });
    await use(errors);
  },

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads dependencies from this pattern.
  hostPage: async ({}, use) => {
    const folder = await mkdtemp(join(tmpdir(), "penumbra-host-"));
    const server = await serveSite(folder);
    const head = '<meta charset="utf-8"><title>Notes</title><link rel="icon" href="data:,">';
    await use(async (body) => {
      await writeFile(join(folder, "index.html"), `<!doctype html><html lang="en">${head}${body}`);
      return server.url;
    });
    await server.close();
    await rm(folder, { recursive: true });
  },
});

/** One line for each element that breaks an axe rule; compare with []. */
export async function axeViolations(page: Page): Promise<string[]> {
  const { violations } = await new AxeBuilder({ page })
    .options({ resultTypes: ["violations"] })
    .analyze();
  return violations.flatMap(({ id, help, nodes }) =>
    nodes.map(({ target }) => `${id}: ${help}: ${target.join(" ")}`),
  );
}

/** How many pixels the page scrolls sideways; compare with 0. */
export function sidewaysScroll(page: Page): Promise<number> {
  return page.evaluate(
    () => document.documentElement.scrollWidth - document.documentElement.clientWidth,
  );
}
