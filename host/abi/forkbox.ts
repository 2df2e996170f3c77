import { FILE_CALLS } from "./calls/files.ts";
import { IPC_CALLS } from "./calls/ipc.ts";
import { NET_CALLS } from "./calls/net.ts";
import { PROCESS_CALLS } from "./calls/process.ts";
import { TERMINAL_CALLS } from "./calls/tty.ts";
import type { SyscallTable } from "./types.ts";

/**
 * The import module `forkbox`: what WASI lacks. A call returns its result, or a negated errno.
 * The kernel exports each row as `sys_<name>`, and C sees it as `__sys_<name>`.
 * Compiled programs depend on these rows, so a row is never changed or removed.
 */
export const FORKBOX_CALLS: SyscallTable = {
  ...PROCESS_CALLS,
  ...FILE_CALLS,
  ...IPC_CALLS,
  ...NET_CALLS,
  ...TERMINAL_CALLS,
};
