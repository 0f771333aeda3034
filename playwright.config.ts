import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/lib/requirements.js";

// Browser tests are tests/browser/**/*.spec.ts, against dist/. The timeouts only catch hangs.
export default defineConfig({
  testDir: "tests/browser",
  testMatch: "**/*.spec.{ts,js}",
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    launchOptions: { executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] },
  },
});
