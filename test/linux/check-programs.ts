import { expect, test } from "vitest";
import { listPrograms } from "../support/programs.ts";
import { buildWithGcc, runOnLinux } from "./native.ts";

/** Declares a check for each C program. Each level has a file, so that they run side by side. */
export function checkPrograms(optimisation: string): void {
  for (const program of listPrograms().filter(({ validOnLinux }) => validOnLinux)) {
    test(`${program.name} ${optimisation}`, async () => {
      expect(await runOnLinux(buildWithGcc(program.path, optimisation, program))).toEqual(
        program.expected,
      );
    });
  }
}
