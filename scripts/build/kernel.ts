import type Binaryen from "assemblyscript/binaryen";
import type { Transform } from "assemblyscript/transform";
import { writeAtomically } from "./files.ts";
import { trimShadowStack } from "./shadow-stack.ts";

/** In Binaryen's units. More makes the kernel larger, and no faster. */
const ALWAYS_INLINED_SIZE = 24;

export async function buildKernel(): Promise<void> {
  writeAtomically("dist/kernel.wasm", await compileKernel());
}

/**
 * Compiles assembly/ as asconfig.json says, and then optimises it with the compiler's own Binaryen.
 * `moreArguments` are for asc.
 */
export async function compileKernel(moreArguments: readonly string[] = []): Promise<Uint8Array> {
  const asc = await import("assemblyscript/asc");
  const { default: binaryen } = await import("assemblyscript/binaryen");
  let kernel!: Binaryen.Module;
  class TakeOver {
    afterCompile(module: Binaryen.Module): void {
      exportState(binaryen, module);
      kernel = binaryen.parseText(trimShadowStack(module.emitText()));
      kernel.setFeatures(module.getFeatures());
      // This leaves the compiler nothing to optimise.
      while (module.getNumExports() > 0)
        module.removeExport(binaryen.getExportInfo(module.getExportByIndex(0)).name);
    }
  }
  const { error } = await asc.main(["--config", "asconfig.json", "--noEmit", ...moreArguments], {
    stdout: process.stderr,
    stderr: process.stderr,
    transforms: [TakeOver as unknown as Transform],
  });
  if (error) throw error;

  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(1);
  binaryen.setDebugInfo(Boolean(process.env.FORKBOX_KERNEL_NAMES));
  binaryen.setAlwaysInlineMaxSize(ALWAYS_INLINED_SIZE);
  kernel.optimize();
  if (!kernel.validate()) throw new Error("the optimised kernel is not valid");
  return kernel.emitBinary();
}

/** Exports all that host/kernel/kernel-state.ts needs beside the memory. */
function exportState(binaryen: typeof Binaryen, module: Binaryen.Module): void {
  for (let index = 0; index < module.getNumGlobals(); index++) {
    const { name, mutable } = binaryen.getGlobalInfo(module.getGlobalByIndex(index));
    // The shadow stack's pointer need not be saved: it is always at its start between calls.
    if (mutable && name !== "~lib/memory/__stack_pointer")
      module.addGlobalExport(name, `g${index}`);
  }
  module.addGlobalExport("~lib/rt/tlsf/ROOT", "heapRoot");
  module.addFunctionExport("~lib/rt/tlsf/addMemory", "addToHeap");
}
