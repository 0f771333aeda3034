// The built site in Chromium: its main thread while a reader drags, a spectrum, and a pulse.
import { StepFailed } from "../../scripts/lib/commands.js";
import { settled, withSite } from "../../scripts/lib/site-in-browser.js";
import { baseline as scipyBaseline } from "./programs.js";
import { figure, time } from "./rows.js";

/** @typedef {import("@playwright/test").Page} Page */
/** @typedef {import("../../web/lab/index.ts").PenumbraLab} Lab */
/** @typedef {{ name: string, pid: number, tid: number, dur?: number, tdur?: number, args: { name?: string } }} TraceEvent */

const barrier =
  "shape=polyline&points=0,0,0,3&material=hard&ground=hard&source=-5,0.5&frequency=500&receivers=10,1.5";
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
  "a barrier's top": async (page) => {
    await drag(page, page.getByLabel(/^Corner 2 at/), 0.5, (f) => [40 * f, -80 * f]);
  },
};

/**
 * @param {Page} page
 * @param {string} name
 */
async function longestTask(page, name) {
  const browser = page.context().browser();
  await page.goto(`index.html${name.includes("barrier") ? `?${barrier}&panels=field,editor` : ""}`);
  await page.waitForSelector(settled);
  const solved = () =>
    page
      .locator("penumbra-lab")
      .evaluate((lab) => JSON.stringify(/** @type {Lab} */ (lab).solution?.problem));
  const before = await solved();
  await browser?.startTracing(page, { categories: ["disabled-by-default-devtools.timeline"] });
  await gestures[name](page);
  await page.waitForSelector(settled);
  /** @type {TraceEvent[]} */
  const events = JSON.parse(String(await browser?.stopTracing())).traceEvents;
  if ((await solved()) === before) throw new StepFailed(`Dragging ${name} changed nothing.`);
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

/**
 * From the click on the tab to the last of 200 frequencies, on two workers.
 * @param {Page} page
 */
async function spectrum(page) {
  await page.goto(`index.html?${barrier}&spectrumTo=2000&panels=none&controls=none`);
  await page.waitForSelector(settled);
  const { seconds, converged } = await page.locator("penumbra-lab").evaluate(async (element) => {
    const lab = /** @type {Lab} */ (element);
    const start = performance.now();
    lab.set({ panels: "spectrum" });
    while (lab.hasAttribute("busy") || !lab.table("spectrum"))
      await new Promise(requestAnimationFrame);
    return {
      seconds: (performance.now() - start) / 1000,
      converged: lab.table("spectrum")?.converged ?? [],
    };
  });
  const count = converged.filter(Boolean).length;
  if (count !== 200) throw new StepFailed(`The spectrum has ${count} converged solves, not 200.`);
  const baseline = scipyBaseline().seconds;
  return [
    time("a barrier's spectrum to 2 kHz, two workers", seconds, `${count} frequencies`),
    figure("that over the SciPy baseline", seconds / baseline, "×", { atMost: 2 }),
  ];
}

/**
 * Counts the problems that go to the workers while the film plays.
 * @param {Page} page
 */
async function pulse(page) {
  const start = performance.now();
  await page.goto(`index.html?${barrier}&panels=pulse`);
  await page.waitForSelector(".time:not(:empty)", { timeout: 0 });
  await page.waitForSelector(settled, { timeout: 0 });
  const ready = (performance.now() - start) / 1000;
  const seconds = 5;
  const { solves, frames } = await page.locator(".time").evaluate(async (clock, milliseconds) => {
    const counts = { solves: 0, frames: 0 };
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (/** @type {[any, any?]} */ ...given) {
      counts.solves += Number(given[0].input?.problem !== undefined);
      postMessage.apply(this, given);
    };
    new MutationObserver(() => counts.frames++).observe(clock, { childList: true });
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    return counts;
  }, 1000 * seconds);
  if (frames === 0) throw new StepFailed("The pulse did not play.");
  return [
    time("its pulse, from the link to the first frame", ready),
    figure("frames a second while it plays", frames / seconds, ""),
    figure("solves while it plays", solves, "", { atMost: 0 }),
  ];
}

export function measurePage() {
  return withSite({ viewport: { width: 1366, height: 768 } }, async (page) => {
    await page.addInitScript(() =>
      Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 }),
    );
    const rows = [];
    for (const name of Object.keys(gestures)) rows.push(await longestTask(page, name));
    return [...rows, ...(await spectrum(page)), ...(await pulse(page))];
  });
}
