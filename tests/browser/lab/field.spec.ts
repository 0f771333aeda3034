import { expect, interpolate, reference, test } from "./support.ts";

/** An exported picture's column at a point of the plane. */
function valueAt(table, column, x, y) {
  const width = table.y.findIndex((value) => value !== table.y[0]);
  const xs = table.x.slice(0, width);
  const depths = table.y.filter((_, i) => i % width === 0).map((value) => -value);
  const rows = depths.map((_, row) =>
    interpolate(xs, table[column].slice(row * width, (row + 1) * width), x),
  );
  return interpolate(depths, rows, -y);
}

/** The lightness of the canvas down its middle column. */
const middleColumn = (lab) =>
  lab
    .panel("field")
    .locator("canvas")
    .evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(canvas.width / 2, 0, 1, canvas.height);
      return Array.from(
        { length: canvas.height },
        (_, i) => data[4 * i] + data[4 * i + 1] + data[4 * i + 2],
      );
    });

test("the total and the scattered picture hold the reference file's field", async ({ lab }) => {
  const { query, problem, nearField } = reference("kite-k5");
  await lab.open(`${query}&window=0,0,14`);
  const total = await lab.table("field");
  await lab.button("Scattered").click();
  await lab.button("dB").click();
  await lab.settled();
  await expect(lab.panel("field").getByRole("img", { name: /^Colour bar/ })).toContainText(
    "|uˢ| (dB)",
  );
  const scattered = await lab.table("field");

  const angle = (problem.incidenceDeg * Math.PI) / 180;
  // The last four points are far enough from the boundary to interpolate at.
  for (const i of [8, 9, 10, 11]) {
    const [x, y, re, im] = ["x", "y", "re", "im"].map((name) => nearField[name][i]);
    const phase = problem.k * (x * Math.cos(angle) + y * Math.sin(angle));
    expect(
      Math.hypot(valueAt(total, "re", x, y) - re, valueAt(total, "im", x, y) - im),
    ).toBeLessThan(1e-3);
    expect(Math.abs(valueAt(scattered, "re", x, y) - (re - Math.cos(phase)))).toBeLessThan(1e-3);
  }
});

test("at k = 10⁶ it shows the mean and says so, and zooms to single waves", async ({
  lab,
  page,
}) => {
  const panel = lab.panel("field");
  await page.setViewportSize({ width: 640, height: 600 });
  await lab.open("k=1e6&panels=field&controls=views,export");
  await expect(panel).toContainText("finer than the pixels");
  await expect(panel).toContainText("r.m.s. |u|");
  const mean = await lab.table("field");
  // By geometrical optics, a circle reflects 1 / (2r − 1) of the power straight back.
  expect(valueAt(mean, "rms", -2, 0)).toBeCloseTo(Math.sqrt(1 + 1 / 3), 2);
  expect(valueAt(mean, "rms", 2, 0)).toBeLessThan(0.01);

  // Two pixels to either side of the shadow's edge, the picture is fully dark and fully light.
  const { width, height } = await panel.locator("canvas").boundingBox();
  const pixel = (mean.x[1] - mean.x[0]) / 3;
  const across = await panel
    .locator("canvas")
    .evaluate(
      (canvas, [left, top]) =>
        [...canvas.getContext("2d").getImageData(left, top - 12, 1, 25).data].filter(
          (_, i) => i % 4 === 1,
        ),
      [Math.round(width / 2 + 2 / pixel), Math.floor(height / 2 - 1 / pixel)],
    );
  const between = across.filter((green) => green > across.at(-1) + 8 && green < across[0] - 8);
  expect(across[0] - across.at(-1)).toBeGreaterThan(100);
  expect(between.length).toBeLessThanOrEqual(2);
  const shaded = mean.rms.flatMap((_, i) =>
    mean.x[i] > 1.5 && mean.y[i] > 0.9 && mean.y[i] < 1 - 1.3 * pixel ? i : [],
  );
  expect(shaded).not.toEqual([]);
  expect(Math.max(...shaded.map((i) => mean.rms[i]))).toBeLessThan(0.05);
  expect(Math.min(...mean.averaged_over)).toBeLessThan(0.4 * pixel);

  await page.getByLabel("Part of the plane").selectOption("Close to t₁");
  await lab.settled();
  await expect(panel).not.toContainText("finer than the pixels");
  const { x, y, re } = await lab.table("field");
  const topRow = re.filter((_, i) => y[i] === y[0]);
  const crossings = topRow.filter((value, i) => value * topRow[i - 1] < 0).length;
  expect(Math.abs(crossings - ((x.at(-1) - x[0]) * 1e6) / Math.PI)).toBeLessThanOrEqual(1);
  expect(crossings).toBeGreaterThan(40);
  expect(Math.abs(y[0] - 1)).toBeLessThan(1e-4);
});

