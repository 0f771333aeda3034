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
  const inSdk = join(process.env.EMSDK ?? "", "upstream", "emscripten", "emcmake");
  return findProgram("emcmake") ?? (isExecutable(inSdk) ? inSdk : undefined);
}

/** The browser that PENUMBRA_CHROMIUM names, or else the first Chromium or Chrome found. */
export function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
  const onMac = ["/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"];
  return (
    process.env.PENUMBRA_CHROMIUM ||
    [...names.map(findProgram), ...onMac.filter(isExecutable)].find(Boolean)
  );
}

/**
 * @param {string} name
 * @param {string} debian
 * @param {string} brew
 * @returns {Requirement}
 */
function program(name, debian, brew) {
  return { name, debian, remedy: `brew install ${brew}`, find: () => findProgram(name) };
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
      find: () => process.env.CXX || findProgram("c++"),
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
  lint: [
    program("clang-format", "clang-format", "clang-format"),
    program("clang-tidy", "clang-tidy", "llvm"),
  ],
};
