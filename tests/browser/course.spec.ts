import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { readCourse } from "../../web/tooling/course/documents.ts";
import { axeViolations, expect, sidewaysScroll, siteFolder, test } from "./support/site.ts";

const course = readCourse(fileURLToPath(new URL("../../web/course", import.meta.url)));
const phone = { width: 360, height: 740 };
const unfinished = "penumbra-lab:not([state=solved]), penumbra-lab[busy]";

/** The drawn formulas are most of axe's work. Their MathML, and the room that they take, stay. */
function blankFormulas() {
  const parts = [...document.querySelectorAll<HTMLElement>(".katex-html .base")];
  const boxes = parts.map((part) => part.getBoundingClientRect());
  for (const [index, { width, height }] of boxes.entries()) {
    parts[index].replaceChildren();
    Object.assign(parts[index].style, { width: `${width}px`, height: `${height}px` });
  }
}

// A still field leaves the processor to the solver.
test.use({ contextOptions: { reducedMotion: "reduce" } });

for (const [index, { page: name, lesson }] of course.entries()) {
  const colorScheme = index % 2 ? "dark" : "light";
  test(`${name} is whole, accessible and fits a phone (${colorScheme})`, async ({
    page,
    site,
    consoleErrors,
  }) => {
    const requests: string[] = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.setViewportSize(phone);
    await page.emulateMedia({ colorScheme });
    await page.goto(`course/${name}`);
    await page.evaluate(() => document.querySelector<HTMLElement>(".unfold")?.click());

    // Without scrolling, as when the reader prints at once.
    if (lesson) {
      await expect(page.locator("penumbra-lab").last()).not.toHaveAttribute("state");
      await page.evaluate(() => {
        window.print = () => document.body.toggleAttribute("data-printed");
      });
      await page.getByRole("button", { name: "Print this lesson" }).click();
      await expect(page.locator("body[data-printed]")).toHaveCount(1, { timeout: 100_000 });
    }
    await expect(page.locator(unfinished)).toHaveCount(0);
    await expect(page.locator("penumbra-lab").getByRole("alert").getByText(/\w/)).toHaveCount(0);
    expect(await sidewaysScroll(page)).toBe(0);
    await page.evaluate(blankFormulas);
    expect(await axeViolations(page)).toEqual([]);
    // The guide for lecturers quotes markup, as code.
    if (name === "lecturers.html") await page.addStyleTag({ content: "code { display: none }" });
    expect(await page.locator("main").innerText()).not.toMatch(/^$|\$|:::|\]\(/);
    expect(requests.filter((url) => !url.startsWith(site))).toEqual([]);
    expect(consoleErrors).toEqual([]);
  });
}

test("no link of the course is broken", () => {
  const folder = join(siteFolder, "course");
  const links = readdirSync(folder).flatMap((name) =>
    [...readFileSync(join(folder, name), "utf8").matchAll(/ (?:href|src)="([^"]*)"/g)]
      .map(([, link]) => new URL(link.replaceAll("&#38;", "&"), pathToFileURL(join(folder, name))))
      .filter(({ protocol }) => protocol === "file:"),
  );
  const broken = links.filter((link) => {
    const file = fileURLToPath(link);
    if (!file.startsWith(siteFolder) || !existsSync(file)) return true;
    return link.hash && !readFileSync(file, "utf8").includes(` id="${link.hash.slice(1)}"`);
  });
  expect(links.length).toBeGreaterThan(course.length);
  expect(broken.map(String)).toEqual([]);
});

