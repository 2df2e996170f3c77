import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // The default leaves one core idle, which on a small machine is half of them.
    maxWorkers: "100%",
    // A test may have to load the compiler first, on a slow and busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    env: { FORKBOX_CACHE_DIR: fileURLToPath(new URL("build/test-cache", import.meta.url)) },
  },
});
