import { expect, test } from "./support/site.ts";

test.use({ contextOptions: { reducedMotion: "reduce" } });

/** Counts the workers and compilations, and keeps the elements' events. */
function spy() {
  const seen = { workers: 0, compilations: 0, jobs: 0, events: [] };
  Object.assign(window, { seen });
  window.Worker = class extends Worker {
    constructor(url, options) {
      super(url, options);
      seen.workers++;
    }
    postMessage(message) {
      seen.jobs++;
      super.postMessage(message);
    }
  };
  for (const name of ["compile", "compileStreaming"]) {
    const compile = WebAssembly[name];
    WebAssembly[name] = (source) => {
      seen.compilations++;
      return compile(source);
    };
  }
  for (const type of ["solved", "error"]) {
    const keep = ({ target, detail }) => seen.events.push({ type, id: target.id, detail });
    document.addEventListener(type, keep, true);
  }
}

const figure = (id: string, settings = "") =>
  `<penumbra-lab id="${id}" ${settings} panels="current" controls="k"></penumbra-lab>`;

test.beforeEach(({ page }) => page.addInitScript(spy));

const open = async (page, hostPage, corsSite, body: string) => {
  const script = `<script type="module" src="${corsSite}penumbra-lab.js"></script>`;
  await page.goto(await hostPage(script + body));
  expect(new URL(page.url()).origin).not.toBe(new URL(corsSite).origin);
};
const seen = (page) => page.evaluate(() => window.seen);

test("figures on another origin share the modules and one pool, and fail alone", async ({
  page,
  hostPage,
  corsSite,
  consoleErrors,
}) => {
  const cores = await page.evaluate(() => navigator.hardwareConcurrency);
  const poolSize = Math.min(Math.max(cores, 2), 8);
  const good = Array.from({ length: poolSize + 2 }, (_, i) => `good-${i}`);
  const body = [
    figure("malformed", 'k="fast"'),
    figure("refused", 'shape="kite" method="series"'),
    ...good.map((id, i) => figure(id, `shape="ellipse" k="${10 + i}" loading="eager"`)),
  ];
  await open(page, hostPage, corsSite, body.join(""));

  await expect(page.locator("[state=solved]")).toHaveCount(good.length);
  await expect(page.locator("[state=error]")).toHaveCount(2);
  await expect(
    page
      .locator("#malformed")
      .getByText(/k must be .*fast/)
      .first(),
  ).toBeVisible();
  await expect(
    page
      .locator("#refused")
      .getByText(/circle/)
      .first(),
  ).toBeVisible();
  const { workers, compilations, events } = await seen(page);
  // The refusal needs the second module.
  expect(compilations).toBe(2);
  expect(workers).toBeGreaterThan(0);
  expect(workers).toBeLessThanOrEqual(poolSize);
  const eventOf = (id) => events.find((event) => event.id === id);
  expect(good.map((id) => eventOf(id).detail.solution.problem.k)).toEqual(
    good.map((_, i) => 10 + i),
  );
  expect(eventOf("malformed")).toMatchObject({
    type: "error",
    detail: { code: "invalid-input", field: "k" },
  });

  await page.locator("#malformed").evaluate((lab) => lab.setAttribute("k", "5"));
  await expect(page.locator("#malformed")).toHaveAttribute("state", "solved");
  const problem = { shape: { type: "circle", radius: 2 }, k: 3, incidenceDeg: 45 };
  await page.locator("#refused").evaluate((lab, value) => Object.assign(lab, value), { problem });
  await expect(page.locator("#refused")).toHaveAttribute("state", "solved");
  expect(await page.locator("#refused").evaluate((lab) => lab.solution.problem)).toMatchObject(
    problem,
  );
  expect(consoleErrors).toEqual([]);
});

test("a figure starts when scrolled into view, and stops when removed", async ({
  page,
  hostPage,
  corsSite,
}) => {
  // Hundreds of large solves, which would hold the pool for minutes.
  const long = `<penumbra-lab id="long" shape="kite" k="100" method="nystrom" panels="monostatic">
    </penumbra-lab>`;
  const gap = '<div style="height: 3000px"></div>';
  await open(page, hostPage, corsSite, figure("top") + gap + long);
  await expect(page.locator("#top")).toHaveAttribute("state", "solved");
  await expect(page.locator("#long")).not.toHaveAttribute("state");

  await page.locator("#long").scrollIntoViewIfNeeded();
  await expect(page.locator("#long[busy]")).toHaveAttribute("state", "solved");
  await page.locator("#long").evaluate((lab) => lab.remove());
  await page.locator("#top").evaluate((lab) => lab.set({ k: 7 }));
  await expect(page.locator("#top:not([busy])")).toHaveAttribute("state", "solved");

  const { jobs } = await seen(page);
  await page.waitForTimeout(1500);
  expect((await seen(page)).jobs).toBe(jobs);
});

test("host styles stay out, and the variables theme it", async ({ page, hostPage, corsSite }) => {
  await open(page, hostPage, corsSite, figure("lab"));
  const lab = page.locator("#lab");
  await expect(page.locator("#lab:not([busy])")).toHaveAttribute("state", "solved");
  const picture = () => lab.screenshot({ caret: "hide" });
  const plain = await picture();

  await page.addStyleTag({
    content: `html { font-size: 40px }
      body, body * { color: red; font: italic 900 30px/3 cursive; letter-spacing: 4px;
        word-spacing: 9px; text-transform: uppercase; text-align: right; text-indent: 3em;
        text-shadow: 2px 2px lime; white-space: pre; accent-color: red }
      div, span, label, input, button, svg, canvas { border: 5px solid red !important }
      :root { --accent: red; --text: red; --surface: red; --border: red; --font: cursive }`,
  });
  expect((await picture()).equals(plain), "the figure looks the same").toBe(true);

  await page.addStyleTag({ content: "body { --penumbra-surface: rgb(255, 250, 230) }" });
  await expect(lab.locator("[data-panel]")).toHaveCSS("background-color", "rgb(255, 250, 230)");
});
