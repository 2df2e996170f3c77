import { expect, test } from "vitest";
import { listPrograms, OPTIMISATIONS } from "../support/programs.ts";
import { buildWithGcc, runOnLinux } from "./native.ts";

for (const { name, path, expected } of listPrograms().filter((program) => program.validOnLinux)) {
  for (const optimisation of OPTIMISATIONS) {
    test(`${name} ${optimisation}`, async () => {
      expect(await runOnLinux(buildWithGcc(path, optimisation))).toEqual(expected);
    });
  }
}
