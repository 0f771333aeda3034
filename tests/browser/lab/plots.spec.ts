import { currentError, errorsIn, expect, interpolate, reference, test } from "./support.ts";

function largest(values) {
  expect(values).not.toEqual([]);
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** The drawn curve in the data's units, read back through the tick marks of its own axes. */
function drawnCurve(panel) {
  return panel.locator("svg.chart").evaluate((svg) => {
    const scale = (axis, along) => {
      const ticks = [...axis.querySelectorAll(".tick")].map((tick) => ({
        pixel: tick.transform.baseVal[0].matrix[along] - 0.5,
        value: Number(tick.textContent.replace("−", "-")),
      }));
      const [a, b] = [ticks[0], ticks.at(-1)];
      return (pixel) => a.value + ((pixel - a.pixel) * (b.value - a.value)) / (b.pixel - a.pixel);
    };
    const [y, x] = [
      scale(svg.querySelector(".grid"), "f"),
      scale(svg.querySelector(".axis:not(.grid)"), "e"),
    ];
    const points = svg
      .querySelector(":scope svg .series.line")
      .getAttribute("d")
      .slice(1)
      .split("L");
    return points.map((point) => point.split(",")).map(([left, top]) => [x(left), y(top)]);
  });
}

test("the current, as drawn and as exported, is the reference file's", async ({ lab, page }) => {
  const file = reference("ellipse-k50");
  await lab.open(`${file.query}&panels=current`);
  await page.getByLabel("Compare").click();
  await page.getByLabel("Reference").check();
  await page.getByLabel("Physical optics").check();
  await lab.settled();
  await expect(page.locator(".legend")).toHaveText(["solution", /^reference/, "physical optics"]);
  const table = await lab.table("current");
  expect(currentError(table.t, table.re, table.im, file)).toBeLessThan(3e-6);
  expect(currentError(table.t, table.reference_re, table.reference_im, file)).toBeLessThan(3e-6);
  expect(largest(table.physical_optics_modulus)).toBeCloseTo(100, 2);
  expect(largest(table.physical_optics_modulus.filter((_, i) => table.shadow[i]))).toBe(0);

  await lab.element.evaluate((element) => element.set({ range: [2, 4], current: "real" }));
  await lab.settled();
  const curve = await drawnCurve(lab.panel("current"));
  const [t, drawn] = [0, 1].map((i) => curve.map((point) => point[i]));
  const { current } = file;
  const misses = current.t.flatMap((at, i) =>
    at > 2.05 && at < 3.95 ? interpolate(t, drawn, at) - current.re[i] / 50 : [],
  );
  expect(misses.length).toBeGreaterThan(20);
  expect(largest(misses)).toBeLessThan(0.01);
});

test("at k = 10⁶ the plots average what they cannot resolve, and zoom to the layer", async ({
  lab,
  page,
}) => {
  const file = reference("circle-k1000000");
  const panel = lab.panel("current");
  await lab.open(`${file.query}&panels=current&current=real`);
  await expect(panel).toContainText("envelope of waves finer than the pixels");
  await expect(panel.locator(".series.band")).toBeVisible();

  await lab.button("Log").click();
  await expect(panel).toContainText("not data, but a floor");
  await lab.button("Slow").click();
  await page.getByLabel("Part of the boundary").selectOption("Near t₁");
  await lab.settled();
  const { t, slow_modulus } = await lab.table("current");
  const { current } = file;
  const ratios = current.t.flatMap((at, i) =>
    at > t[0] && at < t.at(-1)
      ? interpolate(t, slow_modulus, at) / Math.hypot(current.re[i], current.im[i]) - 1
      : [],
  );
  expect(ratios.length).toBeGreaterThan(10);
  expect(largest(ratios)).toBeLessThan(1e-3);
});

test("the errors shown are the true ones, with the regions marked", async ({ lab, page }) => {
  const file = reference("circle-k50");
  await lab.open(`${file.query}&panels=current,error&compare=reference`);
  await lab.button("Solver settings").click();
  await page.getByLabel("Method").selectOption("algebraic-cov");
  await lab.type("Degree", "6");
  await lab.settled();

  const exported = errorsIn(await lab.table("current"), file);
  const [, global, shadow] = (await lab.status.innerText()).match(
    /global error (\S+), shadow error (\S+), measured/,
  );
  expect(global / exported.global).toBeCloseTo(1, 1);
  expect(shadow / exported.shadow).toBeCloseTo(1, 1);
  const { error, shadow_error, shadow: dark } = await lab.table("error");
  const inShadow = shadow_error.filter((_, i) => dark[i]);
  expect(Math.hypot(...inShadow) / Math.sqrt(inShadow.length) / exported.shadow).toBeCloseTo(1, 1);
  expect(Math.hypot(...error) / Math.sqrt(error.length) / global).toBeCloseTo(1, 1);
  await expect(lab.status).toContainText("42 unknowns");
  await expect(lab.panel("error").locator(".annotation")).toContainText(["IT1", "ST1", "t₁"]);
  await expect(lab.panel("error").locator(".figure").first()).toHaveText(`shadow: ${shadow}`);
});

test("pointing at a plot marks that point everywhere, and dragging zooms", async ({
  lab,
  page,
}) => {
  await lab.open("k=10");
  const plot = lab.panel("current").locator(".plot");
  const area = await plot.locator(".grid line").first().boundingBox();
  await page.mouse.move(area.x + area.width / 4, area.y - 40);
  await expect(lab.panel("error").locator(".readout")).toHaveText(/^t = 1.5\d:/);
  const [marker, body] = await Promise.all(
    [".marker", ".body"].map((name) => page.locator(name).boundingBox()),
  );
  expect(Math.abs(marker.x + marker.width / 2 - (body.x + body.width / 2))).toBeLessThan(4);
  expect(Math.abs(marker.y + marker.height / 2 - body.y)).toBeLessThan(6);

  await page.mouse.down();
  await page.mouse.move(area.x + area.width / 2, area.y - 40);
  await page.mouse.up();
  await lab.settled();
  const { t } = await lab.table("error");
  expect(t[0]).toBeCloseTo(Math.PI / 2, 1);
  expect(t.at(-1)).toBeCloseTo(Math.PI, 1);
  await lab.button("Reset zoom", lab.panel("error")).click();
  expect(await lab.get("range")).toBe("all");
});

test("the far field and the monostatic sweep are the reference file's", async ({ lab }) => {
  const { query, problem, farField } = reference("kite-k5");
  await lab.open(`${query}&monostaticRange=${problem.incidenceDeg},${problem.incidenceDeg + 72}`);
  await lab.button("Far field").click();
  await lab.settled();
  await expect(lab.panel("far-field").locator(".ring").first()).toBeVisible();
  await lab.button("Against angle").click();
  await lab.settled();

  const { angle_deg, re, im, drawn_db } = await lab.table("far-field");
  farField.anglesDeg.forEach((angle, i) => {
    const at = (values) => interpolate(angle_deg, values, angle > 180 ? angle - 360 : angle);
    expect(Math.hypot(at(re) - farField.re[i], at(im) - farField.im[i])).toBeLessThan(1e-5);
    expect(at(drawn_db)).toBeCloseTo(
      10 * Math.log10(2 * Math.PI * (farField.re[i] ** 2 + farField.im[i] ** 2)),
      3,
    );
  });
  const sweep = await lab.table("monostatic");
  const back = farField.anglesDeg.findIndex(
    (angle) => Math.abs(angle - problem.incidenceDeg - 180) < 1e-9,
  );
  expect(sweep.incidence_deg).toHaveLength(73);
  expect(Math.hypot(sweep.re[0] - farField.re[back], sweep.im[0] - farField.im[back])).toBeLessThan(
    1e-5,
  );
});

test("the basis is Legendre's in the variable that the map bends", async ({ lab, page }) => {
  await lab.open("k=5&panels=obstacle,basis,map");
  await lab.button("Use a Galerkin space").first().click();
  await lab.type("Wavenumber k", "1000");
  await lab.panel("map").getByRole("combobox").selectOption("2");
  await lab.settled();
  const { from, to } = (await lab.solution()).intervals[1];
  const [{ u, f0, f2 }, { t, arc_length }] = [await lab.table("basis"), await lab.table("map")];
  expect(largest(u.map((at, i) => f2[i] / f2[0] - (3 * at * at - 1) / 2))).toBeLessThan(1e-12);
  expect(new Set(f0).size).toBe(1);
  expect(t[0]).toBeCloseTo(from, 9);
  expect(arc_length.at(-1) - arc_length[0]).toBeCloseTo(to - from, 9);
  expect(Math.abs(t[600] - (from + to) / 2)).toBeGreaterThan(0.1 * (to - from));
  await expect(page.locator(".chosen")).toBeVisible();
});

test("a pinned run stays beside the next, also after a reload", async ({ lab, page }) => {
  const file = reference("circle-k5");
  await lab.open(`${file.query}&panels=current,error`);
  await lab.button("Pin this run").click();
  await lab.type("Wavenumber k", "8");
  await lab.settled();
  await page.reload();
  await lab.settled();
  await expect(lab.panel("current")).toContainText("pinned: circle, k = 5");
  await expect(lab.panel("error")).toContainText("pinned: shadow error");
  const { t, re, im, pinned_re, pinned_im } = await lab.table("current");
  expect(currentError(t, pinned_re, pinned_im, file)).toBeLessThan(1e-6);
  expect(currentError(t, re, im, file)).toBeGreaterThan(0.1);
});

test("figures export as PNG and as SVG that stands alone, on white", async ({ lab, page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await lab.open("k=10");
  const svg = String(await lab.exported(lab.panel("current"), "SVG"));
  expect(svg).toMatch(
    /^<svg xmlns=.*<rect [^>]*fill="#fff".*position on the boundary.*stroke="rgb\(31, 95, 191\)"/s,
  );
  expect(svg).not.toMatch(/var\(|class=|NaN/);

  for (const name of ["current", "field"]) {
    const png = await lab.exported(lab.panel(name), "PNG");
    const { width, corner, colours } = await page.evaluate(async (base64) => {
      const image = await createImageBitmap(
        await (await fetch(`data:image/png;base64,${base64}`)).blob(),
      );
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const row = new Uint32Array(
        context.getImageData(0, image.height / 4, image.width, 1).data.buffer,
      );
      return { width: image.width, corner: row.at(-1), colours: new Set(row).size };
    }, png.toString("base64"));
    expect(width).toBeGreaterThan(1500);
    expect(corner).toBe(0xffffffff);
    expect(colours).toBeGreaterThan(name === "field" ? 200 : 5);
  }
});
