import type { SyscallTable } from "../types.ts";

export const NET_CALLS: SyscallTable = {};
