import type { Transform } from "assemblyscript/transform";
import { writeAtomically } from "./files.ts";

type Module = Parameters<NonNullable<Transform["afterCompile"]>>[0];

/** Compiles assembly/ as asconfig.json says. */
export async function buildKernel(): Promise<void> {
  const asc = await import("assemblyscript/asc");
  const { error } = await asc.main(["--config", "asconfig.json"], {
    stdout: process.stderr,
    stderr: process.stderr,
    writeFile: (path, contents) => writeAtomically(path, contents),
    transforms: [ExportState as unknown as Transform],
  });
  if (error) throw error;
}

/** Exports all that host/machine/kernel-state.ts needs beside the memory. */
class ExportState {
  declare readonly binaryen: Transform["binaryen"];

  afterCompile(module: Module): void {
    for (let index = 0; index < module.getNumGlobals(); index++) {
      const { name, mutable } = this.binaryen.getGlobalInfo(module.getGlobalByIndex(index));
      // The pointer of the collector's own stack is always at its start between calls.
      if (mutable && name !== "~lib/memory/__stack_pointer")
        module.addGlobalExport(name, `g${index}`);
    }
    module.addGlobalExport("~lib/rt/tlsf/ROOT", "heapRoot");
    module.addFunctionExport("~lib/rt/tlsf/addMemory", "addToHeap");
  }
}
