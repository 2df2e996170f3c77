import { inject, vi } from "vitest";

// This reaches the machines on the test's own thread, but no Worker and no command line.
vi.mock("../../host/platform/node.ts", async (importOriginal) => {
  const kernel = new WebAssembly.Module(Buffer.from(inject("restlessKernel"), "base64"));
  return { ...(await importOriginal()), loadKernel: vi.fn(async () => kernel) };
});
