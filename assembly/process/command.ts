// A command is a process that the host has started, with all its descendants. None can leave it, so
// the host can always wait for all of them, bill them and end them.
import { Limit } from "../abi/host";
import { currentProcess } from "../cpu/context";
import { commandEnded, commandOutOfCpu, firstProcessEnded, limitReached } from "../host";
import { List } from "../lib/list";
import { budgetUsed } from "../memory/budget";
import { sendSignal } from "../signal/send";
import { Process } from "./process";
import { Thread } from "./thread";

const commands = new Map<i32, Command>();

export class Command {
  /** Zombies included. */
  readonly members: List<Process> = new List<Process>();
  /** A bit for each `Limit` that has been reported. */
  limitsReached: i32 = 0;
  private started: u32 = 0;
  private cpuTime: i64 = 0;
  /** Of the whole machine, while the command ran. */
  private peakBytes: i64 = 0;

  constructor(
    /** The host's name for it. */
    readonly id: i32,
    private readonly cpuLimit: i64,
  ) {}

  add(process: Process): void {
    if (this.started++ === 0) commands.set(this.id, this);
    this.members.append(process.commandLink, process);
  }

  /** The process has been reaped. */
  remove(process: Process): void {
    process.commandLink.leave();
    if (process.isStartedByHost) firstProcessEnded(this.id, process.waitStatus);
    if (this.members.length > 0) return;
    commands.delete(this.id);
    commandEnded(this.id, f64(this.cpuTime), f64(this.peakBytes), this.started);
  }

  recordRun(time: i64): void {
    this.cpuTime += time;
    this.peakBytes = max(this.peakBytes, budgetUsed());
    if (this.cpuTime > this.cpuLimit) commandOutOfCpu(this.id);
  }

  signal(signal: i32): void {
    const members = this.members.toArray();
    for (let i = 0; i < members.length; i++) sendSignal(members[i], signal);
  }
}

export function findCommand(id: i32): Command | null {
  return commands.has(id) ? commands.get(id) : null;
}

export function signalCommand(id: i32, signal: i32): void {
  const command = findCommand(id);
  if (command) command.signal(signal);
}

/** Whether a signal from outside could be what one of its processes is waiting for. */
export function awaitsSignal(id: i32): bool {
  const command = findCommand(id);
  if (!command) return false;
  const members = command.members.toArray();
  return members.some((process: Process): bool => {
    const threads = process.threads.toArray();
    return process.isStopped || threads.some((thread: Thread): bool => thread.call.awaitsSignal);
  });
}

/** A limit has made a request of the current process fail. The host hears of each once for a command. */
export function passOnLimit(limit: Limit, value: u32): void {
  const process = currentProcess();
  if (process.command.limitsReached & (1 << limit)) return;
  process.command.limitsReached |= 1 << limit;
  limitReached(process.command.id, process.pid, limit, value);
}
