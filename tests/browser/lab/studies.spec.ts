import { errorsIn, expect, reference, test } from "./support.ts";

test("each of the paper's comparisons is one click", async ({ lab, page }) => {
  await lab.open("k=5&studyK=50&studyDegrees=4&studyTune=false");
  await lab.button("Convergence").click();
  for (const [shape, methods, unknowns] of [
    ["Circle", ["algebraic, m = 2", "algebraic-cov, J = 6"], [40, 30]],
    ["Ellipse", ["trig, 7 summands", "trig-cov, J = 6"], [35, 30]],
    ["Kite", ["algebraic-cov, J = 7", "trig-cov, J = 6"], [35, 30]],
  ]) {
    await lab.button(shape).click();
    await lab.settled();
    const titles = methods.flatMap((method) =>
      ["Supports", "Global error", "Shadow error"].map((name) => `${name}: ${method}`),
    );
    await expect(page.locator(".panel-title")).toHaveText(titles);
    expect((await lab.table(lab.panel("study-global").first())).unknowns).toEqual([unknowns[0]]);
    expect((await lab.table(lab.panel("supports").last())).summand).toHaveLength(unknowns[1] / 5);
  }
});

test("a study's errors fall with the degree and are the reference file's", async ({
  lab,
  page,
}) => {
  const file = reference("circle-k50");
  await lab.open(
    "k=50&method=algebraic-cov&degree=4&compare=reference&panels=current,study&study=custom&studyK=50,200&studyDegrees=4,8",
  );
  await page.getByLabel("Horizontal axis").selectOption("unknowns");
  const { k, unknowns, global_error } = await lab.table("study-shadow");
  expect([k, unknowns]).toEqual([
    [50, 50, 200, 200],
    [30, 54, 30, 54],
  ]);
  expect(global_error[1]).toBeLessThan(global_error[0] / 3);
  expect(global_error[0] / errorsIn(await lab.table("current"), file).global).toBeCloseTo(1, 1);
});

test("tuning fills in the parameters and lowers the error", async ({ lab, page }) => {
  const globalError = async () =>
    Number((await lab.status.innerText()).match(/global error (\S+),/)[1]);
  await lab.open("k=50&method=algebraic-cov&degree=4&xi=0.4&zeta=1&panels=error");
  const before = await globalError();
  await lab.button("Tune").click();
  await lab.settled();
  await expect(page.getByText(/^Tuned at k = 50: global/)).toBeVisible();
  expect(await globalError()).toBeLessThan(before / 2);
  expect(page.url()).toMatch(/xi=[\d.]+,[\d.]+&/);

  await page.getByLabel("Method").selectOption("algebraic");
  await lab.settled();
  expect(page.url()).not.toContain("xi=");
});
