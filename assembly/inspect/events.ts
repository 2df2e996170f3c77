// What happens to processes, for a host that listens. host/machine/events.ts has the types.

import { current } from "../cpu/context";
import { callFinished, limitReached, sendEvent } from "../host";
import { Process } from "../process/process";
import { Thread } from "../process/thread";
import { SignalInfo } from "../signal/info";
import { beginRecord, end, putFlag, putNumber, putText, putTexts } from "./record";

let isReporting = false;

export function reportEvents(isOn: bool): void {
  isReporting = isOn;
}

function begin(type: string, process: Process): void {
  beginRecord();
  putText("type", type);
  putNumber("pid", process.pid);
}

function send(process: Process): void {
  end();
  sendEvent(process.job.id);
}

export function reportSpawn(process: Process): void {
  reportProgram("spawn", process);
}

export function reportExec(process: Process): void {
  reportProgram("exec", process);
}

function reportProgram(type: string, process: Process): void {
  if (!isReporting) return;
  begin(type, process);
  putTexts("args", process.invocation.args);
  send(process);
}

export function reportFork(parent: Process, child: Process): void {
  if (!isReporting) return;
  begin("fork", parent);
  putNumber("child", child.pid);
  send(parent);
}

export function reportExit(process: Process, waitStatus: i32): void {
  if (!isReporting) return;
  begin("exit", process);
  putNumber("waitStatus", waitStatus);
  send(process);
}

/** The thread is about to act on it. */
export function reportSignal(thread: Thread, info: SignalInfo, isCaught: bool): void {
  if (!isReporting) return;
  begin("signal", thread.process);
  putNumber("thread", thread.id);
  putNumber("signal", info.signal);
  putNumber("sender", info.pid);
  putFlag("isCaught", isCaught);
  send(thread.process);
}

/** Of a call that was finished once its frames were saved. */
export function reportResult(result: i32): void {
  if (isReporting) callFinished(result);
}

/** host/machine/limit-reports.ts has the words for each. */
export enum Limit {
  Memory,
  Storage,
  AddressSpace,
  HostMemory,
  Processes,
  Threads,
  Descriptors,
}

/** A limit has made a request of the current process fail. Its job hears of each limit once. */
export function reportLimit(limit: Limit, value: u32 = 0): void {
  // At boot there is no process yet.
  if (!changetype<usize>(current)) return;
  const job = current.process.job;
  if (job.limitsReached & (1 << limit)) return;
  job.limitsReached |= 1 << limit;
  limitReached(job.id, current.process.pid, limit, value);
}