test("it appears coarse, sharpens, pans and zooms", async ({ lab, page }) => {
  await page.goto("index.html?k=32");
  await lab.settled();
  const stages = await lab.element.evaluate(async (element) => {
    const canvas = element.shadowRoot.querySelector("canvas");
    const seen = [];
    const { prototype } = CanvasRenderingContext2D;
    const { drawImage } = prototype;
    prototype.drawImage = function (image, ...place) {
      if (this.canvas === canvas && image.width !== seen.at(-1)) seen.push(image.width);
      drawImage.call(this, image, ...place);
    };
    element.set({ k: 33 });
    while (element.hasAttribute("busy")) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    return seen;
  });
  expect(Math.min(...stages)).toBeLessThan(0.7 * stages.at(-1));

  const before = await middleColumn(lab);
  const stage = lab.panel("field").locator(".stage");
  await lab.drag(stage, 0, 60);
  await lab.settled();
  const after = await middleColumn(lab);
  const shifted = before.slice(0, 100).map((value, row) => Math.abs(value - after[row + 60]));
  expect(Math.max(...shifted)).toBeLessThan(25);
  expect(Math.max(...before.slice(0, 100)) - Math.min(...before.slice(0, 100))).toBeGreaterThan(
    100,
  );

  const width = async () => Number((await lab.get("window")).split(",")[2]);
  const wide = await width();
  await page.mouse.wheel(0, -500);
  await expect.poll(width).toBeCloseTo(wide / 2, 1);
  await lab.button("Reset view").click();
  expect(await lab.get("window")).toBe("all");
});

test("dragging the arrow turns the wave, and a control point reshapes", async ({ lab, page }) => {
  await lab.open("k=10");
  const arrow = page.getByLabel("Incident arrow");
  const [from, body] = [await arrow.boundingBox(), await page.locator(".body").boundingBox()];
  await lab.drag(arrow, body.x + body.width / 2 - from.x - from.width / 2, 150);
  await lab.settled();
  expect((await lab.solution()).problem.incidenceDeg).toBe(90);

  await lab.drag(page.getByLabel(/^Control point 1 /), body.width / 4, 0);
  await lab.settled();
  const { shape } = (await lab.solution()).problem;
  const xAt = (t) => shape.x.cos.reduce((sum, weight, n) => sum + weight * Math.cos(n * t), 0);
  expect(xAt(0)).toBeCloseTo(1.5, 1);
  expect(xAt(Math.PI)).toBeCloseTo(-1, 2);

  await page.goBack();
  await lab.settled();
  expect((await lab.solution()).problem).toMatchObject({
    shape: { type: "circle" },
    incidenceDeg: 90,
  });
});

test("“+” zooms in on the edge of the shadow, not into the obstacle", async ({ lab }) => {
  await lab.open("k=3&panels=obstacle");
  for (let i = 0; i < 6; i++) await lab.button("Zoom in").click();
  const [x, y, width] = (await lab.get("window")).split(",").map(Number);
  expect(Math.hypot(x, y - 1)).toBeLessThan(width / 100);
  expect(width).toBeLessThan(0.5);
});
