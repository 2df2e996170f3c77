import { processCount } from "./table";

export const MAX_STACK_BYTES: u32 = 8 << 20;
/** Saved frames hold what a native stack would keep of registers and return addresses. */
export const MAX_FRAME_BYTES: u32 = 16 << 20;
export const MAX_DESCRIPTORS = 1024;

let maxProcesses: i32 = 0;

export function setMaxProcesses(limit: i32): void {
  maxProcesses = limit;
}

export function mayAddProcess(): bool {
  return processCount() < maxProcesses;
}
