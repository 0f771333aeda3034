// Takes the gallery's pictures from the built site: node scripts/gallery.js [name ...]
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { runnerImport } from "vite";
import { root } from "./lib/commands.js";
import { settled, withSite } from "./lib/site-in-browser.js";

const folder = join(root, "web/lab/gallery");
const [width, height] = [360, 216];
/** @type {{ module: typeof import("../web/lab/gallery/examples.ts") }} */
const { module } = await runnerImport(join(folder, "examples.ts"));
const names = process.argv.slice(2);

/** Leaves only the picture, at twice the size, so that its lines are thin when it is shrunk. */
const bare = `.stage { position: fixed !important; z-index: 9; border-radius: 0 !important }
  .lab, .panel { container: none !important }
  .colour-bar, .stage-buttons, .stage-notes, .overlay text, .plate, .scale { display: none !important }`;

await mkdir(join(folder, "pictures"), { recursive: true });
await withSite(
  { viewport: { width: 2 * width, height: 2 * height }, reducedMotion: "reduce" },
  async (page) => {
    const session = await page.context().newCDPSession(page);
    for (const example of module.examples.filter(
      ({ name }) => names.length === 0 || names.includes(name),
    )) {
      await page.goto(`index.html?${module.queryOf(example)}&panels=field&controls=none`);
      await page.locator("penumbra-lab").evaluate(({ shadowRoot }, text) => {
        shadowRoot?.append(
          Object.assign(document.createElement("style"), {
            textContent: text,
          }),
        );
      }, bare);
      await page.waitForFunction(
        (wanted) =>
          document.querySelector("penumbra-lab")?.shadowRoot?.querySelector("canvas")?.width ===
          wanted,
        2 * width,
      );
      await page.waitForSelector(settled, { timeout: 0 });
      const clip = { x: 0, y: 0, width: 2 * width, height: 2 * height, scale: 0.5 };
      const { data } = await session.send("Page.captureScreenshot", {
        format: "webp",
        quality: 60,
        clip,
      });
      await writeFile(join(folder, "pictures", `${example.name}.webp`), data, "base64");
    }
  },
);
