import { chromium } from "playwright-core";
import { afterAll, beforeAll } from "vitest";
import { findProgram } from "../../src/verify/programs.js";

const args = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Runs one Chromium for the tests of a suite, and gives the way to reach it. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    // Chromium's own sandbox cannot run as root.
    const chromiumSandbox = process.getuid?.() !== 0;
    browser = await chromium.launch({ executablePath: findProgram("chromium"), args, chromiumSandbox });
  }, 120_000);
  afterAll(() => browser?.close(), 60_000);
  return () => browser;
}
