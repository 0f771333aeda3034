import { axeViolations, expect, library, sidewaysScroll, test } from "./support.ts";

const blank = "frequency=100&window=2,3,20&panels=field";
const barrier = {
  shape: {
    type: "polyline",
    points: [
      [0, 0],
      [0, 3],
    ],
  },
  material: "hard",
  frequency: 100,
  speed: 343,
  sources: [{ type: "point", at: [-5, 1] }],
  ground: { material: "hard" },
};

/** Each way of working gives `press` for a button and `place` for a point of the plane. */
async function buildsABarrier({ lab, page, context }, { press, place }) {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await lab.open(blank);
  for (const name of ["Edit scene", "Clear", "Hard ground", "Screen"])
    await press(lab.button(name));
  for (const point of [
    [0, 0],
    [0, 3],
    [0, 3],
  ])
    await place(point);
  await press(lab.button("Source"));
  await place([-5, 1]);
  await press(lab.button("Receiver"));
  await place([8, 2]);
  await lab.settled();

  const { solve, receiverReadings } = await library();
  const [loss] = (await receiverReadings(await solve(barrier), { x: [8], y: [2] })).insertionLossDb;
  expect(loss).toBeGreaterThan(3);
  const shown = lab.panel("receivers").locator(".loss");
  expect(await lab.problem()).toEqual(barrier);
  await expect(shown).toHaveText(`${loss.toFixed(1)} dB`);

  await press(page.getByLabel("Share"));
  await press(lab.button("Copy link"));
  await expect(page.locator(".toast")).toHaveText("Link copied");
  await expect(page).toHaveURL(await page.evaluate(() => navigator.clipboard.readText()));
  await page.reload();
  await lab.settled();
  expect(await lab.element.evaluate(({ readings }) => readings[0].insertionLoss)).toBeCloseTo(
    loss,
    6,
  );

  await press(lab.button("Undo"));
  await expect(shown).toHaveCount(0);
  expect(await lab.problem()).toEqual(barrier);
  await press(lab.button("Undo"));
  expect((await lab.problem()).sources).toBeUndefined();
  await press(lab.button("Redo"));
  await press(lab.button("Redo"));
  await expect(shown).toHaveText(`${loss.toFixed(1)} dB`);
}

test("a barrier is built, read, shared and undone with the pointer alone", ({
  lab,
  page,
  context,
}) =>
  buildsABarrier(
    { lab, page, context },
    {
      press: (target) => target.click(),
      place: async (point) => page.mouse.click(...(await lab.pixelOf(point))),
    },
  ));

test("and with the keyboard alone", ({ lab, page, context }) =>
  buildsABarrier(
    { lab, page, context },
    {
      async press(target) {
        const isBehind = await target.evaluate((node) => {
          const focused = node.getRootNode().activeElement;
          return (
            focused && node.compareDocumentPosition(focused) & Node.DOCUMENT_POSITION_FOLLOWING
          );
        });
        await lab.tabTo(target, isBehind ? "Shift+Tab" : "Tab");
        await page.keyboard.press("Enter");
      },
      async place(point) {
        const cursor = async () =>
          JSON.parse(
            (await page.locator(".place").innerText())
              .replace(/\((.*)\)/, "[$1]")
              .replaceAll("−", "-"),
          );
        for (const [axis, less, more] of [
          [0, "Left", "Right"],
          [1, "Down", "Up"],
        ]) {
          for (let gap = 1; gap !== 0; ) {
            gap = point[axis] - (await cursor())[axis];
            if (gap !== 0)
              await page.keyboard.press(
                `${Math.abs(gap) >= 2 ? "Shift+" : ""}Arrow${gap < 0 ? less : more}`,
              );
          }
        }
        await page.keyboard.press("Enter");
      },
    },
  ));

test.describe("on a phone", () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 390, height: 844 } });

  test("and by touch alone", ({ lab, page, context }) =>
    buildsABarrier(
      { lab, page, context },
      {
        press: (target) => target.tap(),
        place: async (point) => page.touchscreen.tap(...(await lab.pixelOf(point))),
      },
    ));

  test("a finger drags an obstacle, targets are large, and warnings are in sight", async ({
    lab,
    page,
  }) => {
    await lab.open("k=3&window=0,0,8&panels=field,editor");
    const session = await page.context().newCDPSession(page);
    for (const [type, point] of [
      ["touchStart", [0, 0]],
      ["touchMove", [0.5, 0.5]],
      ["touchMove", [1, 1]],
      ["touchEnd"],
    ]) {
      const [x, y] = point ? await lab.pixelOf(point) : [];
      await session.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: point ? [{ x, y }] : [],
      });
    }
    await lab.settled();
    expect((await lab.problem()).obstacles[0].at).toEqual([1, 1]);
    const sizes = await page
      .locator("button:visible, select:visible, summary:visible")
      .evaluateAll((all) => all.map((node) => Math.min(node.offsetWidth, node.offsetHeight)));
    expect(Math.min(...sizes)).toBeGreaterThanOrEqual(36);
    expect(await axeViolations(page)).toEqual([]);
    expect(await sidewaysScroll(page)).toBe(0);

    await lab.open("k=3&degree=5");
    await expect(page.locator(".warning")).toBeInViewport({ ratio: 1 });
  });
});

