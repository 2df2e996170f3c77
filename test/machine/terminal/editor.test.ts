import { test } from "vitest";
import { compile, run } from "../../../host/index.ts";
import { withCheckHeader } from "../../support/sources.ts";
import { assertEditsLikeModel, TYPIST } from "./property.ts";

test("the line editor follows the model", async () => {
  const { wasm } = await compile(withCheckHeader(TYPIST));
  await assertEditsLikeModel(
    async (args) => (await run(wasm, { args, timeoutSeconds: 10 })).stdout,
  );
});
