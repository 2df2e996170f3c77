import { readFileSync } from "node:fs";
import { expect, inject, test } from "vitest";
import { Machine } from "../../host/index.ts";
import { loadKernel } from "../../host/platform/node.ts";

test("the restless kernel is not the usual one", () => {
  expect(inject("restlessKernel") === readFileSync("dist/kernel.wasm", "base64")).toBe(false);
});

test("a machine loads it", async () => {
  await (await Machine.create()).dispose();
  expect(loadKernel).toHaveBeenCalled();
});
