/** Every constant and structure, for the build. The host imports each from its own file. */
import { ERRNO_CONSTANTS } from "./constants/errno.ts";
import { FILE_CONSTANTS } from "./constants/files.ts";
import { HOST_CONSTANTS } from "./constants/host.ts";
import { IPC_CONSTANTS } from "./constants/ipc.ts";
import { NET_CONSTANTS } from "./constants/net.ts";
import { POLL_CONSTANTS } from "./constants/poll.ts";
import { PROCESS_CONSTANTS } from "./constants/process.ts";
import { PROGRAM_CONSTANTS } from "./constants/program.ts";
import { SIGNAL_CONSTANTS } from "./constants/signals.ts";
import { TIME_CONSTANTS } from "./constants/time.ts";
import { TERMINAL_CONSTANTS } from "./constants/tty.ts";
import { WASI_CONSTANTS } from "./constants/wasi.ts";
import { FILE_STRUCTURES } from "./structures/files.ts";
import { HOST_STRUCTURES } from "./structures/host.ts";
import { IPC_STRUCTURES } from "./structures/ipc.ts";
import { NET_STRUCTURES } from "./structures/net.ts";
import { POLL_STRUCTURES } from "./structures/poll.ts";
import { PROCESS_STRUCTURES } from "./structures/process.ts";
import { PROGRAM_STRUCTURES } from "./structures/program.ts";
import { SIGNAL_STRUCTURES } from "./structures/signals.ts";
import { TIME_STRUCTURES } from "./structures/time.ts";
import { TERMINAL_STRUCTURES } from "./structures/tty.ts";
import { WASI_STRUCTURES } from "./structures/wasi.ts";
import type { ConstantGroup, Structure } from "./types.ts";

export interface Subject {
  readonly constants: readonly ConstantGroup[];
  readonly structures: Readonly<Record<string, Structure>>;
}

/** The kernel finds each subject in assembly/abi/, in a file of the subject's name. */
export const SUBJECTS: Readonly<Record<string, Subject>> = {
  errno: { constants: ERRNO_CONSTANTS, structures: {} },
  files: { constants: FILE_CONSTANTS, structures: FILE_STRUCTURES },
  signals: { constants: SIGNAL_CONSTANTS, structures: SIGNAL_STRUCTURES },
  process: { constants: PROCESS_CONSTANTS, structures: PROCESS_STRUCTURES },
  time: { constants: TIME_CONSTANTS, structures: TIME_STRUCTURES },
  ipc: { constants: IPC_CONSTANTS, structures: IPC_STRUCTURES },
  net: { constants: NET_CONSTANTS, structures: NET_STRUCTURES },
  poll: { constants: POLL_CONSTANTS, structures: POLL_STRUCTURES },
  tty: { constants: TERMINAL_CONSTANTS, structures: TERMINAL_STRUCTURES },
  wasi: { constants: WASI_CONSTANTS, structures: WASI_STRUCTURES },
  program: { constants: PROGRAM_CONSTANTS, structures: PROGRAM_STRUCTURES },
  host: { constants: HOST_CONSTANTS, structures: HOST_STRUCTURES },
};
