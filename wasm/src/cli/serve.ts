import { once } from "node:events";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Command, InvalidArgumentError } from "commander";
import { type SiteServer, serveSite } from "./static-server.ts";
import { interruption, tell } from "./terminal.ts";

const usualPort = 8080;

/** The command is built as dist/cli.js, beside dist/site. */
const site = join(dirname(fileURLToPath(import.meta.url)), "site");

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("Give a port from 1 to 65535, or 0 for any free one.");
}

async function listen(wanted?: number): Promise<SiteServer> {
  try {
    return await serveSite(site, { port: wanted ?? usualPort });
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    const reason = { EADDRINUSE: "is in use", EACCES: "is not allowed" }[code];
    if (!reason) throw error;
    if (wanted === undefined) return serveSite(site);
    throw new Error(`Port ${wanted} ${reason}. Choose another, or --port 0 for any free one.`);
  }
}

async function run(flags: { port?: number }): Promise<void> {
  if (!existsSync(join(site, "index.html"))) {
    throw new Error(`The site is missing from ${site}. In a checkout, run npm run build.`);
  }
  const server = await listen(flags.port);
  console.log(server.url);
  tell(`Serving the page, and the course at ${server.url}course/ . Ctrl-C stops it.`);
  if (!interruption.aborted) await once(interruption, "abort");
  await server.close();
}

export function addServe(program: Command): void {
  program
    .command("serve")
    .description("serve the page and the course to this computer only")
    .option("-p, --port <number>", `default: ${usualPort} if it is free, otherwise any`, port)
    .action(run);
}
