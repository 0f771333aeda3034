import { gzipSync } from "node:zlib";
import { axeViolations, expect, sidewaysScroll, test } from "./support.ts";

test("opens on a solved example that fits a laptop and 650 kB", async ({
  lab,
  page,
  site,
}, info) => {
  const responses = [];
  page.on("response", (response) => responses.push(response));
  await page.setViewportSize({ width: 1366, height: 650 });
  await lab.open();

  for (const name of ["field", "current", "error"])
    await expect(lab.panel(name)).toBeInViewport({ ratio: 1 });
  await expect(lab.status).toBeInViewport({ ratio: 1 });
  await expect(lab.status).toHaveText(
    /Method \w+\s+\d+ unknowns\s+[\d.]+ m?s\s+global error \S+,\s+shadow error \S+, measured against the exact series/,
  );
  await expect(page.getByLabel("Method")).toBeHidden();
  await lab.button("Solver settings").click();
  await expect(page.getByLabel("Method")).toBeVisible();

  const addresses = [...new Set(responses.map((response) => response.url()))];
  expect(addresses.filter((address) => !address.startsWith(site))).toEqual([]);
  // If this fails, scripts/lib/first-picture.ts lacks a call that the page makes.
  expect(addresses.filter((address) => address.includes("wasm"))).toEqual([
    expect.stringMatching(/penumbra-first-.*\.wasm$/),
  ]);
  let bytes = 0;
  for (const address of addresses)
    bytes += gzipSync(await (await page.request.get(address)).body()).length;
  info.annotations.push({ type: "gzipped bytes", description: String(bytes) });
  expect(bytes).toBeLessThan(650_000);
  await expect(page.locator(".statement")).toHaveText(
    /plane wave heading 0° meets a soft circle.*wavelength is 0.157.*40 wavelengths long/s,
  );

  // The editor and the readers of files are not among them.
  for (const use of [
    () => lab.button("Edit scene").click(),
    () => lab.drop("a.txt", "0 0\n1 0\n1 1"),
  ]) {
    await Promise.all([page.waitForResponse(/\.js$/), use()]);
  }
});

test("the wave moves, unless the reader asks for less motion or pauses it", async ({
  lab,
  page,
}) => {
  const canvas = lab.panel("field").locator("canvas");
  const moves = () =>
    canvas.evaluate(async (node) => {
      const row = () => String(node.getContext("2d").getImageData(0, 20, 200, 1).data);
      const before = row();
      for (let frame = 0; frame < 8; frame++) await new Promise(requestAnimationFrame);
      return row() !== before;
    });
  await lab.open("k=10");
  expect(await moves()).toBe(false);
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await expect.poll(moves).toBe(true);
  await lab.button("Pause").click();
  expect(await moves()).toBe(false);
  expect(page.url()).toContain("animate=false");
});

for (const [colorScheme, width, query] of [
  ["light", 1366, "k=10&compare=physical-optics&pinned=k%3D5&wrong=1"],
  ["dark", 1920, "k=200&method=algebraic-cov&degree=4&panels=obstacle,basis,map,far-field"],
  ["dark", 360, "shape=ellipse&k=5&method=trig-cov&degree=4"],
  ["light", 360, "panels=supports,study&study=custom&studyK=50&studyDegrees=4"],
]) {
  test(`is accessible and does not scroll sideways: ${colorScheme}, ${width} px`, async ({
    lab,
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    await lab.open(query);
    await lab.type("Wavenumber k", "none");
    await page.getByLabel("Share").click();
    expect(await axeViolations(page)).toEqual([]);
    for (const other of [width, 360, 560, 768, 1024, 1920]) {
      await page.setViewportSize({ width: other, height: 900 });
      await expect.poll(() => sidewaysScroll(page)).toBe(0);
    }
  });
}

test("works by keyboard alone, and plots describe themselves", async ({ lab, page }) => {
  const press = async (target, ...keys) => {
    await lab.tabTo(target);
    for (const key of keys) await page.keyboard.press(key);
  };
  await lab.open("k=10");
  await press(page.getByLabel("Wavenumber slider"), "ArrowRight");
  await press(lab.button("Scattered"), "Enter");
  await press(lab.panel("field").locator(".stage"), "+", "ArrowRight");
  expect(Number((await lab.get("window")).split(",")[0])).toBeGreaterThan(0);
  await page.keyboard.press("0");
  await press(page.getByLabel("Incident arrow"), "Shift+ArrowUp", "ArrowUp");
  await press(page.getByLabel(/^Control point 1 /), "ArrowRight");
  await lab.settled();
  expect(page.url()).toMatch(/\?shape=fourier&.*&k=10.2&incidenceDeg=16&field=scattered$/);

  const current = lab.panel("current");
  await press(current.getByLabel(/^Export/), "Enter", "Tab", "Tab", "Tab");
  expect(String(await lab.download(() => page.keyboard.press("Enter")))).toMatch(/^t,shadow,re,im/);
  await press(current.locator(".plot"), "ArrowRight", "+");
  await expect(current.locator(".readout")).toHaveText(/^t = 3.2\d+:\s+[\d.]+$/);
  expect(await lab.get("range")).toMatch(/^1.6\d,4.7\d$/);
  await expect(current.getByRole("img")).toHaveAccessibleName(
    /^Surface current .* lies between [\d.]+ and 2/,
  );
  await expect(lab.panel("error").getByRole("img")).toHaveAccessibleName(/the shadow error \d/);
});

test("200 rapid slider changes end on the last value, with no growth", async ({ lab, page }) => {
  await page.addInitScript(() => {
    globalThis.workers = [];
    globalThis.Worker = class extends Worker {
      constructor(...given) {
        super(...given);
        workers.push(this);
        this.addEventListener("message", ({ data }) => {
          this.inUse = data.memory?.allocatedBytes ?? this.inUse;
        });
      }
    };
  });
  const devTools = await page.context().newCDPSession(page);
  const slide = async () => {
    await page.getByLabel("Wavenumber slider").evaluate(async (slider) => {
      for (let step = 1; step <= 200; step++) {
        slider.value = 3 - step / 100;
        slider.dispatchEvent(new Event("input"));
        await new Promise((resolve) => setTimeout(resolve, 4));
      }
    });
    await lab.settled();
    await devTools.send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize } = await devTools.send("Runtime.getHeapUsage");
    const heap = await page.evaluate(() => Math.max(...workers.map(({ inUse = 0 }) => inUse)));
    return { page: usedSize + backingStorageSize, heap, nodes: await page.locator("*").count() };
  };
  await lab.open();
  const [first, second] = [await slide(), await slide()];

  expect((await lab.solution()).problem.k).toBe(10);
  await expect(lab.panel("current").getByRole("img")).toHaveAccessibleName(/k = 10,/);
  await expect(page).toHaveURL(/\?k=10$/);
  const solvers = page.workers().filter((worker) => !worker.url().includes("shading"));
  expect(page.workers().length - solvers.length).toBe(1);
  expect(solvers.length).toBeLessThanOrEqual(
    await page.evaluate(() => Math.min(8, Math.max(2, navigator.hardwareConcurrency))),
  );
  expect(second.nodes).toBe(first.nodes);
  expect(second.page - first.page).toBeLessThan(1e6);
  expect(second.heap).toBeGreaterThan(0);
  expect(second.heap - first.heap).toBeLessThan(1e5);
});
