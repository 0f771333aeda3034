// The page's main thread while a reader drags, read from a trace of Chromium on the built site.
import { settled, withSite } from "../../scripts/lib/site-in-browser.js";
import { figure } from "./rows.js";

/** @typedef {import("@playwright/test").Page} Page */
/** @typedef {{ name: string, pid: number, tid: number, dur?: number, tdur?: number, args: { name?: string } }} TraceEvent */

const moves = 90;
const moveMilliseconds = 16;

/**
 * Presses on a part of the page and moves along a path, given as offsets for a fraction of the way.
 * @param {Page} page
 * @param {import("@playwright/test").Locator} target
 * @param {number} across Where to press, as a fraction of the target's width.
 * @param {(fraction: number, width: number) => [number, number]} offset
 */
async function drag(page, target, across, offset) {
  const box = await target.boundingBox();
  if (!box) throw new Error(`${target} is not on the page.`);
  const [x, y] = [box.x + across * box.width, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  for (let move = 1; move <= moves; move++) {
    const [right, down] = offset(move / moves, box.width);
    await page.mouse.move(x + right, y + down);
    await page.waitForTimeout(moveMilliseconds);
  }
  await page.mouse.up();
}

/** @type {Record<string, (page: Page) => Promise<void>>} */
const gestures = {
  "k from 40 to 1e6": (page) =>
    drag(page, page.getByLabel("Wavenumber slider"), 0.27, (f, width) => [0.73 * f * width, 0]),
  "the arrow": (page) =>
    drag(page, page.getByLabel("Incident arrow"), 0.5, (f) => [400 * f, 200 * f]),
  "a control point": (page) =>
    drag(page, page.getByLabel(/^Control point 1 /), 0.5, (f) => [60 * f, 20 * f]),
};

/**
 * @param {Page} page
 * @param {string} name
 */
async function longestTask(page, name) {
  const browser = page.context().browser();
  await page.goto("index.html");
  await page.waitForSelector(settled);
  await browser?.startTracing(page, { categories: ["disabled-by-default-devtools.timeline"] });
  await gestures[name](page);
  await page.waitForSelector(settled);
  /** @type {TraceEvent[]} */
  const events = JSON.parse(String(await browser?.stopTracing())).traceEvents;
  const threads = events.filter(({ args }) => args?.name === "CrRendererMain");
  const tasks = events.filter(
    ({ name, pid, tid }) =>
      name === "RunTask" && threads.some((main) => main.pid === pid && main.tid === tid),
  );
  if (tasks.length === 0) throw new Error("The trace holds no tasks of the main thread.");
  const longest = (/** @type {"dur" | "tdur"} */ clock) =>
    tasks.reduce((most, task) => Math.max(most, task[clock] ?? 0), 0) / 1000;
  const row = figure(`longest task, dragging ${name}`, longest("dur"), "ms", { atMost: 50 });
  return { ...row, note: `${row.note}; ${longest("tdur").toFixed(0)} ms of processor time` };
}

export function measurePage() {
  return withSite({ viewport: { width: 1366, height: 768 } }, async (opened) => {
    const rows = [];
    for (const name of Object.keys(gestures)) rows.push(await longestTask(opened, name));
    return rows;
  });
}
