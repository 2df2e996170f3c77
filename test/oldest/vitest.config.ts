import { defineConfig } from "vitest/config";
import { OLDEST_NODE } from "../support/oldest-node.ts";

// The tests that start a Node of their own, which is then the oldest. vitest itself needs a newer one.
export default defineConfig({
  test: {
    include: ["test/cli/**/*.test.ts"],
    setupFiles: "test/oldest/setup.ts",
    provide: { node: OLDEST_NODE },
    env: { FORKBOX_CACHE_DIR: `${process.cwd()}/build/test-cache` },
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
