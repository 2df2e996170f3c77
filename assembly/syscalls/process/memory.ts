import { EFAULT } from "../../abi/errno";
import { RLIMIT_AS, RLIMIT_DATA } from "../../abi/process";
import { WASM_PAGE_BYTES } from "../../abi/program";
import { currentProcess } from "../../cpu/context";
import { isUserRange, UserPointer } from "../../memory/user";
import { softLimit } from "../../process/limits";

/** The instruction `memory.grow`: returns the old size in pages, or -1. */
export function growMemory(pages: u32): i32 {
  const space = currentProcess().space;
  const oldPages = space.end / WASM_PAGE_BYTES;
  const maxSize = min(softLimit(RLIMIT_AS), softLimit(RLIMIT_DATA));
  if (pages === 0 || space.growHeap(pages, maxSize)) return oldPages;
  currentProcess().wasDeniedMemory = true;
  return -1;
}

/** Checks a guest range, for functions that libc implements itself but that must give EFAULT. */
export function sys_check_range(address: UserPointer, size: u32): i32 {
  return isUserRange(address, size) ? 0 : -EFAULT;
}