test("a student can work through a lesson, and print it", async ({ page }) => {
  await page.goto("course/cost.html");
  await expect(page.locator("#figure-budget")).not.toHaveAttribute("state");
  const solvedK = (figure) => page.locator(figure).evaluate((lab) => lab.solution?.problem.k);

  await test.step("a slider drives its figure, by keyboard", async () => {
    const slider = page.getByRole("slider", { name: "wavenumber" });
    await expect(slider).toHaveAttribute("aria-valuetext", "20");
    await slider.press("ArrowRight");
    await expect(slider).toHaveAttribute("aria-valuetext", "25");
    await expect.poll(() => solvedK("#figure-wiggles")).toBe(25);
  });

  await test.step("a button shows whether it is in force, and the link follows", async () => {
    const modulus = page.getByRole("button", { name: "the modulus" });
    await expect(modulus).toHaveAttribute("aria-pressed", "false");
    await modulus.click();
    await expect(modulus).toHaveAttribute("aria-pressed", "true");
    await expect(page.getByRole("link", { name: "figure 3.1" })).toHaveAttribute(
      "href",
      /\/index\.html\?shape=ellipse&k=25&panels=current$/,
    );
  });

  await test.step("a prediction is marked after the trial, and the trial is logged", async () => {
    const question = page.getByRole("group", { name: "Predict, then try" });
    await question.getByLabel("It doubles.").check();
    await expect(question.getByRole("status")).toHaveText(/try it/);
    await question.getByRole("button", { name: "k equals 50" }).click();
    await expect.poll(() => solvedK("#figure-cost")).toBe(50);
    const dofs = await page.locator("#figure-cost").evaluate((lab) => lab.solution.dofs);
    await expect(page.locator(".log").first().locator("tbody tr").last().locator("td")).toHaveText([
      "nystrom",
      "50",
      String(dofs),
      /^\d/,
    ]);
    await question.getByText("What happens, and why").click();
    await expect(question.getByRole("status")).toHaveText(/Not what you predicted/);
    await question.getByLabel("about four times").check();
    await expect(question.getByRole("status")).toHaveText(/You predicted it/);
  });

  const exercise = page.locator(".exercise").first();
  await test.step("an answer is marked", async () => {
    for (const [answer, verdict] of [
      ["many", /Type a number/],
      ["300", /Not yet/],
      ["616,8", /Correct/],
      ["400 × 9.688/2π", /Correct. That was read as 616.757/],
    ] as const) {
      await exercise.getByLabel("Your answer").fill(answer);
      await page.keyboard.press("Enter");
      await expect(exercise.getByRole("status")).toHaveText(verdict);
    }
  });

  await test.step("a task is marked from its figure, which starts when it is seen", async () => {
    const task = page.locator(".task");
    await task.locator("penumbra-lab").scrollIntoViewIfNeeded();
    await expect.poll(() => solvedK("#figure-budget")).toBe(50);
    const check = task.getByRole("button", { name: "Check the figure" });
    await check.click();
    await expect(task.locator(".verdict")).toHaveText(/Not yet: the figure gives 480/);
    await task.getByRole("slider").fill("19");
    await expect(task.locator(".verdict")).toBeEmpty();
    // At once, before the figure has caught up.
    await check.click();
    await expect(task.locator(".verdict")).toHaveText(/Correct/);
    await expect(task.locator(".goal")).toHaveText(/met: it is 936/);
  });

  await test.step("each choice that is checked gives its own reason", async () => {
    const concept = page.locator(".concept");
    for (const [choice, verdict, reasons] of [
      ["It no longer depends", /Not that one/, [/right-hand side/]],
      ["at least in proportion", /Correct/, [/right-hand side/, /Sampling/]],
    ] as const) {
      await concept.getByLabel(choice).check();
      await concept.getByRole("button", { name: "Check" }).click();
      await expect(concept.getByRole("status")).toHaveText(verdict);
      await expect(concept.locator("blockquote:visible")).toHaveText([...reasons]);
    }
  });

  await test.step("print keeps the figures, and only the unfolded solutions", async () => {
    await page.locator("#figure-ahead").scrollIntoViewIfNeeded();
    await expect(page.locator(unfinished)).toHaveCount(0);
    await exercise.getByText("Worked solution").click();
    await page.emulateMedia({ media: "print" });
    await expect(page.locator(".solution:visible")).toHaveCount(1);
    await expect(page.locator("input[type=range]:visible, form:visible")).toHaveCount(0);
    await expect(page.locator("[data-panel]:visible")).toHaveCount(4);
  });
});

test("a slider reshapes a scene, and the lab opens on the same one", async ({ page }) => {
  await page.goto("course/pulses.html#exercise-12.3");
  const task = page.locator(".task");
  await task.getByRole("slider").fill("6");
  await task.getByRole("button", { name: "Check the figure" }).click();
  await expect(task.locator(".verdict")).toHaveText(/Correct/);
  await task.getByRole("link", { name: "Open in the lab" }).click();
  await expect(page).toHaveURL(/index\.html/);
  const top = () => page.locator("penumbra-lab").evaluate((lab) => lab.problem?.shape.points[1]);
  await expect.poll(top).toEqual([0, 2.5]);
});

test("the sliders follow the tuner, and can take over from it", async ({ page }) => {
  await page.goto("course/galerkin.html");
  const figure = page.locator("#figure-tuning");
  const reach = page.getByRole("slider", { name: "lit reach" });
  await figure.scrollIntoViewIfNeeded();
  await figure.getByRole("button", { name: /tune/i }).click();
  await expect(reach).toHaveAttribute("aria-valuetext", /^0\.09/);
  await reach.press("End");
  await expect
    .poll(() => figure.evaluate((lab) => lab.solution.problem.parameters.xi[0]))
    .toBe(1.5);
});

test("the browser's own print has the derivations, and says what is not drawn", async ({
  page,
}) => {
  await page.goto("course/boundary.html");
  await page.emulateMedia({ media: "print" });
  await page.evaluate(() => window.dispatchEvent(new Event("beforeprint")));
  await expect(page.locator(".derivation .diagram:visible")).toHaveCount(2);
  const note = (figure) => getComputedStyle(figure, "::before").content;
  expect(await page.locator(".task figure").evaluate(note)).toMatch(/not been drawn/);
  await page.evaluate(() => window.dispatchEvent(new Event("afterprint")));
  await expect(page.locator(".derivation[open]")).toHaveCount(0);
  await expect(page.locator(unfinished)).toHaveCount(0);
});
