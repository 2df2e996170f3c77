import { fileURLToPath } from "node:url";
import { test } from "vitest";
import { assertFollowsModel, INTERPRETER } from "../machine/descriptors/property.ts";
import { buildWithGcc, runOnLinux } from "./native.ts";

test("Linux agrees with the model that the kernel's descriptors are tested against", async () => {
  const interpreter = buildWithGcc(fileURLToPath(INTERPRETER), "-O2");
  await assertFollowsModel(async (script) => (await runOnLinux(interpreter, script)).stdout);
});
