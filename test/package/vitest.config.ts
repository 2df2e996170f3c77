import { defineConfig } from "vitest/config";

// These checks need the npm registry, so `npm test` leaves them to `npm run test:package`.
export default defineConfig({
  test: {
    include: ["test/package/*.check.ts"],
    globalSetup: "test/package/setup.ts",
    maxWorkers: "100%",
    // Installing from git builds everything.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
