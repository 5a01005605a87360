import { defineConfig } from "vitest/config";

// Most tests start real programs, so a busy machine needs a generous limit.
export default defineConfig({ test: { include: ["test/**/*.test.ts"], testTimeout: 120_000 } });
