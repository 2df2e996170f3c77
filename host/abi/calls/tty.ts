import type { SyscallTable } from "../types.ts";

export const TERMINAL_CALLS: SyscallTable = {};
