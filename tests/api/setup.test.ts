import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { scripts } from "../../package.json";

// The machine is a folder that is the whole PATH, with stand-ins that only write a log.
let folder;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "penumbra-setup-"));
});
afterEach(() => rmSync(folder, { recursive: true }));

function provide(name, body = "") {
  writeFileSync(join(folder, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
}

function provideLogging(name) {
  const install = `for tool in ninja emcmake; do /bin/cp "$0" "${folder}/$tool"; done`;
  provide(name, `echo "${name} $*" >> "${folder}/log"; case "$*" in *install*) ${install};; esac`);
}

function setUp(userId) {
  const source = `
    import { main } from "./scripts/lib/commands.js";
    import { requirements } from "./scripts/lib/requirements.js";
    import { setUpSystem } from "./scripts/lib/setup.js";
    process.getuid = () => ${userId};
    await main(() => setUpSystem(requirements.engine));`;
  const result = spawnSync(process.execPath, ["--input-type=module", "--eval", source], {
    cwd: new URL("../..", import.meta.url),
    env: { PATH: folder, CMAKE_PREFIX_PATH: process.env.CMAKE_PREFIX_PATH },
    encoding: "utf8",
  });
  const log = join(folder, "log");
  return { ...result, log: existsSync(log) ? readFileSync(log, "utf8") : "" };
}

const install = "apt-get install --yes --no-install-recommends ninja-build emscripten";

test.each([
  ["root", 0, "env"],
  ["another user", 1000, "sudo env"],
])("with apt, %s is told what is installed, and only once", (_, userId, prefix) => {
  for (const name of ["cmake", "apt-get"]) provide(name);
  for (const name of ["env", "sudo"]) provideLogging(name);
  const { status, stdout, log } = setUp(userId);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Installing with apt.*: ninja-build emscripten\n$/);
  const quiet = `${prefix} DEBIAN_FRONTEND=noninteractive`;
  expect(log).toBe(`${quiet} apt-get update\n${quiet} ${install}\n`);
  expect(setUp(userId)).toMatchObject({ status: 0, stdout: "", log });
});

test("with apt but no sudo, the user is given the command", () => {
  for (const name of ["cmake", "apt-get"]) provide(name);
  expect(setUp(1000)).toMatchObject({ status: 1, stderr: expect.stringContaining(install) });
});

test("without apt, exactly what is missing is named", () => {
  for (const name of ["cmake", "ninja"]) provide(name);
  const { status, stderr } = setUp(1000);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^\nThese are missing:\n {2}Emscripten .*emsdk.*\n$/);
});

/** The value of an expression among the scripts' functions, on a pretended system. */
function ask(expression, platform, env = {}) {
  const source = `
    import { findProgram, invocation } from "./scripts/lib/commands.js";
    import { findLlvmTool } from "./scripts/lib/requirements.js";
    Object.defineProperty(process, "platform", { value: "${platform}" });
    console.log(JSON.stringify(${expression}));`;
  const options = { cwd: new URL("../..", import.meta.url), env: { PATH: folder, ...env } };
  return JSON.parse(
    spawnSync(
      process.execPath,
      ["--input-type=module", "--eval", source],
      options,
    ).stdout.toString(),
  );
}

test("on Windows, programs are found by their endings, and batch files get a shell", () => {
  for (const name of ["cmake.exe", "npm", "npm.cmd"]) provide(name);
  expect(ask('[findProgram("cmake"), invocation(["npm", "a b"])]', "win32")).toEqual([
    join(folder, "cmake.exe"),
    { program: `"${join(folder, "npm.cmd")}" "a b"`, args: [], shell: true },
  ]);
});

test("Homebrew's LLVM is found, though it is not on PATH", () => {
  mkdirSync(join(folder, "opt/llvm/bin"), { recursive: true });
  provide("opt/llvm/bin/clang-tidy");
  expect(ask('findLlvmTool("clang-tidy")', "darwin", { HOMEBREW_PREFIX: folder })).toBe(
    join(folder, "opt/llvm/bin/clang-tidy"),
  );
});

test.each([
  ["5.0.1", 0],
  ["3.3.9", 1],
])("CMake's answer to a package that calls itself Eigen %s is %i", (version, status) => {
  // Like Eigen's own, it matches only a request for its major version.
  const matches = `if(PACKAGE_FIND_VERSION_MAJOR EQUAL ${version[0]})\nset(PACKAGE_VERSION_COMPATIBLE TRUE)\nendif()`;
  writeFileSync(
    join(folder, "Eigen3ConfigVersion.cmake"),
    `set(PACKAGE_VERSION ${version})\n${matches}\n`,
  );
  const target = `add_library(Eigen3::Eigen INTERFACE IMPORTED)\ntarget_include_directories(Eigen3::Eigen INTERFACE "${folder}")\n`;
  writeFileSync(join(folder, "Eigen3Config.cmake"), target);
  const flags = [
    "-B",
    join(folder, "build"),
    `-DEigen3_DIR=${folder}`,
    "-DPENUMBRA_BUILD_TESTS=OFF",
  ];
  expect(
    spawnSync("cmake", ["-S", ".", ...flags], { cwd: new URL("../..", import.meta.url) }).status,
  ).toBe(status);
  expect(readFileSync(join(folder, "build/CMakeCache.txt"), "utf8")).toMatch(
    new RegExp(`Eigen3_DIR:\\w+=${folder}\n`),
  );
});

// npm itself runs `prepare`, after installing the packages.
const commands = Object.entries(scripts).filter(([name]) => name !== "prepare");

test.each(commands)("npm run %s reaches its set-up in a new clone", (_, command) => {
  const clone = join(folder, "clone");
  for (const path of ["package.json", "scripts", "tests"]) {
    cpSync(new URL(`../../${path}`, import.meta.url), join(clone, path), { recursive: true });
  }
  const { status, stderr } = spawnSync(process.execPath, command.split(" ").slice(1), {
    cwd: clone,
    env: { PATH: folder },
    encoding: "utf8",
  });
  expect(stderr).toMatch(/^\nThese are missing:\n/);
  expect(status).toBe(1);
});
