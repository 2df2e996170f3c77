// A command is a process that the host has started, with all its descendants. No process can leave
// its command, so the host can always wait for all of them, account for their CPU time and kill
// them.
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
  /** The command's processes, zombies included. */
  readonly members: List<Process> = new List<Process>();
  /** A bit for each `Limit` that has been reported. */
  limitsReached: i32 = 0;
  private started: u32 = 0;
  private cpuTime: i64 = 0;
  /** The peak memory use of the whole machine while the command ran. */
  private peakBytes: i64 = 0;

  constructor(
    /** The number by which the host identifies the command. */
    readonly id: i32,
    private readonly cpuLimit: i64,
  ) {}

  add(process: Process): void {
    if (this.started++ === 0) commands.set(this.id, this);
    this.members.append(process.commandLink, process);
  }

  /** Removes a process that has been reaped. The command ends with its last process. */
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

/** Whether a process of the command is stopped or waits for a signal, which the host could send. */
export function awaitsSignal(id: i32): bool {
  const command = findCommand(id);
  if (!command) return false;
  const members = command.members.toArray();
  return members.some((process: Process): bool => {
    const threads = process.threads.toArray();
    return process.isStopped || threads.some((thread: Thread): bool => thread.call.awaitsSignal);
  });
}

/** Tells the host that the current process hit a limit. A command reports each limit only once. */
export function passOnLimit(limit: Limit, value: u32): void {
  const process = currentProcess();
  if (process.command.limitsReached & (1 << limit)) return;
  process.command.limitsReached |= 1 << limit;
  limitReached(process.command.id, process.pid, limit, value);
}
