import { axeViolations, expect, library, test } from "./support.ts";

const barrier =
  "shape=polyline&points=0,0,0,3&material=hard&ground=hard&source=-5,0.5&frequency=60&receivers=10,1.5";
const pair = {
  obstacles: [
    {
      shape: {
        type: "polygon",
        points: [
          [0, 0],
          [1, 0],
          [0, 1],
        ],
      },
      at: [-2, 0],
      material: "hard",
    },
    { shape: { type: "circle" }, at: [1, 0], material: { index: 1.5 } },
  ],
  k: 3,
};

test("any scene is drawn inside and out, with the boundary values of a chosen obstacle", async ({
  lab,
  page,
}) => {
  await lab.open(`problem=${JSON.stringify(pair)}&k=4&obstacle=2`);
  await expect(page.locator(".body")).toHaveCount(2);
  const { nearField, surfaceField } = await library();
  const solution = await lab.solution();
  expect(solution.problem).toMatchObject({ ...pair, k: 4 });

  const wall = await lab.table("current");
  const u = await surfaceField(solution, wall.t, { obstacle: 1 });
  expect(wall.re).toEqual([...u.re]);
  const { error } = await lab.table("error");
  expect(Math.max(...error)).toBeLessThan(1e-5);
  const { x, y, re } = await lab.table("field");
  const inside = x.findIndex((at, i) => Math.hypot(at - 1.3, y[i]) < 0.05);
  const [expected] = (await nearField(solution, { x: [x[inside]], y: [y[inside]] })).re;
  expect(Math.abs(expected)).toBeGreaterThan(0.05);
  expect(re[inside]).toBeCloseTo(expected, 2);

  await lab.button("Basis").click();
  await lab.settled();
  const { family } = await lab.table("patches");
  expect(family).toHaveLength(solution.intervals.filter(({ obstacle }) => obstacle === 1).length);
  expect(await axeViolations(page)).toEqual([]);
});

test("a level under its floor is a limit in the table and a gap in the spectrum", async ({
  lab,
  page,
}) => {
  const shadow = "shape=circle&source=-1.5,0&k=100&tolerance=1e-4&receivers=1.5,0.1,0,2";
  await lab.open(`${shadow}&spectrumCount=10&spectrumTo=100&panels=spectrum,receivers`);
  const [behind, beside] = [0, 1].map((i) => page.locator(".readings tbody tr").nth(i));
  await expect(behind).toContainText(/under −\d+ dB\s*–\s*over \d+ dB/);
  await expect(beside).not.toContainText("under");
  const { error_db } = await lab.table("receivers");
  expect(error_db.map(Number.isFinite)).toEqual([false, true]);

  const table = await lab.table("spectrum");
  expect(Object.keys(table).slice(-5, -2)).toEqual(["converged", "r1_error_db", "r1_floor_db"]);
  const sound = table.r1_insertion_loss_db.filter((_, i) => table.r1_error_db[i] < Infinity);
  expect(sound.length).toBeLessThan(10);
  await expect(page.getByText(/^Dotted: /)).toBeVisible();
  const text = await page
    .getByRole("img", { name: /^The insertion loss/ })
    .getAttribute("aria-label");
  expect(Number(/between \S+ and (\d+\.?\d*)/.exec(text)[1])).toBeCloseTo(Math.max(...sound), 0);
});

test("the spectrum is the library's, and one sweep serves every quantity", async ({
  lab,
  page,
}) => {
  await lab.open(`${barrier}&spectrumCount=6&spectrumTo=120&panels=spectrum,receivers`);
  const table = await lab.table("spectrum");
  expect(table.frequency).toEqual([20, 40, 60, 80, 100, 120]);
  const { solve, receiverReadings } = await library();
  const solution = await solve({ ...(await lab.problem()), frequency: 100 });
  const { insertionLossDb } = await receiverReadings(solution, { x: [10], y: [1.5] });
  expect(table.r1_insertion_loss_db[4]).toBeCloseTo(insertionLossDb[0], 4);
  expect(table.r1_level_db[2]).toBeCloseTo((await lab.table("receivers")).level_db[0], 4);

  const asked = await lab.element.evaluate(async (element) => {
    const before = element.table("spectrum");
    element.set({ spectrum: "phase" });
    await Promise.resolve();
    return [before.k.length, element.hasAttribute("busy")];
  });
  expect(asked).toEqual([6, false]);
  await expect(lab.panel("spectrum")).toContainText("phase (degrees)");
  expect(await axeViolations(page)).toEqual([]);
});

