import { expect, test } from "./support.ts";

/** Opens another site's page with this body, which loads the element from our origin. */
async function host({ page, hostPage, corsSite }, body) {
  await page.addInitScript(() => {
    globalThis.heard = [];
    for (const type of ["solved", "error", "change"]) {
      const note = ({ target, detail }) => detail && heard.push({ type, id: target.id, ...detail });
      addEventListener(type, note, { capture: true });
    }
  });
  await page.goto(
    await hostPage(`${body}<script type="module" src="${corsSite}penumbra-lab.js"></script>`),
  );
}

const heard = (page) => page.evaluate(() => heard.splice(0));

test("attributes, the problem property and events", async ({ lab, page, hostPage, corsSite }) => {
  await host(
    { page, hostPage, corsSite },
    '<penumbra-lab shape="ellipse" a="3" k="6" incidence-deg="30" panels="current error" controls="k"></penumbra-lab>',
  );
  await lab.settled();
  await expect(page.locator(".panel-title")).toHaveText([
    "Surface current η",
    "Error in the current",
  ]);
  await expect(page.locator("input, select, button, summary")).toHaveCount(2);
  const problem = { shape: { type: "ellipse", a: 3, b: 1 }, k: 6, incidenceDeg: 30 };
  expect(await heard(page)).toMatchObject([
    { type: "solved", solution: { problem }, errors: { measured: true } },
  ]);

  const next = { shape: { type: "kite" }, k: 4, incidenceDeg: 0, tolerance: 1e-4 };
  const assign = (value) =>
    lab.element.evaluate((element, problem) => Object.assign(element, { problem }).state, value);
  expect(await assign(next)).toBe("solving");
  await lab.settled();
  expect(await lab.element.evaluate((element) => element.problem)).toEqual(next);
  expect(await heard(page)).toMatchObject([{ type: "solved", solution: { problem: next } }]);

  await assign({ ...next, tolerence: 1 });
  await lab.settled("error");
  expect(await heard(page)).toMatchObject([
    { type: "error", code: "invalid-input", message: expect.stringContaining("tolerance") },
  ]);

  await lab.type("Wavenumber k", "5");
  await lab.settled();
  expect(await heard(page)).toMatchObject([
    { type: "change", query: expect.stringContaining("k=5") },
    { type: "solved" },
  ]);
});

test("a bad attribute fails its own figure only, until it is mended", async ({
  lab,
  page,
  hostPage,
  corsSite,
}) => {
  const figure = (id, more) =>
    `<penumbra-lab id="${id}" ${more} panels="current" controls="none"></penumbra-lab>`;
  await host({ page, hostPage, corsSite }, figure("bad", 'k="fast"') + figure("good", 'k="5"'));
  await expect(page.locator("#good")).toHaveAttribute("state", "solved");
  await lab.settled("error");
  await expect(page.locator("#bad").getByRole("alert")).toHaveText(
    "k must be a positive number, not “fast”.",
  );
  expect(await heard(page)).toMatchObject([
    { type: "error", id: "bad", field: "k" },
    { type: "solved", id: "good" },
  ]);
  await lab.element.evaluate((element) => element.setAttribute("k", "3"));
  await lab.settled();
});

test("host styles stay out, variables theme it, and it fits a given height", async ({
  lab,
  page,
  hostPage,
  corsSite,
}) => {
  const style = `body { font: italic 40px serif; text-transform: uppercase; color: red }
    span, svg, path { display: none !important }
    penumbra-lab { --penumbra-accent: rgb(1, 2, 3); height: 222px }`;
  await host(
    { page, hostPage, corsSite },
    `<style>${style}</style><penumbra-lab k="5" panels="current" controls="status"></penumbra-lab>`,
  );
  await lab.settled();
  const title = page.locator(".panel-title");
  await expect(title).toBeVisible();
  await expect(title).toHaveCSS("font-style", "normal");
  await expect(title).toHaveCSS("text-transform", "none");
  await expect(page.locator(".series")).toHaveCSS("stroke", "rgb(1, 2, 3)");
  expect(await lab.element.evaluate((element) => element.scrollHeight)).toBe(222);
});

test("it starts when scrolled into view, and frees its work when removed", async ({
  lab,
  page,
  hostPage,
  corsSite,
}) => {
  await host(
    { page, hostPage, corsSite },
    '<div style="height: 3000px"></div><penumbra-lab shape="kite" k="500" method="nystrom" panels="current"></penumbra-lab>',
  );
  await expect(lab.panel("current")).toBeAttached();
  expect(await lab.element.getAttribute("state")).toBeNull();
  expect(page.workers()).toHaveLength(0);

  await lab.element.scrollIntoViewIfNeeded();
  await expect(page.getByRole("progressbar")).toHaveAttribute("value", /\d/);
  const element = await lab.element.elementHandle();
  await Promise.all([
    Promise.any(page.workers().map((worker) => worker.waitForEvent("close"))),
    element.evaluate((node) => node.remove()),
  ]);
  expect(await heard(page)).toEqual([]);

  await element.evaluate((node) => {
    node.set({ k: 5 });
    document.body.append(node);
  });
  await lab.settled();
  await expect(page.locator(".series")).toBeVisible();
});

test("plain attributes override `problem` in any order, until they are removed", async ({
  lab,
  page,
  hostPage,
  corsSite,
}) => {
  const problem = {
    obstacles: [{ shape: { type: "kite" }, at: [1, 0] }],
    frequency: 50,
    speed: 343,
  };
  await host(
    { page, hostPage, corsSite },
    `<penumbra-lab k="2" problem='${JSON.stringify(problem)}' material="hard" receivers="4,0" panels="none" controls="none"></penumbra-lab>`,
  );
  await lab.settled();
  expect(await heard(page)).toMatchObject([
    {
      solution: { problem: { obstacles: problem.obstacles, k: 2, material: "hard" } },
      readings: [{ x: 4, y: 0 }],
    },
  ]);
  await lab.element.evaluate((element) => element.removeAttribute("k"));
  expect(await lab.problem()).toEqual({ ...problem, material: "hard", incidenceDeg: 0 });
});

test("in a box that scrolls it leaves the wheel alone, and under a scale it drags true", async ({
  lab,
  page,
  hostPage,
  corsSite,
}) => {
  await host(
    { page, hostPage, corsSite },
    `<div id="box" style="width: 800px; height: 600px; overflow: auto; scale: 0.5">
      <penumbra-lab k="2" source="-3,0" window="0,0,10" panels="obstacle" controls="sources"></penumbra-lab>
      <div style="height: 2000px"></div></div>`,
  );
  await lab.settled();
  const [from, to] = [await lab.pixelOf([-3, 0]), await lab.pixelOf([-2, 1])];
  await page.mouse.move(from[0] + 40, from[1]);
  await page.mouse.wheel(0, 20);
  await expect.poll(() => page.locator("#box").evaluate((box) => box.scrollTop)).toBeGreaterThan(0);
  expect(await lab.get("window")).toBe("0,0,10");

  await lab.drag(page.getByLabel(/^Source 1/), to[0] - from[0], to[1] - from[1]);
  expect(await lab.get("source")).toBe("-2,1");
  await lab.drag(page.locator(".stage"), to[0] - from[0], 0);
  expect(Number((await lab.get("window")).split(",")[0])).toBeCloseTo(-1, 1);
});
