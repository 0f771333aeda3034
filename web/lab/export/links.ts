import { addressSuffix } from "../settings/query.ts";

/** Defined in the site's own scripts, and not in the package's. */
declare const PENUMBRA_SITE: true | undefined;

/** Browsers refuse addresses of 2 MB. */
export const longestLink = 1_000_000;

/** Where a link leads: to the folder of a site, or back to the figure of this name in this page. */
export type Place = { site: string } | { figure: string };

/** The package has the site beside element.js, but a bundler leaves that behind. */
async function findSite(): Promise<string | undefined> {
  const script = import.meta.url ?? "";
  if (typeof PENUMBRA_SITE !== "undefined") return script.replace(/(assets\/)?[^/]*$/, "");
  const [, folder] = /^([^?#]*\/)element\.js([?#].*)?$/.exec(script) ?? [];
  const response = folder
    ? await fetch(`${folder}site/embed.html`).catch(() => undefined)
    : undefined;
  // Some hosts send HTML as plain text, and some answer every address with a page of their own.
  const isPage = response?.ok && response.headers.get("content-type")?.includes("html");
  return isPage && (await response.text()).includes("<title>Penumbra")
    ? `${folder}site/`
    : undefined;
}

let site: Promise<string | undefined> | undefined;

const nameOf = (host: Element): string =>
  `penumbra-${host.id || 1 + [...document.querySelectorAll(host.localName)].indexOf(host)}`;

export async function placeOf(host: Element): Promise<Place> {
  site ??= findSite();
  const found = await site;
  return found === undefined ? { figure: nameOf(host) } : { site: found };
}

/** The query that a link to the host's own page holds for it. */
export function queryFor(host: Element): string | null {
  const parts = [location.search, location.hash].map((part) => new URLSearchParams(part.slice(1)));
  return parts[0].get(nameOf(host)) ?? parts[1].get(nameOf(host));
}

export function linkTo(place: Place, query: string, page = "index.html"): string {
  if ("site" in place) return `${place.site}${page}${addressSuffix(query)}`;
  const address = new URL(location.href);
  const entry = String(new URLSearchParams({ [place.figure]: query }));
  address.searchParams.delete(place.figure);
  if (addressSuffix(entry).startsWith("#")) address.hash = entry;
  else address.searchParams.set(place.figure, query);
  return address.href;
}

export function embedCode(place: Place, query: string): string {
  const source = linkTo(place, query, "embed.html").replaceAll("&", "&amp;");
  const frame = 'title="Wave scattering" width="100%" height="640" style="border: 0"';
  return `<iframe src="${source}" ${frame}></iframe>`;
}
