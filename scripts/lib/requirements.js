import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { findProgram, isExecutable } from "./commands.js";

/**
 * @typedef {object} Requirement
 * @property {string} name
 * @property {string} debian The package that provides it.
 * @property {string} remedy How to get it where there is no apt.
 * @property {() => unknown} find Truthy once it is there.
 */

/** @param {string} header */
function findHeader(header) {
  const chosen = process.env.CMAKE_PREFIX_PATH?.split(delimiter) ?? [];
  const prefixes = [...chosen, "/usr", "/usr/local", "/opt/homebrew", "/opt/local"];
  return prefixes.some((prefix) => existsSync(join(prefix, "include", header)));
}

/** On PATH, or else in the emsdk that EMSDK names. */
export function findEmcmake() {
  const { EMSDK } = process.env;
  return findProgram("emcmake", EMSDK ? [join(EMSDK, "upstream", "emscripten")] : []);
}

/**
 * Homebrew keeps LLVM off PATH, and so by default does its installer for Windows.
 * @param {string} name
 */
export function findLlvmTool(name) {
  const { HOMEBREW_PREFIX, ProgramFiles } = process.env;
  const brews = [HOMEBREW_PREFIX ?? "/opt/homebrew", "/usr/local", "/home/linuxbrew/.linuxbrew"];
  const folders = brews.map((prefix) => join(prefix, "opt", "llvm", "bin"));
  return findProgram(name, ProgramFiles ? [join(ProgramFiles, "LLVM", "bin")] : folders);
}

/** The browser that PENUMBRA_CHROMIUM names, or else the first Chromium or Chrome found. */
export function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
  const onMac = ["/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"];
  const onWindows = ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"].flatMap((name) => {
    const folder = process.env[name];
    return folder ? [join(folder, "Google", "Chrome", "Application", "chrome.exe")] : [];
  });
  const installed = [...onMac, ...onWindows].filter(isExecutable);
  return (
    process.env.PENUMBRA_CHROMIUM ||
    [...names.map((name) => findProgram(name)), ...installed].find(Boolean)
  );
}

/**
 * @param {string} name
 * @param {string} debian
 * @param {string} brew
 * @returns {Requirement}
 */
function program(name, debian, brew) {
  const remedy =
    process.platform === "win32" ? "install it, and put it on PATH" : `brew install ${brew}`;
  return { name, debian, remedy, find: () => findProgram(name) };
}

/**
 * @param {string} name
 * @param {string} header
 * @param {string} debian
 * @returns {Requirement}
 */
function library(name, header, debian) {
  const remedy = `brew install ${name.toLowerCase()}, or add its prefix to CMAKE_PREFIX_PATH`;
  return { name: `${name} (${header})`, debian, remedy, find: () => findHeader(header) };
}

const core = [
  program("cmake", "cmake", "cmake"),
  program("ninja", "ninja-build", "ninja"),
  library("Eigen", "eigen3/Eigen/Core", "libeigen3-dev"),
  library("Boost", "boost/math/tools/roots.hpp", "libboost-dev"),
];

/** What each kind of work needs from the system. */
export const requirements = {
  engine: [
    ...core,
    {
      name: "Emscripten 3.1.6 or later (emcmake)",
      debian: "emscripten",
      remedy: "install emsdk, then source its emsdk_env.sh or set EMSDK",
      find: findEmcmake,
    },
  ],
  native: [
    ...core,
    library("doctest", "doctest/doctest.h", "doctest-dev"),
    {
      name: "A C++20 compiler (c++)",
      debian: "g++",
      remedy: "install GCC 12 or Clang 14 or later, or set CXX",
      find: () => process.env.CXX || ["c++", "g++", "clang++"].some((name) => findProgram(name)),
    },
  ],
  browser: [
    {
      name: "Chromium or Chrome",
      debian: "chromium",
      remedy: "install either, or set PENUMBRA_CHROMIUM to its path",
      find: findChromium,
    },
  ],
  lint: ["clang-format", "clang-tidy"].map((name) => ({
    ...program(name, name, "llvm"),
    find: () => findLlvmTool(name),
  })),
};
