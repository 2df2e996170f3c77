import type { SyscallTable } from "../types.ts";

export const IPC_CALLS: SyscallTable = {
  // Shared mappings
  map_shared: { address: "out", size: "size", protection: "int", fd: "fd", offset: "long" },
  unmap_shared: { address: "in", size: "size" },
  protect_shared: { address: "in", size: "size", protection: "int" },
  sync_shared: { address: "in", size: "size" },
};
