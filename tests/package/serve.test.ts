import { once } from "node:events";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, expect, test } from "vitest";
import { serveSite } from "../../wasm/src/cli/static-server.ts";
import { command, run, scratchFolder, start } from "./support.ts";

const folder = scratchFolder();
mkdirSync(join(folder, "site/course"), { recursive: true });
mkdirSync(join(folder, "site-private"));
for (const name of [
  "index.html",
  "course/index.html",
  "a b.js",
  "e.wasm",
  "../site-private/note",
]) {
  writeFileSync(join(folder, "site", name), name);
}
symlinkSync("../site-private", join(folder, "site/link"));

const server = await serveSite(join(folder, "site"), {
  base: "/sub/",
  headers: { "x-extra": "1" },
});
afterAll(server.close);

/** Unlike `fetch`, this sends the path as it is written. */
async function get(path, method = "GET") {
  const { hostname, port } = new URL(server.url);
  const [response] = await once(request({ hostname, port, path, method }).end(), "response");
  return { status: response.statusCode, ...response.headers, body: await text(response) };
}

test("files come with their types, for any origin", async () => {
  expect(await get("/sub/?k=5")).toMatchObject({
    status: 200,
    body: "index.html",
    "content-type": "text/html; charset=utf-8",
    "access-control-allow-origin": "*",
    "x-extra": "1",
  });
  expect((await get("/sub/a%20b.js"))["content-type"]).toMatch(/^text\/javascript/);
  expect(await get("/sub/e.wasm", "HEAD")).toMatchObject({ "content-type": "application/wasm" });
  expect(await get("/sub/course?a=1")).toMatchObject({ status: 302, location: "./course/?a=1" });
  expect(await get("/sub/", "POST")).toMatchObject({ status: 405 });
});

test.each([
  "/index.html",
  "/sub/../site-private/note",
  "/sub/..%2fsite-private/note",
  "/sub/%2e%2e%2fsite-private%2fnote",
  "/sub/link/note",
  "/sub/%00",
  "/sub/%",
])("%s is not found", async (path) => {
  expect(await get(path)).toMatchObject({ status: 404, body: "Not found\n" });
});

test("the command serves the page and the course on loopback until Ctrl-C", async () => {
  const serve = [process.execPath, command, "serve", "--port"];
  const { child, printed, ended } = start([...serve, "0"]);
  try {
    await expect
      .poll(() => printed.stdout, { timeout: 60_000 })
      .toMatch(/^http:\/\/127.0.0.1:\d+\/\n/);
    const url = new URL(printed.stdout);
    expect(await (await fetch(url)).text()).toContain("<penumbra-lab");
    expect((await fetch(`${url}course/`)).status).toBe(200);
    expect((await fetch(`${url}..%2fcli.js`)).status).toBe(404);
    const second = await run([...serve, url.port]);
    expect(second).toMatchObject({ status: 1, stderr: expect.stringContaining("is in use") });
  } finally {
    child.kill("SIGINT");
  }
  expect((await ended).status).toBe(0);
});
