import { expect, test } from "vitest";
import { compile, run } from "../host/index.ts";
import { listPrograms, OPTIMISATIONS } from "./support/programs.ts";
import { withCheckHeader } from "./support/sources.ts";

for (const { name, source, expected, limits } of listPrograms()) {
  for (const optimisation of OPTIMISATIONS) {
    test(`${name} ${optimisation}`, async () => {
      const flags = [optimisation, "-Wall", "-Wextra", "-Werror"];
      const { wasm } = await compile(withCheckHeader(source), { flags });
      expect(await run(wasm, { ...limits, timeoutSeconds: 30 })).toMatchObject(expected);
    });
  }
}
