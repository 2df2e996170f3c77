import { defineConfig } from "vitest/config";

// These checks need WebKitGTK and an X server, so `npm test` leaves them to `npm run test:webkit`.
export default defineConfig({
  test: { include: ["test/webkit/*.check.ts"], testTimeout: 240_000, hookTimeout: 120_000 },
});
