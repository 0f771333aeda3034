/**
 * Keeps a whole release for use offline.
 *
 * Releases cannot mix, because a page names only files under assets/, whose names hold a digest of
 * their content. Those may come from any cache. The few files with fixed names come from the
 * network while it answers, and otherwise from this worker's release, which is known to be whole.
 */
import type { Release } from "./release.ts";

/** Filled in by the build. */
declare const RELEASE: Release;

// The worker's typings cannot share a project with the DOM's, so the parts used are declared here.
interface LifeEvent extends Event {
  waitUntil(work: Promise<unknown>): void;
}
interface FetchEvent extends Event {
  request: Request;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate", listener: (event: LifeEvent) => void): void;
  addEventListener(type: "fetch", listener: (event: FetchEvent) => void): void;
};

/** How long a stalled connection may hold up a page that is in the cache. */
const NETWORK_PATIENCE_MS = 4000;

const root = self.registration.scope;
/** Several copies of the site may share an origin, and so its caches. */
const cachePrefix = `penumbra ${root} `;
const cacheName = cachePrefix + RELEASE.id;

const isImmutable = (path: string): boolean => path.startsWith("assets/");

/** Fails if a file is missing or belongs to another release, as happens half-way through an upload. */
async function download(path: string, integrity: string): Promise<Response> {
  const kept = isImmutable(path) ? await caches.match(root + path) : undefined;
  const response = kept ?? (await fetch(root + path, { cache: "no-cache", integrity }));
  // A copy forgets any redirect, which would bar it from answering a navigation.
  return new Response(await response.blob(), { headers: response.headers });
}

async function install(): Promise<void> {
  const files = await Promise.all(
    Object.entries(RELEASE.files).map(async ([path, integrity]) => ({
      url: root + path,
      response: await download(path, integrity),
    })),
  );
  const cache = await caches.open(cacheName);
  await Promise.all(files.map(({ url, response }) => cache.put(url, response)));
  await self.skipWaiting();
}

/** The release before this one stays, for open pages that have yet to load some of their parts. */
async function activate(): Promise<void> {
  const others = (await caches.keys()).filter(
    (name) => name.startsWith(cachePrefix) && name !== cacheName,
  );
  await Promise.all(others.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function cacheFirst(request: Request): Promise<Response> {
  return (await caches.match(request.url, { ignoreVary: true })) ?? fetch(request);
}

async function networkFirst(request: Request, path: string): Promise<Response> {
  const kept = await caches.match(root + path, { cacheName, ignoreVary: true });
  const fresh = fetch(request, { cache: "no-cache" });
  if (!kept) return fresh;
  return Promise.race([
    fresh.then((response) => (response.status < 500 ? response : kept)).catch(() => kept),
    new Promise<Response>((resolve) => setTimeout(resolve, NETWORK_PATIENCE_MS, kept)),
  ]);
}

function answer(event: FetchEvent): void {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(root)) return;
  const path = request.url
    .slice(root.length)
    .replace(/[?#].*/, "")
    .replace(/(^|\/)$/, "$1index.html");
  // Many hosts redirect x.html to x, which is then the address that the reader reloads.
  const stored = [path, `${path}.html`].find((name) => Object.hasOwn(RELEASE.files, name));
  if (isImmutable(path)) event.respondWith(cacheFirst(request));
  else if (stored) event.respondWith(networkFirst(request, stored));
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", answer);
