import type { Problem } from "../../../wasm/src/index.ts";
import { addressSuffix } from "../settings/query.ts";

/** The folder of the site that this script came from. */
const siteAddress = (): string => import.meta.url.replace(/(assets\/)?[^/]*$/, "");

export const linkTo = (query: string): string =>
  `${siteAddress()}index.html${addressSuffix(query)}`;

export function embedCode(query: string): string {
  const source = `${siteAddress()}embed.html${addressSuffix(query)}`.replaceAll("&", "&amp;");
  const frame = 'title="Wave scattering" width="100%" height="640" style="border: 0"';
  return `<iframe src="${source}" ${frame}></iframe>`;
}

/** Indented JSON with each list of numbers on one line. */
function readable(value: object): string {
  const onOneLine = (list: string): string => list.replace(/\s/g, "").replaceAll(",", ", ");
  return JSON.stringify(value, null, 2).replace(/\[[^[\]{}"]*\]/g, onOneLine);
}

export const problemFile = (problem: Problem): string =>
  `${readable({ formatVersion: 1, ...problem })}\n`;

export function scriptFor(problem: Problem): string {
  return `import { measureError, solve } from "penumbra-bem";

const solution = await solve(${readable(problem).replace(/"(\w+)":/g, "$1:")});
console.log(solution.method, solution.dofs, await measureError(solution));
`;
}
