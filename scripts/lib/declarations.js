import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { root, StepFailed, tool } from "./commands.js";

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
  return spawnSync(tool("tsc"), ["--project", emitted], { encoding: "utf8" }).stdout;
}

/**
 * Users do not have the packages that are bundled, and no public type needs them. Internal schemas
 * that share a file with public functions do, so their statements go.
 * @param {string} text
 */
function withoutBundledTypes(text) {
  const statements = text.split(/^(?=import |export |declare |\/\*\*)/m);
  const isInternal = /\bv\.[A-Z]|"valibot"|^import "/;
  return statements.filter((statement) => !isInternal.test(statement)).join("");
}

/**
 * Writes the type declarations that the entries reach, and no others.
 * @param {string[]} entries Source files, from the project's root.
 * @param {string} folder
 */
export async function writeDeclarations(entries, folder) {
  const complaints = await emit(entries);
  const reached = new Set(entries);
  for (const source of reached) {
    const name = source.replace(/\.ts$/, ".d.ts");
    if (!existsSync(join(emitted, name))) throw new StepFailed(`No ${name}:\n${complaints}`);
    const text = withoutBundledTypes(await readFile(join(emitted, name), "utf8"));
    const published = text.replace(/(?<=\bfrom |\bimport\()"([^"]+)"/g, (_, path) => {
      if (!path.startsWith(".")) {
        throw new StepFailed(`The public types reach the package ${path} through ${source}.`);
      }
      reached.add(join(dirname(source), path));
      return `"${path.replace(/\.ts$/, ".js")}"`;
    });
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), published);
  }
}
