import { cp, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serveSite } from "../../../wasm/src/cli/static-server.ts";
import { siteFolder } from "../support/site.ts";
import { expect, test } from "./support.ts";

for (const [situation, script, page] of [
  ["served whole", "element.js", /\/site\/index.html\?/],
  ["renamed, as by a bundler", "app.js", /\/notes.html\?penumbra-1=/],
]) {
  test(`links made by the package's element open its figure: ${situation}`, async ({
    lab,
    context,
  }) => {
    const folder = await mkdtemp(join(tmpdir(), "penumbra-package-"));
    await cp(join(siteFolder, ".."), folder, { recursive: true });
    await cp(join(folder, "element.js"), join(folder, "app.js"));
    await writeFile(
      join(folder, "notes.html"),
      `<!doctype html><link rel="icon" href="data:,"><script type="module" src="${script}"></script>
      <penumbra-lab k="3" panels="field" controls="k,share"></penumbra-lab>`,
    );
    const server = await serveSite(folder);
    await context.grantPermissions(["clipboard-read", "clipboard-write"]);
    await lab.page.goto(`${server.url}notes.html`);
    await lab.type("Wavenumber k", "4");
    const copy = async (what) => {
      await lab.page.getByLabel("Share").click();
      await lab.button(`Copy ${what}`).click();
      await expect(lab.page.locator(".toast")).toHaveText(new RegExp(`${what} copied`, "i"));
      return lab.page.evaluate(() => navigator.clipboard.readText());
    };
    const [link, code] = [await copy("link"), await copy("embed code")];
    expect(link).toMatch(page);
    for (const address of [link, code.match(/src="(.*?)"/)[1].replaceAll("&amp;", "&")]) {
      await lab.page.goto(address);
      await lab.settled();
      expect((await lab.solution()).problem.k).toBe(4);
    }
    await server.close();
    await rm(folder, { recursive: true });
  });
}
