// All processes, zombies included, by pid.
import { INIT_PID } from "../abi/process";
import { currentProcess } from "../cpu/context";
import { makeRunnable } from "../cpu/run-queue";
import { chargeAnyway, refund } from "../memory/budget";
import { Credentials } from "./credentials";
import { isGroupOrSessionId, joinGroup, leaveGroup } from "./groups";
import { PROCESS_BYTES, Process } from "./process";
import { Thread } from "./thread";

/**
 * A process can reserve three ids (pid, group, session), and there are at most 100,000 processes.
 */
const MAX_PID = 999_999;

const processes = new Map<i32, Process>();
/** The number of processes for each real user id. */
const processCounts = new Map<u32, i32>();
/** All threads but the first of each process. Their ids come from the same series as pids. */
const extraThreads = new Map<i32, Thread>();
let init: Process = changetype<Process>(0);
let lastPid: i32 = INIT_PID;

export function findProcess(pid: i32): Process | null {
  return processes.has(pid) ? processes.get(pid) : null;
}

/** For the many calls in which pid 0 means the caller. */
export function processOrSelf(pid: i32): Process | null {
  return pid === 0 ? currentProcess() : findProcess(pid);
}

export function initProcess(): Process {
  return init;
}

export function allProcesses(): Process[] {
  return processes.values();
}

/** Init runs no program, and is not counted. */
export function processCount(): i32 {
  return processes.size - 1;
}

export function processCountOf(uid: u32): i32 {
  return processCounts.has(uid) ? processCounts.get(uid) : 0;
}

function count(process: Process, change: i32): void {
  const uid = process.credentials.uid;
  const total = processCountOf(uid) + change;
  if (total > 0) processCounts.set(uid, total);
  else processCounts.delete(uid);
}

export function setCredentials(process: Process, credentials: Credentials): void {
  count(process, -1);
  process.credentials = credentials;
  count(process, 1);
}

export function enterInit(process: Process): void {
  init = process;
  init.pid = INIT_PID;
  processes.set(INIT_PID, init);
  joinGroup(init, init.group);
}

/** Returns the next free pid. Pids increase and wrap around, so that none is reused soon. */
function nextPid(): i32 {
  do lastPid = (lastPid % MAX_PID) + 1;
  while (processes.has(lastPid) || extraThreads.has(lastPid) || isGroupOrSessionId(lastPid));
  return lastPid;
}

/**
 * Gives a fully built child its pid, adds it to the tables, and makes its one thread runnable.
 * Nothing here can fail.
 */
export function publish(thread: Thread, parent: Process): void {
  const child = thread.process;
  chargeAnyway(PROCESS_BYTES);
  child.pid = nextPid();
  processes.set(child.pid, child);
  count(child, 1);
  joinGroup(child, child.group);
  child.command.add(child);
  parent.adopt(child);
  child.bornTo = parent.pid;
  thread.id = child.pid;
  child.addThread(thread);
  makeRunnable(thread);
}

/** Finds a thread by id, or returns null. A pid finds the oldest live thread of that process. */
export function findThread(id: i32): Thread | null {
  if (extraThreads.has(id)) return extraThreads.get(id);
  const process = findProcess(id);
  return process ? process.threads.peek() : null;
}

export function extraThreadCount(): i32 {
  return extraThreads.size;
}

export function addThreadId(thread: Thread): void {
  thread.id = nextPid();
  extraThreads.set(thread.id, thread);
}

export function removeThreadId(thread: Thread): void {
  extraThreads.delete(thread.id);
}

export function removeProcess(process: Process): void {
  processes.delete(process.pid);
  refund(PROCESS_BYTES);
  count(process, -1);
  leaveGroup(process);
  process.childLink.leave();
  process.changedLink.leave();
  process.command.remove(process);
}
