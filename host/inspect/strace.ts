import { signalName } from "../abi/constants/signals.ts";
import type { MachineEvent } from "../protocol/events.ts";

/**
 * Formats an event as `strace -f` would, with a thread's id as its pid. Returns "" for an event
 * that strace does not show.
 */
export function straceLine(event: MachineEvent): string {
  const line = (id: number, text: string) => `[pid ${id}] ${text}\n`;
  switch (event.type) {
    case "syscall":
      return line(event.thread, event.text);
    case "signal": {
      const from = event.sender ? ` {si_pid=${event.sender}}` : "";
      return line(event.thread, `--- ${signalName(event.signal)}${from} ---`);
    }
    case "exit": {
      const how = event.signal
        ? `killed by ${signalName(event.signal)}`
        : `exited with ${event.status}`;
      return line(event.pid, `+++ ${how} +++`);
    }
    default:
      return "";
  }
}
