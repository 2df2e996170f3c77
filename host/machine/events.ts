/** What happens to a machine's processes. assembly/inspect/events.ts reports it. */
import type { Status } from "../results.ts";

interface ProcessEvent<Type extends string> {
  readonly type: Type;
  readonly pid: number;
}

export type MachineEvent =
  | (ProcessEvent<"spawn"> & { readonly args: readonly string[] })
  | (ProcessEvent<"fork"> & { readonly child: number })
  | (ProcessEvent<"exec"> & { readonly args: readonly string[] })
  | (ProcessEvent<"exit"> & Status);

export type EventType = MachineEvent["type"];

export const EVENT_TYPES: readonly EventType[] = ["spawn", "fork", "exec", "exit"];

const SIGNAL_MASK = 0x7f;

export function decodeStatus(waitStatus: number): Status {
  const signal = waitStatus & SIGNAL_MASK;
  return signal ? { status: 128 + signal, signal } : { status: waitStatus >> 8, signal: null };
}

export function decodeEvent(record: unknown): MachineEvent {
  const { waitStatus, ...event } = record as { waitStatus?: number };
  return { ...event, ...(waitStatus !== undefined && decodeStatus(waitStatus)) } as MachineEvent;
}
