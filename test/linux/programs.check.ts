import { expect, test } from "vitest";
import { listPrograms, OPTIMISATIONS } from "../support/programs.ts";
import { buildWithGcc, runOnLinux } from "./native.ts";

for (const program of listPrograms().filter(({ validOnLinux }) => validOnLinux)) {
  const { name, path, expected } = program;
  for (const optimisation of OPTIMISATIONS) {
    test(`${name} ${optimisation}`, async () => {
      expect(await runOnLinux(buildWithGcc(path, optimisation, program))).toEqual(expected);
    });
  }
}
