import {
  checkProblem,
  type Obstacle,
  type ProblemKeys,
  type Source,
} from "../../../wasm/src/index.ts";
import type { Codec } from "./codecs.ts";

export const defaultWavenumber = 40;

/** Also takes what other keys may complete, and the empty scene that the editor may leave. */
function checkPartial(given: object): ProblemKeys {
  const { shape, obstacles, ...rest }: ProblemKeys = given;
  const empty = Array.isArray(obstacles) && obstacles.length === 0;
  const bodies = empty || obstacles === undefined ? { shape: shape ?? { type: "circle" } } : given;
  const wave = "k" in given || "frequency" in given ? {} : { k: defaultWavenumber };
  const checked = checkProblem({ ...rest, ...bodies, ...wave });
  return empty ? { ...checked, shape: undefined, obstacles } : checked;
}

function parsed(text: string): object | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === "object" && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}

export const problemJson: Codec<ProblemKeys> = {
  expects: "a problem as JSON",
  parse(text) {
    const value = parsed(text);
    return value && !Array.isArray(value) ? checkPartial(value) : undefined;
  },
};

export const obstaclesJson: Codec<readonly Obstacle[]> = {
  expects: "a list of obstacles as JSON",
  parse(text) {
    const obstacles = text === "none" ? [] : parsed(text);
    return obstacles && checkPartial({ obstacles }).obstacles;
  },
};

export const sourcesJson: Codec<readonly Source[]> = {
  expects: "a list of sources as JSON",
  parse(text) {
    const sources = parsed(text);
    return sources && checkPartial({ sources }).sources;
  },
};
