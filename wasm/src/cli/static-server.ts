import { once } from "node:events";
import { readFile, realpath, stat } from "node:fs/promises";
import { createServer, type IncomingMessage, type OutgoingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { lookup } from "mrmime";

export interface SiteOptions {
  /** 0, the default, takes any free port. */
  port?: number;
  /** The path that the site appears under, such as "/course/optics/". */
  base?: string;
  /** Sent with every response. */
  headers?: Record<string, string>;
  /** Whether pages on other origins may load the files, as embedding needs. True by default. */
  cors?: boolean;
}

export interface SiteServer {
  /** The address of the site's front page, ending in a slash. */
  url: string;
  close(): Promise<void>;
}

interface Reply {
  status: number;
  headers: OutgoingHttpHeaders;
  body: Buffer;
}

const loopback = "127.0.0.1";

function notice(status: number, text: string, headers: OutgoingHttpHeaders = {}): Reply {
  const type = "text/plain; charset=utf-8";
  return { status, headers: { "content-type": type, ...headers }, body: Buffer.from(`${text}\n`) };
}

function redirect(location: string): Reply {
  return notice(302, "Found", { location });
}

function contentType(file: string): string {
  const type = lookup(extname(file)) ?? "application/octet-stream";
  return type.startsWith("text/") ? `${type}; charset=utf-8` : type;
}

/** Resolves links first, so that neither ".." nor a symbolic link can lead out of the site. */
async function locate(root: string, path: string): Promise<string> {
  const file = await realpath(join(root, path));
  if (file !== root && !file.startsWith(root + sep)) throw new Error("outside the site");
  return file;
}

async function answer(root: string, base: string, request: IncomingMessage): Promise<Reply> {
  if (request.method !== "GET" && request.method !== "HEAD") {
    return notice(405, "Method not allowed", { allow: "GET, HEAD" });
  }
  const { pathname, search } = new URL(`http://${loopback}${request.url}`);
  if (`${pathname}/` === base) return redirect(base + search);
  if (!pathname.startsWith(base)) return notice(404, "Not found");

  const path = decodeURIComponent(pathname.slice(base.length));
  const file = await locate(root, pathname.endsWith("/") ? join(path, "index.html") : path);
  if ((await stat(file)).isDirectory()) {
    return redirect(`./${pathname.slice(pathname.lastIndexOf("/") + 1)}/${search}`);
  }
  return {
    status: 200,
    headers: { "content-type": contentType(file) },
    body: await readFile(file),
  };
}

/** Serves the files under `folder`, and nothing else, on the loopback interface. */
export async function serveSite(folder: string, options: SiteOptions = {}): Promise<SiteServer> {
  const root = await realpath(folder);
  const base = encodeURI(`/${options.base ?? ""}/`.replace(/\/+/g, "/"));
  const server = createServer(async (request, response) => {
    const reply = await answer(root, base, request).catch(() => notice(404, "Not found"));
    response.writeHead(reply.status, {
      "cache-control": "no-cache",
      "content-length": reply.body.length,
      "x-content-type-options": "nosniff",
      ...(options.cors === false ? {} : { "access-control-allow-origin": "*" }),
      ...reply.headers,
      ...options.headers,
    });
    response.end(reply.body);
  });
  await once(server.listen(options.port ?? 0, loopback), "listening");

  return {
    url: `http://${loopback}:${(server.address() as AddressInfo).port}${base}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
