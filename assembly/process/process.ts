import { WaitQueue } from "../cpu/wait-queue";
import { FdTable } from "../fd/table";
import { Directory } from "../fs/directory";
import { Link, List } from "../lib/list";
import { AddressSpace } from "../memory/space";
import { SignalSet } from "../signal/numbers";
import { Credentials } from "./credentials";
import { Invocation } from "./invocation";
import { Thread } from "./thread";

/** No wait status is negative. */
export const NOTHING_TO_REPORT = -1;

export class Process {
  /** 0 until the process is published. */
  pid: i32 = 0;
  /** Null only for init. */
  parent: Process | null = null;
  readonly threads: List<Thread> = new List<Thread>();
  isZombie: bool = false;
  isStopped: bool = false;
  pendingSignals: SignalSet = 0;
  cpuTime: i64 = 0;

  // What wait needs
  readonly children: List<Process> = new List<Process>();
  readonly childLink: Link<Process> = new Link<Process>();
  /** The children with a `waitStatus`, oldest news first. */
  readonly changedChildren: List<Process> = new List<Process>();
  readonly changedLink: Link<Process> = new Link<Process>();
  readonly childChanged: WaitQueue = new WaitQueue();
  waitStatus: i32 = NOTHING_TO_REPORT;

  constructor(
    public space: AddressSpace,
    public files: FdTable,
    public cwd: Directory,
    public umask: u32,
    public credentials: Credentials,
    public invocation: Invocation,
  ) {}

  addThread(thread: Thread): void {
    this.threads.append(thread.processLink, thread);
  }

  adopt(child: Process): void {
    child.parent = this;
    this.children.append(child.childLink, child);
  }
}