async function stroke(lab, ...points) {
  const { mouse } = lab.page;
  for (const [i, point] of points.entries()) {
    await mouse.move(...(await lab.pixelOf(point)), { steps: i === 0 ? 1 : 2 });
    if (i === 0) await mouse.down();
  }
  await mouse.up();
}

test("obstacles are drawn, moved, turned, scaled, typed, copied and deleted", async ({
  lab,
  page,
}) => {
  await lab.open("k=1&radius=0.5&window=0,0,12&panels=field,editor");
  const last = async () => (await lab.problem()).obstacles.at(-1);
  await lab.button("Box").click();
  await stroke(lab, [1, -1], [3, 1]);
  const square = [
    [0, 0],
    [2, 0],
    [2, 2],
    [0, 2],
  ];
  expect(await last()).toEqual({ shape: { type: "polygon", points: square }, at: [1, -1] });
  await stroke(lab, [2, 0], [3, 0]);
  await stroke(lab, [4, 1], [4.5, 1.5]);
  expect(await last()).toEqual({
    shape: { type: "polygon", points: square.with(2, [2.5, 2.5]) },
    at: [2, -1],
  });
  // Each drag is one step, however many moves it had.
  await page.keyboard.press("Control+z");
  expect(await last()).toEqual({ shape: { type: "polygon", points: square }, at: [2, -1] });

  const turn = page.getByLabel(/^Turn the obstacle/);
  const [box, [x, y]] = [await turn.boundingBox(), await lab.pixelOf([3, 0])];
  await lab.drag(turn, -100, y - box.y - box.height / 2);
  expect(box.x + box.width / 2).toBeCloseTo(x, 0);
  expect(await last()).toMatchObject({ rotateDeg: 90, at: [4, -1] });
  await lab.drag(page.getByLabel(/^Scale the obstacle/), -40, 40);
  expect((await last()).scale).toBeLessThan(0.8);
  await lab.type("Scale", "0");
  await expect(page.locator("input:invalid")).toHaveValue("0");
  await lab.type("Scale", "0.25");
  await page.getByLabel("Made of").selectOption("Absorbing");
  await lab.type("Impedance", "4 + 3i");
  await lab.button("Copy").click();
  expect(await last()).toMatchObject({ scale: 0.25, material: { impedance: { re: 4, im: 3 } } });
  await lab.button("Delete").click();

  await lab.button("Freehand").click();
  const loop = Array.from({ length: 14 }, (_, i) => [-3 + Math.cos(i / 2), Math.sin(i / 2)]);
  await stroke(lab, ...loop);
  await lab.settled();
  const { converged, problem } = await lab.solution();
  expect([converged, ...problem.obstacles.map(({ shape }) => shape.type)]).toEqual([
    true,
    "circle",
    "polygon",
    "points",
  ]);
});

test("an overlap is shown where it is, loses nothing, and is undone", async ({ lab, page }) => {
  const obstacles = [-1.5, 1.5].map((x) => ({ shape: { type: "circle" }, at: [x, 0] }));
  await lab.open(`problem=${JSON.stringify({ obstacles, k: 2 })}&window=0,0,8&panels=field,editor`);
  await stroke(lab, [1.5, 0], [0, 0]);
  await lab.settled("error");
  await expect(page.locator(".stage").getByRole("alert")).toHaveText(/obstacle 1.*obstacle 2/is);
  await expect(page.locator(".blamed")).toHaveCount(2);
  const ring = await page.locator(".culprit").boundingBox();
  expect(Math.abs(ring.x + ring.width / 2 - (await lab.pixelOf([-0.75, 0]))[0])).toBeLessThan(5);

  await page.reload();
  await lab.settled("error");
  await expect(page.locator(".blamed")).toHaveCount(2);
  await lab.button("Undo the change").click();
  await lab.settled();
  expect((await lab.problem()).obstacles).toEqual(obstacles);
});

test("a costly drag shows a rough solve, marked as such, and finishes on release", async ({
  lab,
  page,
}) => {
  await lab.open(
    "shape=kite&k=150&incidenceDeg=60&method=nystrom&panels=obstacle&controls=incidence,status",
  );
  const slider = await page.getByLabel("Direction slider").boundingBox();
  await page.mouse.move(slider.x + 0.7 * slider.width, slider.y + slider.height / 2);
  await page.mouse.down();
  await page.mouse.move(slider.x + 0.72 * slider.width, slider.y + slider.height / 2, { steps: 3 });
  await expect(page.locator(".stage-note")).toHaveText("Rough solve while you drag.");
  await expect(lab.element).toHaveAttribute("state", "solving");
  expect((await lab.solution()).problem.tolerance).toBe(1e-2);
  await page.mouse.up();
  await expect(lab.element).toHaveAttribute("state", "solved");
  expect((await lab.solution()).problem.tolerance).toBe(1e-6);
  await expect(page.locator(".stage-note")).toHaveCount(0);
});
