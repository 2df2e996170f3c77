/** What the kernel and the host exchange. No program sees these, so they may change. */
import type { Structure } from "../types.ts";

/** What the host says about a program. */
export const ProgramInfo = {
  fields: {
    stackTop: ["u32"],
    initialPages: ["u32"],
    maximumPages: ["u32"],
    globalWords: ["u32"],
    /** What the host keeps for each process besides its memory. */
    overhead: ["u32"],
  },
} as const satisfies Structure;

export const HOST_STRUCTURES = { ProgramInfo };
