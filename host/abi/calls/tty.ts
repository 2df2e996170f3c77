import type { SyscallTable } from "../types.ts";

export const TERMINAL_CALLS: SyscallTable = {
  // The request says whether the argument is a number or an address.
  ioctl: { fd: "fd", request: "int", argument: "int" },
};
