// fork(2) and its relatives. The comments cite the numbered rules of docs/fork.md.

import { EAGAIN, ENOMEM } from "../abi/errno";
import { RFCFDG, RFFDG, RFMEM, RFNOWAIT, RFPROC, RFTSIGSHIFT, RFTSIGZMB } from "../abi/process";
import { canAfford } from "../memory/budget";
import { AddressSpace } from "../memory/space";
import { releaseResources } from "./exit";
import { mayAddChild } from "./limits";
import { announceFork } from "./observer";
import { PROCESS_BYTES, Process } from "./process";
import { Descriptors } from "./resources";
import { initProcess, publish } from "./table";
import { Thread } from "./thread";

export const FORK = RFPROC | RFFDG;
export const VFORK = FORK | RFMEM;

/**
 * Returns the child's pid, or an error that leaves nothing of a child behind (rule 2).
 * The caller's frames must be saved: the whole process is then data that can be copied.
 */
export function fork(caller: Thread, flags: i32): i32 {
  const parent = caller.process;

  // The machine, the user and the parent each have a limit on processes (rules 9 to 11).
  if (!mayAddChild(parent)) return -EAGAIN;

  // The child gets a snapshot of the memory (rule 1), if the budget can hold it (rule 12).
  if (!canAfford(PROCESS_BYTES)) return -ENOMEM;
  const space = flags & RFMEM ? parent.space.share() : parent.space.fork();
  if (!space) return -ENOMEM;

  // The child's descriptors share the parent's open files (rule 4), except kqueues (rule 6).
  const files = forkDescriptors(parent.files, flags);
  if (!files) {
    space.release();
    return -ENOMEM;
  }
  const child = createChild(parent, space, files);

  // The child's one thread is a copy of the caller, in which fork returns 0 (rules 1, 2 and 16).
  const thread = caller.fork(child);
  if (!thread) {
    releaseResources(child);
    return -ENOMEM;
  }
  thread.frames.setCallResult(0);

  // After vfork the caller sleeps until the child calls exec or ends (rule 14).
  if (flags & RFMEM) {
    caller.borrower = child;
    child.lender = caller;
  }
  if (flags & RFTSIGZMB) child.exitSignal = flags >> RFTSIGSHIFT;

  // Only now does the child get a pid, and a place among its parent's children (rule 3).
  publish(thread, flags & RFNOWAIT ? initProcess() : parent);
  announceFork(parent, child);
  return child.pid;
}

/**
 * Creates a process with everything that a child inherits. All else starts afresh, so the child has
 * used no resources (rule 7), and has no timer, pending signal or record lock (rule 8).
 */
export function createChild(parent: Process, space: AddressSpace, files: Descriptors): Process {
  parent.cwd.retain();
  return new Process(
    space,
    files,
    parent.cwd,
    parent.umask,
    parent.credentials,
    parent.group, // and with it the session and the terminal
    parent.isDetached,
    parent.signalActions,
    parent.limits,
    parent.niceness,
    parent.invocation,
    parent.command,
  );
}

/** Returns null if memory is short. */
export function forkDescriptors(files: Descriptors, flags: i32): Descriptors | null {
  if (flags & RFFDG) return files.fork();
  return flags & RFCFDG ? files.emptyTable() : files.share();
}