test("a pulse arrives when it should, and plays without solving again", async ({ lab, page }) => {
  await page.addInitScript(() => {
    const { postMessage } = Worker.prototype;
    globalThis.problemsSent = 0;
    Worker.prototype.postMessage = function (message, ...rest) {
      problemsSent += Number(message.input?.problem !== undefined);
      postMessage.call(this, message, ...rest);
    };
  });
  await page.setViewportSize({ width: 900, height: 600 });
  await lab.open("material=hard&radius=0.5&k=4&cycles=2&receivers=-5,0&panels=pulse&pulseTime=-5");
  const { time, r1 } = await lab.table("traces");
  const peakAfter = (from) => time[r1.indexOf(Math.max(...r1.filter((_, i) => time[i] > from)))];
  expect(peakAfter(-20)).toBeCloseTo(-5, 1);
  expect(Math.abs(peakAfter(0) - 4)).toBeLessThan(0.3);
  const { x, u } = await lab.table("pulse");
  expect(Math.abs(x[u.indexOf(Math.max(...u))] + 5)).toBeLessThan(0.2);

  const sent = await page.evaluate(() => problemsSent);
  expect(sent).toBeGreaterThan(10);
  await lab.button("Play").click();
  await expect(page.locator(".time")).toHaveText(/^t = −[0-3]/);
  await page.getByLabel("Time", { exact: true }).fill("400");
  await expect(lab.button("Play")).toBeVisible();
  expect(await page.evaluate(() => problemsSent)).toBe(sent);
  expect(await axeViolations(page)).toEqual([]);
});

test("the gallery has a picture of each example, and opens one", async ({ lab, page }) => {
  await lab.open("k=3&panels=none");
  await lab.button("Examples").click();
  const pictures = page.getByRole("dialog").locator("img");
  await expect
    .poll(() => pictures.evaluateAll((all) => all.filter((each) => each.naturalWidth > 0).length))
    .toBe(11);
  expect(await axeViolations(page)).toEqual([]);
  await page.getByRole("button", { name: /^A double slit/ }).click();
  await expect(page.locator(".tip")).toContainText("fan of beams");
  await expect(page.locator(".statement")).toContainText("3 soft screens");
  await expect(page).toHaveURL(/\?problem=/);
});

test("Basis and Convergence open with something to see", async ({ lab, page }) => {
  await lab.open("panels=none");
  await lab.button("Basis").click();
  await lab.settled();
  await expect(lab.panel("basis").locator(".series").first()).toBeAttached();
  await expect(lab.panel("patches")).toContainText("what creeping would use");
  await lab.button("Convergence").click();
  await lab.settled();
  const { global_error } = await lab.table("refinement");
  expect(Math.min(...global_error)).toBeLessThan(1e-5 * global_error[0]);
  await page.getByLabel("Help with this panel").click();
  await expect(page.getByText(/^How the error falls/)).toBeInViewport({ ratio: 1 });
  expect(await axeViolations(page)).toEqual([]);
});

test("a dropped drawing keeps its corners, asks which columns to read, and shows names as text", async ({
  lab,
  page,
}) => {
  await lab.open("k=3&panels=obstacle");
  await lab.drop(
    "two.svg",
    '<svg xmlns="http://www.w3.org/2000/svg"><rect width="200" height="100"/><circle cx="400" cy="50" r="50"/></svg>',
  );
  await expect(page.getByRole("alert")).toContainText("To suit its size");
  await lab.settled();
  await expect(page.locator(".body")).toHaveCount(2);
  const { obstacles } = await (await library()).describeProblem(await lab.solution());
  expect(obstacles.map(({ corners }) => corners.length)).toEqual([4, 0]);

  const rows = ["0;0;5;1", "1;0;7;1", "1;1;7;4", "0;1;5;4"];
  await lab.drop("<b id=injected>.csv", `p;<b id=injected>;r;s\n${rows.join("\n")}`);
  await page.getByLabel(/^Columns of x and y/).fill("r, s");
  await expect(page.getByRole("alert")).toContainText("<b id=injected>");
  await expect(page.locator("#injected")).toHaveCount(0);
  await lab.button("Read again").click();
  await expect.poll(() => lab.get("points")).toBe("5,1,7,1,7,4,5,4");

  await lab.drop("pair.json", JSON.stringify(pair));
  await expect.poll(() => lab.problem()).toMatchObject(pair);
});

test("a rounded square has two shadow boundaries, and tells each warning once", async ({
  lab,
  page,
}) => {
  const side = Array.from({ length: 25 }, (_, i) => -1 + 0.08 * i);
  const points = [(t) => [t, -1], (t) => [1, t], (t) => [-t, 1], (t) => [-1, -t]].flatMap((along) =>
    side.map(along),
  );
  await lab.open(
    `shape=points&points=${points.flat().map((value) => value.toFixed(2))}&k=2&tolerance=1e-3&panels=obstacle&controls=none`,
  );
  await expect(page.locator(".edge")).toHaveCount(2);
  const warnings = await page.locator(".warning").allTextContents();
  expect(warnings).toEqual([expect.stringContaining("4 corners")]);
  await lab.button("Keep the corners").click();
  await lab.settled();
  await expect(page.locator(".warning, .edge")).toHaveCount(0);
});
