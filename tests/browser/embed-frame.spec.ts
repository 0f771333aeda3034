import { axeViolations, expect, sidewaysScroll, test } from "./support/site.ts";

test.use({ contextOptions: { reducedMotion: "reduce" } });

const query = "shape=ellipse&k=20&panels=current&controls=k";

/** A page that frames the figure and keeps every message from it. */
const host = (site: string, attributes: string) => `
  <script>
    const messages = [];
    addEventListener("message", ({ data }) => messages.push(data));
  </script>
  <iframe title="Figure" style="border: 0" src="${site}embed.html?${query}" ${attributes}></iframe>`;

const messages = async (page, type: string) =>
  (await page.evaluate("messages")).filter((message) => (message.type ?? message.subject) === type);
const last = async (page, type: string) => (await messages(page, type)).at(-1);
const send = (page, message) => page.evaluate((data) => frames[0].postMessage(data, "*"), message);
const solvedProblem = async (page) => (await last(page, "penumbra:solved"))?.solution.problem;

test("a sandboxed frame solves, and takes only valid updates", async ({
  page,
  site,
  hostPage,
  consoleErrors,
}) => {
  await page.goto(await hostPage(host(site, 'sandbox="allow-scripts" width="600" height="500"')));
  const frame = page.frames()[1];
  const lab = frame.locator("penumbra-lab");
  await expect.poll(() => solvedProblem(page)).toMatchObject({ shape: { type: "ellipse" }, k: 20 });
  expect(await messages(page, "penumbra:ready")).toHaveLength(1);
  await expect(frame.evaluate(() => localStorage.length)).rejects.toThrow(/sandbox/);

  await send(page, { type: "penumbra:set", values: { k: 30, compare: ["physical-optics"] } });
  await expect.poll(() => solvedProblem(page)).toMatchObject({ shape: { type: "ellipse" }, k: 30 });
  const problem = { shape: { type: "kite" }, k: 5 };
  await send(page, { type: "penumbra:problem", problem });
  await expect.poll(() => solvedProblem(page)).toMatchObject(problem);

  const before = await lab.evaluate((element) => element.query);
  // Other parties' messages, and one of ours that does not come from the parent.
  for (const message of [null, "text", { subject: "lti.capabilities" }]) await send(page, message);
  await frame.evaluate(() => postMessage({ type: "penumbra:set", values: { k: 9 } }, "*"));
  const refused = {
    k: { type: "penumbra:set", values: { incidenceDeg: 10, k: -1 } },
    colour: { type: "penumbra:set", values: { colour: "red" } },
    shape: { type: "penumbra:set", values: { shape: { type: "kite" } } },
    values: { type: "penumbra:set" },
    "shape.a": {
      type: "penumbra:problem",
      problem: { shape: { type: "ellipse", a: 0, b: 1 }, k: 1 },
    },
    type: { type: "penumbra:solve" },
  };
  for (const message of Object.values(refused)) await send(page, message);
  await expect
    .poll(async () => (await messages(page, "penumbra:error")).map(({ field }) => field))
    .toEqual(Object.keys(refused));
  expect(await lab.evaluate((element) => element.query)).toBe(before);
  await expect(lab).toHaveAttribute("state", "solved");

  // The browser itself reports the worker that the policy forbids.
  expect(consoleErrors.filter((text) => !/worker.*blob:/i.test(text))).toEqual([]);
});

test("a frame fits a small space, and asks for the height that it wants", async ({
  page,
  site,
  hostPage,
  consoleErrors,
}) => {
  await page.goto(await hostPage(host(site, 'width="300" height="240"')));
  const frame = page.frames()[1];
  const spill = () => frame.evaluate(() => document.documentElement.scrollHeight - innerHeight);
  const wanted = async () => (await last(page, "lti.frameResize")).height;
  await expect(frame.locator("penumbra-lab:not([busy])")).toHaveAttribute("state", "solved");
  await expect.poll(spill).toBe(0);
  expect(await sidewaysScroll(frame)).toBe(0);
  await expect(frame.locator("[data-panel=current]")).toBeInViewport({ ratio: 0.99 });

  const one = await wanted();
  expect(one).toBeGreaterThan(240);
  await page.evaluate(() =>
    addEventListener("message", ({ data }) => {
      if (data.type === "penumbra:height") document.querySelector("iframe").height = data.height;
    }),
  );
  await send(page, { type: "penumbra:set", values: { panels: "current,far-field" } });
  await expect.poll(wanted).toBeGreaterThan(one + 200);
  await expect.poll(spill).toBe(0);
  await send(page, { type: "penumbra:set", values: { panels: "current" } });
  await expect(page.locator("iframe")).toHaveAttribute("height", String(one));
  expect(consoleErrors).toEqual([]);
});

test("a small frame that names no view shows the field", async ({ page }) => {
  await page.setViewportSize({ width: 320, height: 240 });
  await page.goto("embed.html?k=5");
  await expect(page.locator("[data-panel]")).toHaveCount(1);
  await expect(page.locator("[data-panel=field]")).toBeInViewport({ ratio: 0.99 });
});

test("a narrow frame scrolls before its stacked plots become too flat to read", async ({
  page,
}) => {
  await page.setViewportSize({ width: 360, height: 600 });
  await page.goto("embed.html?k=5");
  await expect(page.locator("penumbra-lab:not([busy])")).toHaveAttribute("state", "solved");
  await expect(page.locator("penumbra-lab")).toHaveCSS("height", "600px");
  const plot = await page.locator("[data-panel=current] .panel-body").boundingBox();
  expect(plot.height).toBeGreaterThan(110);
});

test("embed.html is accessible, and opens with the rest of a broken address", async ({ page }) => {
  await page.goto(`embed.html?${query}&incidenceDeg=north`);
  await expect(page.locator("penumbra-lab")).toHaveAttribute("state", "solved");
  await expect(page.getByText(/incidenceDeg must be/)).toBeVisible();
  expect(await axeViolations(page)).toEqual([]);
});

test("where its script is refused, as WebKit does under 'self', the frame says why", async ({
  page,
}) => {
  await page.route("**/assets/embed-*.js", (route) => route.abort());
  await page.goto("embed.html?k=3");
  await expect(page.getByText("names the host's address")).toBeVisible();
  await expect(page.getByRole("link")).toHaveJSProperty("href", page.url());
});

test("the readers of files load only when one is dropped, and their errors show", async ({
  page,
}) => {
  const scripts = [];
  page.on("request", (request) => /readers-/.test(request.url()) && scripts.push(request.url()));
  await page.goto("embed.html?k=3");
  const lab = page.locator("penumbra-lab");
  await expect(lab).toHaveAttribute("state", "solved");
  expect(scripts).toEqual([]);
  const buffer = Buffer.from("0,0\n1,0\n1,<b>\n0,1\n");
  await lab
    .locator("input[type=file]")
    .setInputFiles({ name: "a.csv", mimeType: "text/csv", buffer });
  await expect(lab.getByText(/Line 3: y \(column 2\) is "<b>"/).first()).toBeVisible();
  expect(scripts).toHaveLength(1);
});
