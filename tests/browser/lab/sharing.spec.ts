import fc from "fast-check";
import { releases } from "../../releases.ts";
import { expect, interpolate, reference, test } from "./support.ts";

const quick = "panels=current";

test("the address holds what differs from the defaults; back and forward work", async ({
  lab,
  page,
}) => {
  await lab.open(quick);
  await page.getByLabel("Shape", { exact: true }).selectOption("Ellipse");
  await lab.type("Semi-axis a", "3");
  await lab.type("Wavenumber k", "12.5");
  await lab.button("Log").click();
  await expect(page).toHaveURL(/index.html\?shape=ellipse&a=3&k=12.5&panels=current&current=log$/);

  await page.goBack();
  await page.goBack();
  await lab.settled();
  await expect(page.getByLabel("Wavenumber k", { exact: true })).toHaveValue("40");
  expect((await lab.solution()).problem).toMatchObject({ shape: { a: 3 }, k: 40 });
  await page.goForward();
  await lab.settled();
  expect((await lab.solution()).problem.k).toBe(12.5);
  await expect(lab.button("Modulus")).toHaveAttribute("aria-pressed", "true");
});

for (const { name, links } of releases) {
  test(`a link of ${name} opens`, async ({ lab, page }) => {
    await page.goto(`index.html${links[1].link}`);
    await expect(lab.element).toHaveAttribute("state", "solved");
    expect((await lab.solution()).problem).toMatchObject(links[1].problem);
  });
}

test("a broken link says what was wrong and opens with the rest, as text", async ({
  lab,
  page,
}) => {
  const markup = encodeURIComponent("<img src=x id=injected>");
  await lab.open(
    `shape=kite&k=-1&incidenceDeg=20&method=trig&degree=999&current=${markup}&${quick}`,
  );
  const notice = page.getByRole("alert");
  await expect(notice).toContainText("k must be a positive number, not “-1”");
  await expect(notice).toContainText("not “<img src=x id=injected>”");
  await expect(notice).toContainText(/degree.*999/);
  await expect(page.locator("#injected")).toHaveCount(0);
  expect((await lab.solution()).problem).toMatchObject({
    shape: { type: "kite" },
    k: 40,
    incidenceDeg: 20,
    method: "trig",
  });
  await lab.button("Dismiss").click();
  await expect(notice).toHaveCount(0);
});

test("a saved problem opens again", async ({ lab, page }) => {
  await lab.open(`shape=ellipse&b=1.5&k=60&method=algebraic-cov&degree=6&xi=0.9,1&${quick}`);
  const before = await lab.solution();
  await page.getByLabel("Share").click();
  const buffer = await lab.download(() => lab.button("Save problem").click());
  expect(JSON.parse(String(buffer))).toMatchObject({
    formatVersion: 1,
    k: 60,
    parameters: { xi: [0.9, 1] },
  });

  await lab.open(quick);
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    lab.button("Open file").click(),
  ]);
  await chooser.setFiles({ name: "saved.json", mimeType: "application/json", buffer });
  await expect(page).toHaveURL(/k=60/);
  await lab.settled();
  expect(await lab.solution()).toEqual(before);
});

test("a dropped outline is solved and kept in the address; a bad file changes nothing", async ({
  lab,
  page,
}) => {
  const { problem, farField } = reference("ellipse-k5");
  await lab.open(`k=5&incidenceDeg=${problem.incidenceDeg}&panels=far-field`);
  await lab.drop("<b>notes</b>.csv", "x,y\n1,0\n0,one\n-1,0\n0,-1\n");
  await expect(page.getByRole("alert")).toContainText(
    /“<b>notes<\/b>.csv” was not opened.*line 3/i,
  );
  await lab.settled();

  const rows = Array.from({ length: 400 }, (_, i) => [
    2 * Math.cos((i * Math.PI) / 200),
    Math.sin((i * Math.PI) / 200),
  ]);
  const german = rows.map((row) =>
    row.map((value) => value.toFixed(12).replace(".", ",")).join(";"),
  );
  await lab.drop("ellipse.csv", `\ufeffX;Y\r\n${german.join("\r\n")}`);
  await expect(page).toHaveURL(/index.html#shape=points/);
  await page.reload();
  await lab.settled();
  const { angle_deg, re } = await lab.table("far-field");
  expect(interpolate(angle_deg, re, farField.anglesDeg[3])).toBeCloseTo(farField.re[3], 5);
});

test("the link, the embed code and the JavaScript repeat the solve", async ({
  lab,
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await lab.open(`shape=kite&k=7&${quick}`);
  const { dofs } = await lab.solution();
  const copy = async (what) => {
    await page.getByLabel("Share").click();
    await lab.button(`Copy ${what}`).click();
    await expect(page.locator(".toast")).toHaveText(new RegExp(`${what} copied`, "i"));
    return page.evaluate(() => navigator.clipboard.readText());
  };
  expect(await copy("link")).toBe(page.url());

  const library = new URL("../../../dist/index.js", import.meta.url).href;
  const script = (await copy("JavaScript"))
    .replace("penumbra-bem", library)
    .replace("console.log", "export const printed = Array.of");
  const { printed } = await import(`data:text/javascript,${encodeURIComponent(script)}`);
  expect(printed[1]).toBe(dofs);
  expect(printed[2].shadow).toBeLessThan(1e-6);

  await page.setContent(await copy("embed code"));
  const embedded = page.frameLocator("iframe").locator("penumbra-lab");
  await expect(embedded).toHaveAttribute("state", "solved");
  expect(await embedded.evaluate((element) => element.solution.dofs)).toBe(dofs);
});

test("where the clipboard is closed, the text is shown to copy", async ({ lab, page }) => {
  await page.addInitScript(() =>
    Object.defineProperty(navigator, "clipboard", { value: undefined }),
  );
  await lab.open(`k=7&${quick}`);
  await page.getByLabel("Share").click();
  await lab.button("Copy link").click();
  await expect(page.getByLabel(/Select the text/)).toHaveValue(page.url());
});

test("links with extreme values draw without a fault", async ({ lab, page }) => {
  const value = {
    shape: [
      "ellipse&a=1e-3&b=2e-3&k=3000",
      "circle&radius=1e12&k=1e-12",
      "kite&k=0.001",
      "points",
      "fourier&xCos=1e6,-1",
    ],
    incidenceDeg: ["1e300", "-725", "5e-324"],
    panels: ["obstacle,current,error", "far-field,basis,map", "field", "none"],
    window: ["1e308,-1e308,1e-320", "0,0,1e308", "t2"],
    range: ["-20,20", "1,1.000000001", "shadow"],
    current: ["log", "slow"],
    farField: ["db&farFieldRange=-720,720", "polar"],
    interval: ["999"],
    pinned: ["k%3D0.5", "k%3Dnone"],
  };
  const choices = Object.entries(value).map(([key, texts]) =>
    fc.constantFrom(...texts.map((text) => `${key}=${text}`)),
  );
  await page.setViewportSize({ width: 500, height: 700 });
  await lab.open("k=3&panels=none");
  for (const entries of fc.sample(fc.tuple(...choices), { seed: 1609, numRuns: 12 })) {
    const query = `k=3&${entries.join("&")}`;
    await lab.element.evaluate((element, query) => Object.assign(element, { query }) && 0, query);
    await lab.settled();
    expect(await page.locator(".board").innerHTML(), query).not.toMatch(/NaN|Infinity|undefined/);
  }
});
