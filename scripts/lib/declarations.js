import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { invocation, root, StepFailed, tool } from "./commands.js";

const emitted = join(root, "build/types");

/**
 * @param {string[]} entries
 * @returns {Promise<string>} The compiler's complaints, which matter only if a public file is missing.
 */
async function emit(entries) {
  await rm(emitted, { recursive: true, force: true });
  await mkdir(emitted, { recursive: true });
  const config = {
    extends: "../../tsconfig.json",
    compilerOptions: {
      noEmit: false,
      noCheck: true,
      declaration: true,
      emitDeclarationOnly: true,
      rootDir: "../..",
      outDir: ".",
    },
    include: entries.map((entry) => `../../${entry}`),
  };
  await writeFile(join(emitted, "tsconfig.json"), JSON.stringify(config));
  const { program, args, shell } = invocation([tool("tsc"), "--project", emitted]);
  return spawnSync(program, args, { encoding: "utf8", shell }).stdout;
}

/**
 * One top-level statement of a declaration file, with its comment.
 * @typedef {{ text: string, code: string, isKept?: boolean }} Statement
 */

/**
 * @param {string} text
 * @returns {Statement[]}
 */
function statementsOf(text) {
  const parts = text.split(/(?<!\*\/\n)^(?=\/\*\*|[a-z])/m);
  // One import for each name, so that those which are not needed can go.
  const single = parts.flatMap((part) => {
    const [, names, from] = /^import (?:type )?\{(.*)\} (from .*\n)/.exec(part) ?? [];
    const each = names?.split(",").map((name) => name.replace(/^\s*type /, "").trim());
    return each?.filter(Boolean).map((name) => `import { ${name} } ${from}`) ?? [part];
  });
  return single.map((text) => ({ text, code: text.replace(/\/\*\*[\s\S]*?\*\//g, "").trim() }));
}

const declaredName =
  /^import (?:\{ (?:\w+ as )?|\* as )(\w+)|(?:type|interface|class|function|const) (\w+)/;

/**
 * The statements that the entries' exports need, by source file. Internal ones would tie users to
 * the types of bundled packages, and to the DOM's in Node.
 * @param {string[]} entries
 * @param {(source: string) => string} read
 */
function publicStatements(entries, read) {
  /** @type {Map<string, Statement[]>} */
  const files = new Map();

  /** @type {(source: string, name?: string) => void} Without a name, it keeps every export. */
  const keep = (source, name) => {
    const statements = files.get(source) ?? statementsOf(read(source));
    files.set(source, statements);
    for (const statement of statements) {
      const { code, isKept } = statement;
      const listed = /^export (?:type )?\{(.*)\}/.exec(code)?.[1].match(/\w+/g);
      const names = listed ?? declaredName.exec(code)?.slice(1) ?? [];
      if (isKept || !(name ? names.includes(name) : /^export|^declare global/.test(code))) continue;
      statement.isKept = true;
      follow(source, code);
    }
  };

  /** @type {(source: string, code: string) => void} */
  const follow = (source, code) => {
    const beside = (/** @type {string} */ path) => {
      if (path.startsWith(".")) return join(dirname(source), path);
      throw new StepFailed(`The public types reach the package ${path} through ${source}.`);
    };
    const from = / from "(.*)";$/.exec(code)?.[1];
    if (from && code.includes("*")) return keep(beside(from));
    for (const [word] of code.matchAll(/\w+/g)) keep(from ? beside(from) : source, word);
    for (const [, path, name] of code.matchAll(/import\("(.*?)"\)\.(\w+)/g))
      keep(beside(path), name);
  };

  for (const entry of entries) keep(entry);
  return files;
}

/**
 * Writes the type declarations of the entries' exports, and no others.
 * @param {string[]} entries Source files, from the project's root.
 * @param {string} folder
 */
export async function writeDeclarations(entries, folder) {
  const complaints = await emit(entries);
  const declarationsOf = (/** @type {string} */ source) => source.replace(/\.ts$/, ".d.ts");
  const files = publicStatements(entries, (source) => {
    const path = join(emitted, declarationsOf(source));
    if (existsSync(path)) return readFileSync(path, "utf8");
    throw new StepFailed(`${source} gave no declarations:\n${complaints}`);
  });
  for (const [source, statements] of files) {
    const kept = statements.flatMap(({ text, isKept }) => (isKept ? [text] : []));
    const path = join(folder, declarationsOf(source));
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, `${kept.join("").replaceAll('.ts"', '.js"')}export {};\n`);
  }
}
