import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

// Tests that need no browser are tests/**/*.test.ts. The timeouts only catch hangs.
export default defineConfig({
  test: {
    include: ["tests/**/*.test.{ts,js}"],
    maxWorkers: Math.min(availableParallelism(), 4),
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
});
