// Takes the README's picture of the page from the built site: node scripts/screenshot.js
import { join } from "node:path";
import { root } from "./lib/commands.js";
import { settled, withSite } from "./lib/site-in-browser.js";

const viewport = { width: 1280, height: 720 };

await withSite({ viewport }, async (page) => {
  await page.goto("index.html?panels=none");
  await page.getByRole("button", { name: "Examples" }).click();
  await page.getByRole("button", { name: /^A noise barrier/ }).click();
  await page.getByRole("button", { name: "Close the tip" }).click();
  await page.mouse.move(0, 0);
  await page.waitForSelector("[data-panel=spectrum] .series");
  await page.waitForSelector(settled, { timeout: 0 });
  await page.screenshot({ path: join(root, "docs/images/lab.png") });
});
