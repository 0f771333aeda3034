import { expect, test } from "./support.ts";

const quick = "panels=current";
const slow = "shape=kite&k=500&method=nystrom";

test("bad input is named beside its control, and the last good plot stays", async ({
  lab,
  page,
}) => {
  await lab.open(`shape=ellipse&method=algebraic-cov&degree=4&${quick}`);
  const curve = lab.panel("current").locator("svg svg .series");
  for (const [name, bad, good, cause] of [
    ["Wavenumber k", "0", "40", /k must be a positive number/],
    ["Wavenumber k", "NaN", "40", /not “NaN”/],
    ["Wavenumber k", "1e12", "40", /wavelengths|at most/],
    ["Semi-axis b", "0", "1", /b must be a positive number/],
    ["Degree", "5000", "4", /degree.*40/],
    ["ξ (xi)", "50", "", /xi|ξ/],
  ]) {
    await lab.type(name, bad);
    await lab.settled("error");
    const box = page.getByRole("textbox", { name, exact: true });
    await expect(box).toHaveValue(bad);
    await expect(box).toHaveAttribute("aria-invalid", "true");
    await expect(page.locator(".control", { has: box }).getByRole("alert")).toHaveText(cause);
    await expect(page.getByRole("alert")).toHaveCount(1);
    await expect(lab.status).toContainText("Last good result: ellipse, k = 40");
    await expect(curve).toBeVisible();
    await lab.type(name, good);
    await lab.settled();
    await expect(page.getByRole("alert")).toHaveCount(0);
  }
});

test("after a refusal every plot is of the last good run, and is dimmed", async ({ lab }) => {
  await lab.open("k=5&panels=current,error");
  await lab.element.evaluate(async (element) => {
    element.set({ k: 6 });
    await Promise.resolve();
    element.set({ k: 1e12 });
  });
  await lab.settled("error");
  const { k } = (await lab.solution()).problem;
  for (const name of ["current", "error"]) {
    await expect(lab.panel(name).getByRole("img")).toHaveAccessibleName(new RegExp(`k = ${k},`));
    await expect(lab.panel(name).locator(".plot")).toHaveCSS("opacity", "0.45");
  }
});

test("a crossed outline and a space that cannot serve are refused by name", async ({
  lab,
  page,
}) => {
  await lab.open("k=5&panels=obstacle");
  await lab.drag(page.getByLabel(/^Control point 1 /), -520, 0);
  await lab.settled("error");
  await expect(page.locator('[data-key="shape"]').getByRole("alert")).toHaveText(/cross/);
  await expect(page.locator(".draft")).toBeVisible();

  await page.getByLabel("Shape", { exact: true }).selectOption("Kite");
  await lab.type("Direction in degrees", "90");
  await lab.button("Solver settings").click();
  await page.getByLabel("Method").selectOption("algebraic-cov");
  await lab.settled("error");
  await expect(page.locator(".complaint")).toHaveText(/shadow boundaries/);
  await page.getByLabel("Method").selectOption("auto");
  await lab.settled();
});

test("long work shows progress, and is cancelled, resumed and replaced", async ({ lab, page }) => {
  await page.goto(`index.html?${slow}&${quick}`);
  await expect(page.getByRole("progressbar", { name: "Solving" })).toHaveAttribute("value", /\d/);
  await lab.button("Cancel").click();
  await lab.settled("error");
  await lab.button("Resume").click();
  await expect(lab.element).toHaveAttribute("state", "solving");
  await lab.type("Wavenumber k", "5");
  await lab.settled();
  expect((await lab.solution()).problem.k).toBe(5);
});

test("a .wasm that does not load is reported, and loads on a second try", async ({
  lab,
  page,
  consoleErrors,
}) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 503 }), { times: 1 });
  await page.goto(`index.html?k=7&${quick}`);
  await lab.settled("error");
  await expect(page.getByRole("alert")).toContainText("could not be loaded");
  expect(consoleErrors.splice(0).filter((text) => !text.includes("503"))).toEqual([]);
  await lab.button("Try again").click();
  await lab.settled();
  expect((await lab.solution()).problem.k).toBe(7);
});

test("a browser without WebAssembly SIMD is told so", async ({ lab, page }) => {
  await page.addInitScript(() => Object.assign(WebAssembly, { validate: () => false }));
  await page.goto("index.html");
  await lab.settled("error");
  await expect(page.getByRole("alert")).toContainText("no WebAssembly SIMD");
});

/** Runs `code` in each worker before the solver's own script. */
async function beforeWorker(page, code) {
  await page.route("**/penumbra-worker*.js", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `(${code})();${await response.text()}` });
  });
}

test("a worker that dies is reported and replaced", async ({ lab, page, consoleErrors }) => {
  await beforeWorker(page, () =>
    addEventListener("message", (event) => {
      if (event.data.input?.problem?.k !== 13) return;
      event.stopImmediatePropagation();
      throw new Error("struck down");
    }),
  );
  await lab.open(quick);
  await lab.type("Wavenumber k", "13");
  await lab.settled("error");
  await expect(page.getByRole("alert")).toContainText("worker stopped");
  expect(consoleErrors.splice(0).filter((text) => !text.includes("struck down"))).toEqual([]);
  await lab.type("Wavenumber k", "14");
  await lab.settled();
});

test("a lack of memory is reported, and a smaller problem solves", async ({ lab, page }) => {
  await beforeWorker(page, () => {
    WebAssembly.Memory.prototype.grow = () => {
      throw new RangeError("no more pages");
    };
  });
  await lab.open(`shape=kite&k=5&method=nystrom&${quick}`);
  await lab.type("Wavenumber k", "500");
  await lab.settled("error");
  await expect(page.getByRole("alert")).toContainText(/memory/);
  await lab.type("Wavenumber k", "6");
  await lab.settled();
});

test("a refusal offers its remedy and covers no tab, and a link opens at the largest k", async ({
  lab,
  page,
}) => {
  await lab.open("k=5&panels=none");
  await lab.type("Wavenumber k", "1e12");
  await lab.settled("error");
  const [tabs, complaint] = await Promise.all(
    [".tabs", ".complaint"].map((name) => page.locator(name).boundingBox()),
  );
  expect(complaint.y).toBeGreaterThan(tabs.y + tabs.height);
  await lab.element.evaluate((element) => element.set({ method: "creeping", controls: "k" }));
  await page.getByRole("button", { name: /^Use k = / }).click();
  await lab.settled();
  expect((await lab.solution()).problem.k).toBeGreaterThan(9.9e6);

  await lab.open("shape=ellipse&k=1e12&panels=none&controls=none");
  await expect(page.getByRole("alert")).toContainText("It opens at k = 6480000");
});
