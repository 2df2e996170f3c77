import { expect, test } from "vitest";
import { machineWith, PROGRAM_PATH } from "../support/machine.ts";
import { build } from "./child.ts";

test("no process finds what another has left, in its own machine or in an earlier one", async () => {
  const wasm = await build("remnants.c");
  for (const modes of [["leave", "seek"], ["seek"]]) {
    const machine = await machineWith(wasm, { memoryMiB: 256 });
    for (const mode of modes) {
      const { stdout, status } = await machine.run(PROGRAM_PATH, [mode]);
      expect({ mode, stdout, status }).toEqual({
        mode,
        stdout: "140 clean\ncontrol: exited with 1\n",
        status: 0,
      });
    }
    await machine.dispose();
  }
});
