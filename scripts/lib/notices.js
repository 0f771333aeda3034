import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, StepFailed } from "./commands.js";

const read = (/** @type {string[]} */ ...path) => readFileSync(join(root, ...path), "utf8");

/** Source that runs only while building is not shipped. */
const buildTimeSource = /^web\/(?:tooling\/|vite\.config)|^wasm\/src\/engine\//;
const importedPackage = /(?:\bfrom |\bimport[ (]|url\()"((?:@[\w-]+\/)?[\w-]+)[/"]/g;

/** The npm packages that shipped source imports, and those that they depend on. */
function bundledPackages() {
  const sources = ["wasm/src", "wasm/worker", "web"]
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((name) => `${folder}/${name}`),
    )
    .filter((path) => /\.(?:ts|js|css)$/.test(path) && !buildTimeSource.test(path));
  const declared = JSON.parse(read("package.json")).devDependencies;
  const imported = sources.flatMap((path) => [...read(path).matchAll(importedPackage)]);
  const names = new Set(imported.map(([, name]) => name).filter((name) => name in declared));
  for (const name of names) {
    const { dependencies = {} } = JSON.parse(read("node_modules", name, "package.json"));
    for (const dependency of Object.keys(dependencies)) {
      const isCode = !dependency.startsWith("@types/");
      if (isCode && existsSync(join(root, "node_modules", dependency))) names.add(dependency);
    }
  }
  return [...names].sort();
}

/** @param {string} name */
function packageNotice(name) {
  const { version, license } = JSON.parse(read("node_modules", name, "package.json"));
  const files = readdirSync(join(root, "node_modules", name));
  const file = files.find((file) => /^licen[cs]e/i.test(file));
  if (!file) throw new StepFailed(`The bundled package ${name} has no licence file to pass on.`);
  return `${name} ${version} (${license})\n\n${read("node_modules", name, file).trim()}`;
}

/** The licences of everything that is compiled or bundled into the package and the site. */
export function thirdPartyNotices() {
  const compiled = readdirSync(join(root, "licenses")).map((name) => read("licenses", name).trim());
  const sections = [
    "Penumbra's package and site contain the following software of others.",
    ...compiled,
    ...bundledPackages().map(packageNotice),
  ];
  return `${sections.join(`\n\n${"=".repeat(80)}\n`)}\n`;
}
