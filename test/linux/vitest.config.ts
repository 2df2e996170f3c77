import { defineConfig } from "vitest/config";

// These checks need Linux and gcc, so `npm test` leaves them to `npm run test:linux`.
export default defineConfig({
  test: { include: ["test/linux/*.check.ts"], testTimeout: 120_000, maxWorkers: "100%" },
});
