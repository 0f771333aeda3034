import { expect } from "vitest";
import * as api from "../../../wasm/src/index.ts";
import type { Passage } from "./numbers.ts";
import * as toolkit from "./toolkit.ts";

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;
const maths = Object.fromEntries(
  Object.getOwnPropertyNames(Math).map((name) => [name, Math[name]]),
);

function expectRoundsTo(text: string, value: number) {
  const [, decimals = "", exponent = "0"] = /^-?\d+(?:\.(\d+))?(?:e(.+))?$/.exec(text) ?? [];
  const halfUnit = 0.5 * 10 ** (Number(exponent) - decimals.length);
  const message = `the text says ${text}, but the value is ${value}`;
  expect(Math.abs(value - Number(text)), message).toBeLessThanOrEqual(halfUnit);
}

function near(value: number, target: number, tolerance: number) {
  const message = `${value} should be near ${target}`;
  expect(Math.abs(value - target), message).toBeLessThanOrEqual(
    tolerance * (Math.abs(target) || 1),
  );
}

/** Runs a passage's checks. It fails if they assert nothing, or leave an answer unconfirmed. */
export async function runChecks({ checks, printed, exercise }: Passage, figures = {}) {
  const inText = (text: string) => {
    expect(printed, `${text} is checked but is not in the text`).toContain(Math.abs(Number(text)));
    return Number(text);
  };
  const assertions = {
    quoted: (text, value) => {
      inText(text);
      expectRoundsTo(text, value);
    },
    roughly: (text, value) => near(value, inText(text), 0.1),
    below: (text, value) => expect(value).toBeLessThan(inText(text)),
    above: (text, value) => expect(value).toBeGreaterThan(inText(text)),
    answer: (value) => expectRoundsTo(exercise.answer, value),
    accepted: (value) => near(value, Number(exercise.answer), exercise.tolerance),
    holds: (condition) => expect(condition, "a claim does not hold").toBe(true),
    near,
  };
  const used = new Set<string>();
  const failures: string[] = [];
  const scope = { ...maths, ...api, ...toolkit, ...figures };
  for (const [name, assertion] of Object.entries(assertions)) {
    scope[name] = (...values) => {
      used.add(name);
      try {
        Reflect.apply(assertion, undefined, values);
      } catch (error) {
        failures.push(error.message);
      }
    };
  }
  for (const { code } of checks) {
    // The inner block lets a check reuse any of the names.
    await new AsyncFunction(...Object.keys(scope), `"use strict"; {${code}}`)(
      ...Object.values(scope),
    );
  }
  // All at once, so that an author mends them in one run.
  if (failures.length > 0) throw new Error(failures.join("\n"));
  expect(used.size, "the checks assert nothing").toBeGreaterThan(0);
  if (exercise) expect(used.has("answer"), "no check calls answer()").toBe(true);
}
