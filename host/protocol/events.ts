/** What happens to a machine's processes. assembly/inspect/events.ts reports it. */
import type { ErrnoName } from "../abi/constants/errno.ts";
import { WAIT_CODE_SHIFT, WAIT_SIGNAL_MASK } from "../abi/constants/process.ts";
import type { LimitHit, OpenFileInfo, Status, Wait } from "../results.ts";

interface ProcessEvent<Type extends string> {
  readonly type: Type;
  readonly pid: number;
}

export interface SyscallEvent extends ProcessEvent<"syscall"> {
  readonly thread: number;
  /** As in C, such as "write". */
  readonly name: string;
  /** A call that has to wait is reported twice: as "blocked", and then as "resumed". */
  readonly phase: "done" | "blocked" | "resumed";
  /** The arguments as text. A blocked call has only those before its first output argument. */
  readonly args: readonly string[];
  /** -1 with an error. Null if the call has not returned, or never does. */
  readonly result: number | null;
  readonly error: ErrnoName | null;
  /** The open file that the call's first descriptor referred to. */
  readonly file?: OpenFileInfo;
  /** The first 1,024 of the bytes that it has read or written. */
  readonly data?: Uint8Array;
  /** All of this in one line, as strace has it. */
  readonly text: string;
}

/** A thread acts on a signal. SIGKILL and ignored signals have no such event. */
interface SignalEvent extends ProcessEvent<"signal"> {
  readonly thread: number;
  readonly signal: number;
  /** The pid that it came from, or 0 for the kernel. */
  readonly sender: number;
  readonly isCaught: boolean;
}

export type MachineEvent =
  | SyscallEvent
  | SignalEvent
  /** The pid is that of the command's first process. */
  | (ProcessEvent<"deadlock"> & { readonly waits: readonly Wait[] })
  | (ProcessEvent<"limit"> & LimitHit)
  | (ProcessEvent<"spawn"> & { readonly args: readonly string[] })
  | (ProcessEvent<"fork"> & { readonly child: number })
  | (ProcessEvent<"exec"> & { readonly args: readonly string[] })
  | (ProcessEvent<"exit"> & Status);

export type EventType = MachineEvent["type"];

export const EVENT_TYPES: readonly EventType[] = [
  "spawn",
  "fork",
  "exec",
  "exit",
  "signal",
  "syscall",
  "deadlock",
  "limit",
];

export function decodeStatus(waitStatus: number): Status {
  const signal = waitStatus & WAIT_SIGNAL_MASK;
  return signal
    ? { status: 128 + signal, signal }
    : { status: waitStatus >> WAIT_CODE_SHIFT, signal: null };
}

export function decodeEvent(record: unknown): MachineEvent {
  const { waitStatus, ...event } = record as { waitStatus?: number };
  return { ...event, ...(waitStatus !== undefined && decodeStatus(waitStatus)) } as MachineEvent;
}
