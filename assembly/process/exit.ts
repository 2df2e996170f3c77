import { Process } from "./process";
import { initProcess } from "./table";
import { reportToParent } from "./wait";

// Wait statuses are Linux's.
export function exitedWith(code: i32): i32 {
  return (code & 0xff) << 8;
}

export function killedBy(signal: i32): i32 {
  return signal;
}

/** Turns a process into a zombie. None of its threads may have frames that are not saved. */
export function exitProcess(process: Process, waitStatus: i32): void {
  for (let thread = process.threads.peek(); thread; thread = process.threads.peek()) {
    thread.destroy();
  }
  releaseResources(process);
  process.isZombie = true;

  for (let orphan = process.children.peek(); orphan; orphan = process.children.peek()) {
    initProcess().adopt(orphan);
    orphan.changedLink.leave();
    if (orphan.isZombie) reportToParent(orphan, orphan.waitStatus);
  }
  reportToParent(process, waitStatus);
}

export function releaseResources(process: Process): void {
  process.files.release();
  process.cwd.release();
  process.space.release();
}
