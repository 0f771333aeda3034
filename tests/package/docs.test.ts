// Runs the examples of README.md and docs/, each page in a folder of its own. After its language,
// a fence may say `no-run`, `continue` (the block extends the one before) or `file=NAME`.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { delimiter, dirname, join } from "node:path";
import markdown from "markdown-it";
import { expect, test } from "vitest";
import { limits, readProblem } from "../../wasm/src/index.ts";
import { command, output, root, scratchFolder } from "./support.ts";

const read = (path) => readFileSync(join(root, path), "utf8");
const tokensOf = (page) => markdown().parse(read(page), {});

function blocksOf(page) {
  const fences = tokensOf(page).filter(({ type }) => type === "fence");
  const blocks = [];
  for (const { info, content } of fences) {
    const [language, ...marks] = info.split(/\s+/);
    const file = /file=(\S+)/.exec(info)?.[1];
    if (marks.includes("no-run")) continue;
    if (!marks.includes("continue")) blocks.push({ language, file, content });
    else blocks.findLast((block) => block.language === language).content += content;
  }
  return blocks;
}

const needsBrowser = /\b(document|window|customElements)\.|addEventListener|penumbra-bem\/element/;
const isCommand = /^(?:.*\| )?(?:npx )?penumbra (?!serve)/;

function commandsOf({ language, content }) {
  if (language === "js" && !needsBrowser.test(content)) {
    return [[process.execPath, "--input-type=module", "--eval", content]];
  }
  if (language !== "sh") return [];
  const lines = content.replaceAll("\\\n", "").split("\n");
  return lines
    .filter((line) => isCommand.test(line))
    .map((line) => ["bash", "-o", "pipefail", "-c", line.replace("npx ", "")]);
}

const folder = scratchFolder();
const bin = join(folder, "node_modules/.bin");
mkdirSync(bin, { recursive: true });
symlinkSync(root, join(folder, "node_modules/penumbra-bem"));
symlinkSync(command, join(bin, "penumbra"));
const env = { PATH: bin + delimiter + process.env.PATH };

const pages = [
  ...readdirSync(root).filter((name) => name === "README.md"),
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
].filter((page) => page.endsWith(".md"));
const pagesWithExamples = pages.filter((page) => blocksOf(page).flatMap(commandsOf).length > 0);

test.each(pagesWithExamples)("the examples in %s run", async (page) => {
  const cwd = join(folder, page);
  mkdirSync(cwd, { recursive: true });
  for (const block of blocksOf(page)) {
    if (block.file) writeFileSync(join(cwd, block.file), block.content);
    if (block.file === "problem.json") await readProblem(block.content);
    for (const words of commandsOf(block)) {
      expect(await output(words, { cwd, env })).not.toMatch(/\bNaN\b/);
    }
  }
});

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  return tokensOf(page)
    .filter((_, i, tokens) => tokens[i - 1]?.type === "heading_open")
    .map(({ content }) => content.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, ""))
    .map((text) => text.replaceAll(" ", "-"));
}

test.each(pages)("every link in %s leads somewhere", (page) => {
  const broken = tokensOf(page)
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet("href") ?? token.attrGet("src") ?? [])
    .filter((link) => {
      if (URL.canParse(link)) return false;
      const [path, anchor] = decodeURI(link).split("#");
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
  expect(broken).toEqual([]);
});

test("the C++ example is the one that the native tests build", () => {
  for (const file of ["main.cpp", "CMakeLists.txt"]) {
    expect(read("docs/install.md")).toContain(read(`examples/cpp/${file}`));
  }
});

test("the page of limits gives each limit as the code has it", () => {
  const rows = read("docs/limits.md").matchAll(/^\|.*\| ([\d,.e-]+) \| `(\w+)` \|/gm);
  const stated = [...rows].map(([, value, name]) => [name, Number(value.replaceAll(",", ""))]);
  expect(Object.fromEntries(stated)).toEqual(limits);
});

test.each(["solve", "sweep", "pulse", "study", "serve"])(
  "every flag of %s is documented",
  async (name) => {
    const help = await output([process.execPath, command, name, "--help"]);
    const page = read("docs/command-line.md");
    const documented = page.match(/(?<=`)--[a-z-]+/g);
    expect(help.match(/--[a-z-]+/g).filter((flag) => !documented.includes(flag))).toEqual([]);
  },
);
