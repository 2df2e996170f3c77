import { moduleOfTwin } from "../programs/program.ts";
import { type VariantName, variantOf } from "../programs/variants.ts";
import { savedFrames, threadsOf } from "./frames.ts";
import type { Kernel } from "./kernel.ts";

/**
 * Switches an address space to another variant of its program. None of its threads may be running.
 * Returns false, and changes nothing, if a saved frame is at a site that the other variant lacks.
 */
export function changeVariant(
  kernel: Kernel,
  commandId: number,
  space: number,
  name: VariantName,
): boolean {
  const program = kernel.spaces.programOf(space);
  const target = variantOf(program, name);
  for (const thread of threadsOf(kernel, commandId).filter((it) => it.space === space)) {
    for (const { twin, site } of savedFrames(kernel, thread)) {
      const { index, module } = moduleOfTwin(program, twin);
      const isCommon = site < index.commonSites[twin - index.firstTwin]!;
      if (!isCommon && moduleOfTwin(target, twin).module !== module) return false;
    }
  }
  kernel.spaces.setProgram(space, target);
  return true;
}
