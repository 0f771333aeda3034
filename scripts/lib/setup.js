import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findProgram, root, run, StepFailed } from "./commands.js";

/** @typedef {import("./requirements.js").Requirement} Requirement */

/** Vite needs a newer Node than Debian 12 has, so an old one hands the whole script over. */
async function borrowNodeIfOld() {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return;
  if (process.env.PENUMBRA_BORROWED_NODE) throw new StepFailed("Install Node 22.12 or later.");
  process.env.PENUMBRA_BORROWED_NODE = "true";
  console.log(`Node ${process.versions.node} is too old to build with. Using Node 22 through npx.`);
  await run(["npx", "--yes", "--package", "node@22", "--", "node", ...process.argv.slice(1)]);
  process.exit();
}

/** @param {string[]} packages */
async function installWithApt(packages) {
  const install = ["apt-get", "install", "--yes", "--no-install-recommends", ...packages];
  const isRoot = process.getuid?.() === 0;
  if (!isRoot && !findProgram("sudo")) {
    throw new StepFailed(`Some packages are missing. As root, run:\n  ${install.join(" ")}`);
  }
  console.log(`Installing with apt${isRoot ? "" : ", through sudo"}: ${packages.join(" ")}`);
  const prefix = [...(isRoot ? [] : ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive"];
  // One unreachable source fails the update, though the packages may come from another.
  await run([...prefix, "apt-get", "update"]).catch((error) => console.warn(error.message));
  await run([...prefix, ...install]);
}

/**
 * Installs what is missing where there is apt, and otherwise names it.
 * @param {Requirement[]} needs
 */
export async function setUpSystem(needs) {
  const missing = () => [...new Set(needs)].filter((need) => !need.find());
  if (missing().length > 0 && findProgram("apt-get")) {
    await installWithApt(missing().map((need) => need.debian));
  }
  const lines = missing().map((need) => `  ${need.name}: ${need.remedy}`);
  if (lines.length > 0) throw new StepFailed(`These are missing:\n${lines.join("\n")}`);
}

/**
 * @param {string} file
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function lockedPackages(file) {
  const path = join(root, file);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).packages : {};
}

/** Runs `npm ci` unless npm's own record of node_modules agrees with the lock file. */
async function setUpNodeModules() {
  const installed = lockedPackages("node_modules/.package-lock.json");
  const isCurrent = Object.entries(lockedPackages("package-lock.json")).every(
    ([path, { version, optional }]) => !path || optional || installed[path]?.version === version,
  );
  if (isCurrent) return;
  console.log("Installing the npm packages: npm ci");
  // Scripts stay off because this package's own `prepare` would start the build over again. The
  // last two flags undo what an outer `npm pack --dry-run` or `npm install --global` passes down.
  await run([
    "npm",
    "ci",
    "--include=dev",
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
    "--no-dry-run",
    "--no-global",
  ]);
}

/**
 * Makes a new machine ready, and costs next to nothing on one that is.
 * @param {Requirement[]} needs
 */
export async function setUp(needs) {
  await borrowNodeIfOld();
  await setUpSystem(needs);
  await setUpNodeModules();
}
