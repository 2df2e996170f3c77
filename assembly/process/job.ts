// A job is a process that the host has started, with all its descendants. None can leave it, so
// the host can always wait for all of them, bill them and end them.
import { currentProcess } from "../cpu/context";
import { firstProcessEnded, jobEnded, jobOutOfCpu, limitReached } from "../host";
import { Limit } from "../lib/limit";
import { List } from "../lib/list";
import { budgetUsed } from "../memory/budget";
import { sendSignal } from "../signal/send";
import { Process } from "./process";
import { Thread } from "./thread";

const jobs = new Map<i32, Job>();

export class Job {
  /** Zombies included. */
  readonly members: List<Process> = new List<Process>();
  /** A bit for each `Limit` that has been reported. */
  limitsReached: i32 = 0;
  private started: u32 = 0;
  private cpuTime: i64 = 0;
  /** Of the whole machine, while the job ran. */
  private peakBytes: i64 = 0;

  constructor(
    /** The host's name for it. */
    readonly id: i32,
    private readonly cpuLimit: i64,
  ) {}

  add(process: Process): void {
    if (this.started++ === 0) jobs.set(this.id, this);
    this.members.append(process.jobLink, process);
  }

  /** The process has been reaped. */
  remove(process: Process): void {
    process.jobLink.leave();
    if (process.isStartedByHost) firstProcessEnded(this.id, process.waitStatus);
    if (this.members.length > 0) return;
    jobs.delete(this.id);
    jobEnded(this.id, f64(this.cpuTime), f64(this.peakBytes), this.started);
  }

  recordRun(time: i64): void {
    this.cpuTime += time;
    this.peakBytes = max(this.peakBytes, budgetUsed());
    if (this.cpuTime > this.cpuLimit) jobOutOfCpu(this.id);
  }

  signal(signal: i32): void {
    const members = this.members.toArray();
    for (let i = 0; i < members.length; i++) sendSignal(members[i], signal);
  }
}

export function findJob(id: i32): Job | null {
  return jobs.has(id) ? jobs.get(id) : null;
}

export function signalJob(id: i32, signal: i32): void {
  const job = findJob(id);
  if (job) job.signal(signal);
}

/** Whether a signal from outside could be what one of its processes is waiting for. */
export function awaitsSignal(id: i32): bool {
  const job = findJob(id);
  if (!job) return false;
  const members = job.members.toArray();
  return members.some((process: Process): bool => {
    const threads = process.threads.toArray();
    return process.isStopped || threads.some((thread: Thread): bool => thread.call.awaitsSignal);
  });
}

/** A limit has made a request of the current process fail. The host hears of each once for a job. */
export function passOnLimit(limit: Limit, value: u32): void {
  const process = currentProcess();
  if (process.job.limitsReached & (1 << limit)) return;
  process.job.limitsReached |= 1 << limit;
  limitReached(process.job.id, process.pid, limit, value);
}
