import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** These replace globals or functions, or measure their process's memory. */
const ISOLATED = [
  "test/docs.test.ts",
  "test/limits/{bombs,flat,shortage}.test.ts",
  "test/machine/{bin,compiler/cc,wild-calls/wild-calls}.test.ts",
  "test/toolchain/cache.test.ts",
];

export default defineConfig({
  test: {
    // The default leaves one core idle, which on a small machine is half of them.
    maxWorkers: "100%",
    // A test may have to load the compiler first, on a slow and busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    env: { FORKBOX_CACHE_DIR: fileURLToPath(new URL("build/test-cache", import.meta.url)) },
    projects: [
      { extends: true, test: { name: "isolated", include: ISOLATED } },
      // The others share their processes, and so load the compiler once.
      {
        extends: true,
        test: { name: "shared", include: ["test/**/*.test.ts"], exclude: ISOLATED, isolate: false },
      },
    ],
  },
});
