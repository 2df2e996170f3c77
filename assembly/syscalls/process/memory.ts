import { currentProcess } from "../../cpu/context";
import { PAGE_SIZE } from "../../memory/space";

/** The instruction `memory.grow`: returns the old size in pages, or -1. */
export function growMemory(pages: u32): i32 {
  const space = currentProcess().space;
  const oldPages = space.end / PAGE_SIZE;
  return pages === 0 || space.growHeap(pages) ? oldPages : -1;
}
