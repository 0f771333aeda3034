import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Job } from "../../web/lab/model/job.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function setUp() {
  const job = new Job("Working", {}, () => {});
  const started = [];
  const ask = (value, milliseconds) =>
    job.request([value], ({ options: { signal } }) => {
      started.push(value);
      return new Promise((resolve, reject) => {
        setTimeout(() => (value instanceof Error ? reject(value) : resolve(value)), milliseconds);
        signal.addEventListener("abort", () => reject(signal.reason));
      });
    });
  return { job, started, ask };
}

test("of many quick requests, the first shows on the way and the last ends it", async () => {
  const { job, started, ask } = setUp();
  for (let value = 1; value <= 200; value++) ask(value, 50);
  await vi.advanceTimersByTimeAsync(60);
  expect(job).toMatchObject({ value: 1, status: "busy", valueIsForRequest: false });
  await vi.advanceTimersByTimeAsync(60);
  expect(job).toMatchObject({ value: 200, status: "done", valueIsForRequest: true });
  expect(started).toEqual([1, 200]);
});

test("slow work is aborted when it is replaced", async () => {
  const { job, ask } = setUp();
  ask("slow", 60_000);
  await vi.advanceTimersByTimeAsync(1000);
  ask("quick", 10);
  await vi.advanceTimersByTimeAsync(20);
  expect(job).toMatchObject({ value: "quick", status: "done" });
});

test("a failure keeps the last good value, and a replaced failure is not reported", async () => {
  const { job, ask } = setUp();
  ask(new Error("replaced"), 10);
  ask("good", 10);
  await vi.advanceTimersByTimeAsync(30);
  expect(job).toMatchObject({ value: "good", status: "done", error: undefined });
  const error = new Error("bad");
  ask(error, 10);
  await vi.advanceTimersByTimeAsync(30);
  expect(job).toMatchObject({ value: "good", status: "failed", error });
});

test("cancelled work stays stopped until it is withdrawn", async () => {
  const { job, started, ask } = setUp();
  ask("a", 100);
  job.cancel();
  ask("a", 100);
  await vi.advanceTimersByTimeAsync(200);
  expect(job).toMatchObject({ value: undefined, status: "cancelled" });
  job.withdraw();
  ask("a", 100);
  await vi.advanceTimersByTimeAsync(200);
  expect([job.value, started]).toEqual(["a", ["a", "a"]]);
});
