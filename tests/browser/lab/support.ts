import { readFileSync } from "node:fs";
import { test as base, expect } from "../support/site.ts";

export { axeViolations, sidewaysScroll } from "../support/site.ts";
export { expect };

export function reference(name) {
  const file = new URL(`../../data/reference/${name}.json`, import.meta.url);
  const data = JSON.parse(readFileSync(file, "utf8"));
  const { shape, k, incidenceDeg } = data.problem;
  return { ...data, query: `shape=${shape.type}&k=${k}&incidenceDeg=${incidenceDeg}` };
}

export const library = () => import(new URL("../../../dist/index.js", import.meta.url).href);

function parseCsv(text) {
  const [names, ...rows] = text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const column = (i) => rows.map((row) => (Number.isNaN(Number(row[i])) ? row[i] : Number(row[i])));
  return Object.fromEntries(names.map((name, i) => [name, column(i)]));
}

/** The polynomial through the eight samples nearest to `at`. */
export function interpolate(x, y, at) {
  const after = x.findIndex((value) => value >= at);
  const first = Math.max(0, Math.min(x.length - 8, (after < 0 ? x.length : after) - 4));
  const nodes = Array.from({ length: 8 }, (_, i) => first + i);
  const weight = (i) =>
    nodes.reduce((product, j) => (j === i ? product : (product * (at - x[j])) / (x[i] - x[j])), 1);
  return nodes.reduce((sum, i) => sum + y[i] * weight(i), 0);
}

/** The relative L² distance of a sampled current from a reference file's. */
export function currentError(t, re, im, { current }) {
  let [error, norm] = [0, 0];
  current.t.forEach((at, i) => {
    const difference = Math.hypot(
      interpolate(t, re, at) - current.re[i],
      interpolate(t, im, at) - current.im[i],
    );
    error += current.weight[i] * difference ** 2;
    norm += current.weight[i] * (current.re[i] ** 2 + current.im[i] ** 2);
  });
  return Math.sqrt(error / norm);
}

/** The errors of a circle's exported current against its exported reference, once that is checked. */
export function errorsIn({ t, shadow, re, im, reference_re, reference_im }, file) {
  expect(currentError(t, reference_re, reference_im, file)).toBeLessThan(1e-6);
  const over = (places) =>
    Math.hypot(...places.map((i) => Math.hypot(re[i] - reference_re[i], im[i] - reference_im[i]))) /
    Math.hypot(...places.map((i) => Math.hypot(reference_re[i], reference_im[i])));
  const all = [...t.keys()];
  return { global: over(all), shadow: over(all.filter((i) => shadow[i])) };
}

/** The page as a reader uses it. */
class LabPage {
  constructor(page) {
    this.page = page;
    this.element = page.locator("penumbra-lab").first();
    this.status = page.locator(".status");
  }

  async open(query = "") {
    await this.page.goto(`index.html?${query}`);
    await this.settled();
  }

  /** Waits until nothing is being computed, for long enough that a change of layout has shown. */
  async settled(state = "solved") {
    await this.element.evaluate(async (lab) => {
      for (
        let quiet = 0;
        quiet < 3;
        quiet = lab.state && !lab.hasAttribute("busy") ? quiet + 1 : 0
      ) {
        await new Promise(requestAnimationFrame);
      }
    });
    expect(await this.element.getAttribute("state")).toBe(state);
  }

  panel(name) {
    return this.page.locator(`[data-panel="${name}"]`);
  }

  button(name, within = this.page) {
    return within.getByRole("button", { name, exact: true });
  }

  async type(name, text) {
    const box = this.page.getByRole("textbox", { name, exact: true });
    await box.fill(text);
    await box.press("Enter");
  }

  get(key) {
    return this.element.evaluate((lab, name) => lab.get(name), key);
  }

  solution() {
    return this.element.evaluate((lab) => lab.solution);
  }

  async download(click) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), click()]);
    return readFileSync(await download.path());
  }

  async exported(panel, format) {
    await panel.getByLabel(/^Export/).click();
    return this.download(() => this.button(format, panel).click());
  }

  async table(panel) {
    const found = typeof panel === "string" ? this.panel(panel) : panel;
    return parseCsv(String(await this.exported(found, "CSV")));
  }

  /** The pixel of the page that shows a point of the plane. `window` must be set. */
  async pixelOf([x, y]) {
    const [centreX, centreY, width] = (await this.get("window")).split(",").map(Number);
    const box = await this.page.locator(".stage").boundingBox();
    const scale = box.width / width;
    return [
      box.x + box.width / 2 + (x - centreX) * scale,
      box.y + box.height / 2 - (y - centreY) * scale,
    ];
  }

  problem() {
    return this.element.evaluate((lab) => lab.problem);
  }

  async tabTo(target, key = "Tab") {
    for (let presses = 0; !(await target.evaluate((node) => node.matches(":focus"))); presses++) {
      expect(presses).toBeLessThan(60);
      await this.page.keyboard.press(key);
    }
  }

  async drop(name, text) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      },
      [name, text],
    );
    await this.page.locator(".board").dispatchEvent("drop", { dataTransfer });
  }

  async drag(locator, right, down) {
    const { x, y, width, height } = await locator.boundingBox();
    await this.page.mouse.move(x + width / 2, y + height / 2);
    await this.page.mouse.down();
    await this.page.mouse.move(x + width / 2 + right, y + height / 2 + down, { steps: 4 });
    await this.page.mouse.up();
  }
}

/** Every test also checks that the console stays clean. Stills are cheaper than the animation. */
export const test = base.extend({
  viewport: { width: 1366, height: 768 },
  contextOptions: { reducedMotion: "reduce" },
  lab: async ({ page, consoleErrors }, use) => {
    await use(new LabPage(page));
    expect(consoleErrors).toEqual([]);
  },
});
