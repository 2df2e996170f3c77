import { fileURLToPath } from "node:url";
import { test } from "vitest";
import { assertEditsLikeModel, TYPIST } from "../machine/terminal/property.ts";
import { buildWithGcc, runOnLinux } from "./native.ts";

test("Linux agrees with the model that the line editor is tested against", async () => {
  const typist = buildWithGcc(fileURLToPath(TYPIST), "-O2");
  await assertEditsLikeModel(async (keys) => (await runOnLinux(typist, keys)).stdout);
});
