import { RLIMIT_STACK } from "../abi/process";
import { SIGCHLD } from "../abi/signals";
import { runStart } from "../cpu/scheduler";
import { Link, List } from "../lib/list";
import { WaitQueue } from "../lib/wait-queue";
import { AddressSpace } from "../memory/space";
import { SignalActions } from "../signal/actions";
import { ProcessTimers } from "../signal/interval-timer";
import { PendingSignals } from "../signal/pending";
import { Command } from "./command";
import { Credentials } from "./credentials";
import { ProcessGroup } from "./groups";
import { Invocation } from "./invocation";
import { Limits } from "./limits";
import { Observer } from "./observer";
import { Descriptors, HeldFile } from "./resources";
import { Thread, ThreadState } from "./thread";
import { Usage } from "./usage";

/** The `waitStatus` of a process with no change to report. No real status is negative. */
export const NOTHING_TO_REPORT = -1;

/**
 * What a process is charged to the budget until it is reaped. This covers the `Process`, its first
 * thread, and a group, limits, credentials and signal actions, even if it shares those.
 */
export const PROCESS_BYTES = 12 << 10;

/** A process. The constructor takes what a child inherits, and all other fields start afresh. */
export class Process {
  /** 0 until the process is published. */
  pid: i32 = 0;
  /** Null only for init. */
  parent: Process | null = null;
  /** The pid of the original parent. Adoption by init does not change it. */
  bornTo: i32 = 0;
  readonly threads: List<Thread> = new List<Thread>();
  readonly groupLink: Link<Process> = new Link<Process>();
  readonly commandLink: Link<Process> = new Link<Process>();
  readonly observers: List<Observer> = new List<Observer>();
  /** The uptime at creation. The start of the current run is used, so that fork reads no clock. */
  readonly startTime: i64 = runStart;
  isStartedByHost: bool = false;
  hasExecuted: bool = false;
  isStopped: bool = false;
  isZombie: bool = false;
  /** Whether its heap has failed to grow, which may explain a crash. */
  wasDeniedMemory: bool = false;
  /** The thread that waits in vfork, while this process borrows its memory. */
  lender: Thread | null = null;

  /** The address of errno, and the thread whose value it holds. Creating a thread sets both. */
  errnoAddress: u32 = 0;
  errnoOwner: Thread | null = null;

  readonly pendingSignals: PendingSignals = new PendingSignals();
  /** Null until the process first uses a timer. */
  timers: ProcessTimers | null = null;
  readonly usage: Usage = new Usage();
  /** The total usage of the children that this process has reaped, and of those they reaped. */
  readonly childrenUsage: Usage = new Usage();

  // What wait needs
  readonly children: List<Process> = new List<Process>();
  readonly childLink: Link<Process> = new Link<Process>();
  /** The children that have a `waitStatus` to report, sorted by pid. */
  readonly changedChildren: List<Process> = new List<Process>();
  readonly changedLink: Link<Process> = new Link<Process>();
  readonly childChanged: WaitQueue = new WaitQueue();
  waitStatus: i32 = NOTHING_TO_REPORT;
  /** The signal that the parent gets when this process ends, or 0 for none. */
  exitSignal: i32 = SIGCHLD;

  constructor(
    public space: AddressSpace,
    public files: Descriptors,
    public cwd: HeldFile,
    public umask: u32,
    public credentials: Credentials,
    public group: ProcessGroup,
    /** Whether the process has given up its controlling terminal with TIOCNOTTY. */
    public isDetached: bool,
    public signalActions: SignalActions,
    public limits: Limits,
    public niceness: i32,
    public invocation: Invocation,
    public command: Command,
  ) {}

  /** Whether all the process's threads are blocked. */
  get isAsleep(): bool {
    for (let link = this.threads.first; link; link = link!.next) {
      if (link.item.state !== ThreadState.Blocked) return false;
    }
    return true;
  }

  addThread(thread: Thread): void {
    this.threads.append(thread.processLink, thread);
  }

  adopt(child: Process): void {
    child.parent = this;
    this.children.append(child.childLink, child);
  }

  /** Whether `user` may change the priority or scheduling policy of this process. */
  mayBeAdjustedBy(user: Credentials): bool {
    if (user.isSuperUser) return true;
    const own = this.credentials;
    return (
      this.parent !== null &&
      (user.effectiveUid === own.uid || user.effectiveUid === own.effectiveUid)
    );
  }

  /** Returns 0 or an error, as `AddressSpace.growStack` does. */
  growStack(stackPointer: i32): i32 {
    return this.space.growStack(stackPointer, u32(this.limits.soft(RLIMIT_STACK)));
  }
}
