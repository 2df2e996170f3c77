// Footprints for the search of schedules. A step's footprint is what it touches that another
// process could notice. Two steps whose footprints do not conflict give the same state in either
// order, so the search (host/explore/) tries only one order. The host derives most of a footprint
// from the name of the call, and this file adds the part that depends on the kernel's state.
import { Resource, Use } from "../abi/host";
import { SIG_DFL, SIGCHLD } from "../abi/signals";
import { current, currentProcess, suspend } from "../cpu/context";
import { fileAt } from "../file/io";
import { OpenFile } from "../file/open-file";
import { DeviceKind } from "../fs/device";
import { Directory } from "../fs/directory";
import { RegularFile } from "../fs/regular-file";
import * as host from "../host";
import { PipeEnd } from "../ipc/pipe";
import { PipePort } from "../port/port";
import { Observer, observeAll } from "../process/observer";
import { Process } from "../process/process";
import { Description } from "../process/resources";
import { Thread } from "../process/thread";
import { SignalInfo } from "../signal/info";
import { bit } from "../signal/numbers";
import { OutsideTerminal } from "../tty/outside";
import { TerminalFile } from "../tty/terminal-file";

function touch(resource: Resource, id: u64 = 0, use: Use = Use.Change): void {
  host.touch(resource, f64(id), use);
}

/** Whether writes to the file go to the host, which tracks that output itself. */
function leadsOutside(file: OpenFile): bool {
  if (file instanceof PipePort) return true;
  return file instanceof TerminalFile && (file as TerminalFile).terminal instanceof OutsideTerminal;
}

function isNull(file: OpenFile): bool {
  return file.inode.deviceNumber === u32(DeviceKind.Null);
}

/** Records the footprint of a read, write or seek. The host calls this before the system call. */
export function noteTransfer(fd: i32, writes: bool): void {
  const file = fileAt(fd);
  if (!file || isNull(file) || (writes && leadsOutside(file))) return;
  const inode = file.inode;
  const isPlain =
    file instanceof PipeEnd || file instanceof PipePort || inode instanceof RegularFile;
  if (!isPlain) return touch(Resource.Everything);
  touch(Resource.Content, inode.number);
  touch(writes ? Resource.Readers : Resource.Writers, inode.number, Use.Observe);
}

function heedsChildren(thread: Thread): bool {
  const action = thread.process.signalActions.get(SIGCHLD);
  return (
    action.handler !== SIG_DFL || action.flags !== 0 || (thread.signals.mask & bit(SIGCHLD)) !== 0
  );
}

class FootprintRecorder extends Observer {
  closing(closed: Description): void {
    const file = closed as OpenFile;
    if (isNull(file) || leadsOutside(file)) return;
    const inode = file.inode;
    if (inode instanceof RegularFile || inode instanceof Directory) return;
    if (!(file instanceof PipeEnd)) return touch(Resource.Everything);
    if (file.isReadable) touch(Resource.Readers, inode.number, Use.Commute);
    if (file.isWritable) touch(Resource.Writers, inode.number, Use.Commute);
  }

  exiting(process: Process, _waitStatus: i32): void {
    // Use the original parent, so that the footprint is the same if that parent has exited already.
    touch(Resource.Children, process.bornTo, Use.Commute);
    touch(Resource.Children, process.pid, Use.Commute);
    for (let link = process.children.first; link; link = link!.next) {
      touch(Resource.Parent, link.item.pid);
    }
    const parent = process.parent!.threads.peek()!;
    if (heedsChildren(process.threads.peek()!) || heedsChildren(parent)) touch(Resource.Everything);
  }

  signalSent(target: Thread, signal: i32): void {
    if (signal !== SIGCHLD || heedsChildren(target)) touch(Resource.Everything);
  }

  signalTaken(thread: Thread, _info: SignalInfo, isCaught: bool): void {
    touch(Resource.Everything);
    // The thread has computed since its last call, and the handler could have run at any point in
    // that computation.
    if (isCaught && thread.isPostponed) touch(Resource.Between);
    thread.isPostponed = false;
  }
}

const recorder = new FootprintRecorder();

export function recordFootprints(): void {
  observeAll(recorder);
}

/**
 * Splits computation and the system call after it into two steps, if others can affect the process
 * through shared memory or a signal handler. Returns true if the call must return PENDING now, and
 * be made when the thread next runs.
 */
export function postponeCall(): bool {
  const process = currentProcess();
  const sharesMemory = process.threads.length > 1 || process.space.sharedBytes > 0;
  const isExposed = sharesMemory || process.signalActions.caught !== 0;
  current.isPostponed = isExposed && !current.isPostponed && !current.call.isRetry;
  if (current.isPostponed) suspend();
  return current.isPostponed;
}
