import { test } from "vitest";
import { compile, run } from "../../../host/index.ts";
import { withCheckHeader } from "../../support/sources.ts";
import { assertFollowsModel, INTERPRETER } from "./property.ts";

test("descriptors, pipes and files follow the model, across forks too", async () => {
  const { wasm } = await compile(withCheckHeader(INTERPRETER));
  await assertFollowsModel(async (args) => (await run(wasm, { args, timeoutSeconds: 10 })).stdout);
});
