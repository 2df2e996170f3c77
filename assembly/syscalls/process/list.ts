// What ps shows. As on Linux, anyone may see every process and its arguments.
import { EFAULT, EINVAL, ESRCH } from "../../abi/errno";
import { ProcessRecord } from "../../abi/process";
import { devDirectory } from "../../fs/boot";
import { Directory, FIRST_COOKIE } from "../../fs/directory";
import { chargeFuel } from "../../fuel";
import { blankStruct, isUserRange, UserPointer, writeString, writeStruct } from "../../memory/user";
import { Process } from "../../process/process";
import { allProcesses, findProcess, processCount } from "../../process/table";
import { uptime } from "../../time/clock";
import { TerminalDevice } from "../../tty/devices";
import { controllingTerminal } from "../../tty/job-control";
import { Terminal } from "../../tty/terminal";

const ITEM_COST: u32 = 20;

/** A terminal does not know its device number. Its file in /dev/pts does. */
function terminalNumbers(): Map<Terminal, u32> {
  const numbers = new Map<Terminal, u32>();
  const found = devDirectory.find("pts");
  if (!found || !(found instanceof Directory)) return numbers;
  const pts = found as Directory;
  for (let entry = pts.entryFrom(FIRST_COOKIE); entry; entry = pts.entryFrom(entry!.cookie + 1)) {
    chargeFuel(ITEM_COST);
    const file = entry.inode;
    if (file instanceof TerminalDevice)
      numbers.set((file as TerminalDevice).terminal, file.deviceNumber);
  }
  return numbers;
}

function stateOf(process: Process): string {
  if (process.isZombie) return "Z";
  if (process.isStopped) return "T";
  chargeFuel(process.threads.length * ITEM_COST);
  return process.isAsleep || !process.parent ? "S" : "R";
}

function describe(process: Process, numbers: Map<Terminal, u32>): ProcessRecord {
  const record = blankStruct<ProcessRecord>();
  const parent = process.parent;
  const terminal = controllingTerminal(process);
  const foreground = terminal ? terminal.jobs.foreground : null;
  record.pid = process.pid;
  record.parent = parent ? parent.pid : 0;
  record.group = process.group.id;
  record.session = process.group.session.id;
  record.uid = process.credentials.uid;
  record.effectiveUid = process.credentials.effectiveUid;
  record.gid = process.credentials.gid;
  record.effectiveGid = process.credentials.effectiveGid;
  record.terminal = terminal && numbers.has(terminal) ? numbers.get(terminal) : 0;
  record.foreground = foreground ? foreground.id : -1;
  record.state = stateOf(process).charCodeAt(0);
  record.niceness = process.niceness;
  record.threads = process.threads.length;
  record.bytes = parent && !process.isZombie ? process.space.size : 0;
  record.cpuTime = process.usage.cpuTime;
  record.age = uptime() - process.startTime;
  return record;
}

/**
 * Returns the number of processes, init included, and writes a record for each if all fit in
 * `capacity`. The caller passes `recordSize` so that a later version can extend the record.
 */
export function sys_process_list(to: UserPointer, capacity: u32, recordSize: u32): i32 {
  if (recordSize !== offsetof<ProcessRecord>()) return -EINVAL;
  const count = processCount() + 1;
  if (capacity < u32(count)) return count;
  if (!isUserRange(to, count * recordSize)) return -EFAULT;
  const processes = allProcesses();
  const numbers = terminalNumbers();
  for (let i = 0; i < count; i++) writeStruct(to + i * recordSize, describe(processes[i], numbers));
  return count;
}

/** Writes as much as fits of the arguments, each with its NUL. Returns the length. */
export function sys_process_arguments(pid: i32, to: UserPointer, size: u32): i32 {
  const process = findProcess(pid);
  if (!process) return -ESRCH;
  if (!isUserRange(to, size)) return -EFAULT;
  const args = process.invocation.args;
  let length: u32 = 0;
  for (let i = 0; i < args.length && length < size; i++) {
    const part = args[i].substring(0, i32(min(size - length, u32(args[i].length))));
    writeString(to + length, part);
    length += part.length;
    if (length < size) writeString(to + length++, "\0");
  }
  return length;
}
