import { join } from "node:path";
import { normalizePath, type Plugin } from "vite";
import { readCourse } from "./documents.ts";
import { layOut } from "./layout.ts";
import { renderBody } from "./markdown.ts";

/** Makes a page of every Markdown file in `folder`, as though its HTML lay beside it. */
export function course(folder: string): Plugin {
  const documents = readCourse(folder);
  const pages = new Map(
    documents.map((document) => [normalizePath(join(folder, document.page)), document]),
  );
  return {
    name: "penumbra:course",
    enforce: "pre",
    config: () => ({
      build: {
        rolldownOptions: {
          input: Object.fromEntries(
            [...pages].map(([id, { page }]) => [`course-${page.replace(/\.html$/, "")}`, id]),
          ),
        },
      },
    }),
    resolveId: (id) => (pages.has(id) ? id : undefined),
    load(id) {
      const document = pages.get(id);
      return document && layOut(document, renderBody(document, folder), documents);
    },
    // KaTeX offers each font three times, and every browser that runs the solver reads WOFF2.
    transform: (code, id) =>
      id.endsWith("katex.min.css")
        ? code.replace(/,url\([^)]+\.(?:woff|ttf)\) format\("\w+"\)/g, "")
        : undefined,
  };
}
