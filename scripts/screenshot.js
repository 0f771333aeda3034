// Takes the README's picture of the page from the built site: node scripts/screenshot.js
import { join } from "node:path";
import { root } from "./lib/commands.js";
import { settled, withSite } from "./lib/site-in-browser.js";

const viewport = { width: 1280, height: 720 };

await withSite({ viewport }, async (page) => {
  await page.goto("index.html?shape=ellipse&k=30&incidenceDeg=16&method=creeping&current=log");
  await page.getByRole("button", { name: "Solver settings" }).click();
  await page.getByRole("button", { name: "Solver settings" }).blur();
  await page.mouse.move(0, 0);
  await page.waitForSelector(settled);
  await page.screenshot({ path: join(root, "docs/images/lab.png") });
});
