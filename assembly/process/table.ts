// All processes, zombies included, by pid.
import { makeRunnable } from "../cpu/run-queue";
import { Process } from "./process";
import { Thread } from "./thread";

export const INIT_PID = 1;
const MAX_PID = 999_999;

const processes = new Map<i32, Process>();
let lastPid: i32 = 0;

export function findProcess(pid: i32): Process | null {
  return processes.has(pid) ? processes.get(pid) : null;
}

export function initProcess(): Process {
  return processes.get(INIT_PID);
}

export function allProcesses(): Process[] {
  return processes.values();
}

/** Init runs no program, and is not counted. */
export function processCount(): i32 {
  return processes.size - 1;
}

/** Gives the process a pid. Pids go round, so that one is not soon used again. */
export function enterProcess(process: Process): void {
  do lastPid = (lastPid % MAX_PID) + 1;
  while (processes.has(lastPid));
  process.pid = lastPid;
  processes.set(process.pid, process);
}

/** Makes a finished child visible, and lets its one thread run. Nothing here can fail. */
export function publish(thread: Thread, parent: Process): i32 {
  const child = thread.process;
  enterProcess(child);
  parent.adopt(child);
  child.addThread(thread);
  makeRunnable(thread);
  return child.pid;
}

export function removeProcess(process: Process): void {
  processes.delete(process.pid);
  process.childLink.leave();
  process.changedLink.leave();
}
