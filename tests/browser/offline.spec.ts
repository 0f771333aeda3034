import { cp, mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { serveSite } from "../../wasm/src/cli/static-server.ts";
import { expect, plainHost, siteFolder, test } from "./support/site.ts";

test.use({ serviceWorkers: "allow" });

/** The same sources, with a mark in the pages and in the element's code. */
function buildSecondRelease(outDir: string) {
  const mark = {
    name: "mark",
    transform: (code, id) =>
      id.endsWith("lab/index.ts") ? `${code}\nglobalThis.secondRelease = true;` : undefined,
    transformIndexHtml: () => [{ tag: "meta", attrs: { name: "second-release" } }],
  };
  const configFile = fileURLToPath(new URL("../../web/vite.config.ts", import.meta.url));
  return build({ configFile, logLevel: "error", plugins: [mark], build: { outDir } });
}

test("the site works offline, and changes release as a whole", async ({ page, context }) => {
  const folder = await mkdtemp(join(tmpdir(), "penumbra-releases-"));
  const [live, second] = [join(folder, "live"), join(folder, "second")];
  await Promise.all([cp(siteFolder, live, { recursive: true }), buildSecondRelease(second)]);

  // A long lifetime in the browser's own cache is what makes a release hard to replace.
  const host = { ...plainHost, headers: { ...plainHost.headers, "cache-control": "max-age=3600" } };
  let server = await serveSite(live, host);
  const { url } = server;
  const offline = async (visit: () => Promise<void>) => {
    await server.close();
    await (await context.newCDPSession(page)).send("Network.clearBrowserCache");
    await visit();
    server = await serveSite(live, { ...host, port: Number(new URL(url).port) });
  };
  const open = async (path: string, release: "first" | "second") => {
    await page.goto(url + path);
    await expect(page.locator("penumbra-lab").first()).toHaveAttribute("state", "solved");
    const marks = await page.evaluate(() => [
      document.querySelector("meta[name=second-release]") !== null,
      "secondRelease" in globalThis,
    ]);
    expect(marks, "the page's release, and the script's").toEqual(
      Array(2).fill(release === "second"),
    );
  };
  /** Lets the browser look for a new release, and counts those that are stored afterwards. */
  const update = () =>
    page.evaluate(async () => {
      const registration = await navigator.serviceWorker.ready;
      await registration.update();
      const worker = registration.installing ?? registration.waiting ?? registration.active;
      while (!["activated", "redundant"].includes(worker.state)) {
        await new Promise((resolve) => worker.addEventListener("statechange", resolve));
      }
      return (await caches.keys()).length;
    });
  const lab = "?k=7&panels=current";

  try {
    await test.step("one visit stores every page", async () => {
      await open(lab, "first");
      await page.waitForFunction(() => navigator.serviceWorker.controller);
      await offline(async () => {
        await open("course/phase.html", "first");
        await open("index.html?shape=ellipse&k=9&panels=far-field", "first");
        await open(`embed.html${lab}`, "first");
        // This needs the solver's second module, which no page has asked for.
        await open(`${lab}&material=hard&method=panels`, "first");
        // As after a host's redirect from x.html to x.
        await open("course/phase", "first");
        await page.goto(`${url}course/`);
        await expect(page.getByRole("link", { name: "The penumbra" })).toBeVisible();
      });
    });

    await test.step("an upload that is half done is not stored", async () => {
      for (const name of ["service-worker.js", "assets"]) {
        await cp(join(second, name), join(live, name), { recursive: true });
      }
      expect(await update()).toBe(1);
      await offline(() => open(lab, "first"));
    });

    await test.step("a page that is open keeps its own files", async () => {
      const kept = await readdir(join(second, "assets"));
      const dropped = (await readdir(join(siteFolder, "assets"))).filter(
        (name) => !kept.includes(name),
      );
      expect(dropped.length).toBeGreaterThan(0);
      await rm(live, { recursive: true });
      await cp(second, live, { recursive: true });
      await expect.poll(update).toBe(2);
      for (const name of dropped) {
        const status = await page.evaluate(
          async (file) => (await fetch(file, { cache: "no-store" })).status,
          `assets/${name}`,
        );
        expect(status, name).toBe(200);
      }
    });

    await test.step("the next page is the new release, offline too", async () => {
      await open(lab, "second");
      await offline(() => open("course/phase.html", "second"));
    });
  } finally {
    await server.close();
    await rm(folder, { recursive: true });
  }
});
