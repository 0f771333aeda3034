// npm run test:source: the two installs that compile everything afresh, which is too slow for
// `npm test`. The git install takes the last commit, not the working tree.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { invocation, main, root, run, StepFailed } from "./lib/commands.js";
import { requirements } from "./lib/requirements.js";
import { setUpSystem } from "./lib/setup.js";

/** Kress's published forward far field of the kite at k = 1. */
const expected = "-1.62745750 0.60222591\n";

/** @param {string} folder */
async function installFromGit(folder) {
  const git = ["rev-parse", "--path-format=absolute", "--git-common-dir", "HEAD"];
  const [repository, commit] = execFileSync("git", git, { cwd: root }).toString().split("\n");
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  copyFileSync(join(root, "tests/package/consumer/forward.js"), join(folder, "forward.js"));
  const url = `git+${pathToFileURL(repository)}#${commit}`;
  // npm 12 refuses git URLs without this flag.
  const { program, args, shell } = invocation([
    "npm",
    "install",
    "--no-audit",
    "--allow-git=root",
    url,
  ]);
  execFileSync(program, args, { cwd: folder, stdio: "inherit", shell });
  const printed = execFileSync(process.execPath, ["forward.js"], { cwd: folder }).toString();
  if (printed !== expected) throw new StepFailed(`The installed package printed ${printed}`);
  await run([join(folder, "node_modules/.bin/penumbra"), "--version"]);
}

await main(async () => {
  await setUpSystem([...requirements.engine, ...requirements.native]);
  const folder = mkdtempSync(join(tmpdir(), "penumbra-"));
  await installFromGit(folder).finally(() => rmSync(folder, { recursive: true }));
  await run(["cmake", `-DSOURCE=${root}`, "-P", "tests/package/cpp/consume.cmake"]);
  console.log("Passed: a git URL and add_subdirectory.");
});
