import { expect, test } from "vitest";
import { compile, run } from "../host/index.ts";
import { listPrograms, OPTIMISATIONS, readHeaders } from "./support/programs.ts";

const headers = readHeaders();

for (const { name, source, expected, options } of listPrograms()) {
  for (const optimisation of OPTIMISATIONS) {
    test(`${name} ${optimisation}`, async () => {
      const flags = [optimisation, "-Wall", "-Wextra", "-Werror"];
      const { wasm } = await compile({ ...headers, "main.c": source }, { flags });
      expect(await run(wasm, { ...options, timeoutSeconds: 30 })).toMatchObject(expected);
    });
  }
}
