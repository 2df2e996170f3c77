import { currentProcess } from "../../cpu/context";
import { PAGE_SIZE } from "../../memory/space";
import { RLIMIT_AS, RLIMIT_DATA, softLimit } from "../../process/limits";

/** The instruction `memory.grow`: returns the old size in pages, or -1. */
export function growMemory(pages: u32): i32 {
  const space = currentProcess().space;
  const oldPages = space.end / PAGE_SIZE;
  const maxSize = min(softLimit(RLIMIT_AS), softLimit(RLIMIT_DATA));
  return pages === 0 || space.growHeap(pages, maxSize) ? oldPages : -1;
}
