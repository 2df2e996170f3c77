import { defineConfig } from "vitest/config";

// These tests run again on a kernel that collects its garbage at every allocation. An object that
// scripts/build/shadow-stack.ts has left without a root is then freed at once, and overwritten.
export default defineConfig({
  test: {
    include: [
      "test/collector/*.check.ts",
      "test/api/clone.test.ts",
      "test/inspect/*.test.ts",
      "test/shell/corpus.test.ts",
    ],
    globalSetup: "test/collector/build.ts",
    setupFiles: "test/collector/setup.ts",
    env: { FORKBOX_CACHE_DIR: `${process.cwd()}/build/test-cache` },
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
