import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { configure, solve } from "../../wasm/src/index.ts";
import { barrier, kite, refusal, wholeEngine } from "./support.ts";

/** The engine, with a heap that ends at 32 MiB and not at 2 GiB. */
function smallEngine() {
  const bytes = readFileSync(wholeEngine);
  let at = 8;
  const readInteger = () => {
    let value = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      more = bytes[at] >= 128;
      value |= (bytes[at++] & 127) << shift;
    }
    return value;
  };
  const memorySection = 5;
  while (bytes[at++] !== memorySection) {
    const size = readInteger();
    at += size;
  }
  const size = readInteger();
  // The section ends with the most pages of 64 KiB, seven bits to a byte.
  const most = bytes.subarray(at + size - 3, at + size);
  expect([...most]).toEqual([0x80, 0x80, 0x02]);
  most.set([0x80, 0x84, 0x00]);
  return `data:application/wasm;base64,${bytes.toString("base64")}`;
}

test.each([
  ["nystrom", { shape: kite, k: 400, method: "nystrom" }],
  ["panels", { ...barrier, frequency: 2e5, method: "panels" }],
])("running out of memory in %s is too-large, and the next call works", async (_, problem) => {
  configure({ wasmUrl: smallEngine(), maxWorkers: 1 });
  const expected = await solve(barrier);
  expect(await refusal(solve(problem))).toMatchObject({
    code: "too-large",
    message: expect.stringContaining("ran out of memory"),
  });
  expect(await solve(barrier)).toEqual(expected);
});
