// npm's `prepare`: builds dist/ for `npm pack` and for an install from a git URL.
import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { root } from "./lib/commands.js";

const { npm_command, npm_config_local_prefix = "", npm_config_ignore_scripts } = process.env;

// npm also runs this when it installs the project's own tools, which should compile nothing. And
// npm 10 runs it for `npm pack` in spite of --ignore-scripts.
const installsTools =
  !["pack", "publish", "link"].includes(npm_command ?? "") &&
  process.env.npm_config_global !== "true" &&
  resolve(npm_config_local_prefix) === resolve(root);

if (!installsTools && npm_config_ignore_scripts !== "true") {
  // Standard output belongs to npm, which prints the tarball's name there.
  const stdio = /** @type {const} */ (["inherit", process.stderr, process.stderr]);
  const build = spawnSync(process.execPath, [join(root, "scripts/build.js")], {
    stdio: [...stdio],
  });
  process.exitCode = build.status ?? 1;
}
