import { RED_ZONE } from "../abi/host";
import { BlockedCall } from "../cpu/block";
import { DeferredCall } from "../cpu/context";
import { FrameStack } from "../cpu/frames";
import { JumpPoints } from "../cpu/jump";
import { Link } from "../lib/list";
import { COLLECTED } from "../memory/budget";
import { ThreadSignals } from "../signal/thread-signals";
import { Process } from "./process";

export enum ThreadState {
  /** Not yet published. */
  New,
  /** In the run queue. */
  Runnable,
  Running,
  /** In a call that waits for something. */
  Blocked,
  /** Its process is stopped by a signal. */
  Stopped,
  Dead,
}

/**
 * The number of globals that the kernel itself uses: the stack pointer and the thread-local base. A
 * stock WASI program has entries for both, but does not use them.
 */
export const KNOWN_GLOBALS: u32 = 2;

export function costOfGlobals(words: u32): u32 {
  return COLLECTED * words * u32(sizeof<u64>());
}

/** A thread that is not running is plain data: its frames and its globals. */
export class Thread {
  /** The thread id. For the first thread of a process, it equals the pid. */
  id: i32 = 0;
  state: ThreadState = ThreadState.New;
  frames: FrameStack = new FrameStack();
  /** The module's mutable globals, the stack pointer and the thread-local base first. */
  globals: StaticArray<u64> = new StaticArray<u64>(0);
  readonly call: BlockedCall = new BlockedCall();
  /** The second half of the current system call, which runs once the frames are saved. */
  deferredCall: DeferredCall | null = null;
  /** The fuel that its latest run started with. */
  runFuel: i32 = 0;
  /** The `fixedStackLimit` that its latest run started with. */
  runStackLimit: u32 = 0;
  /** The fuel that is left of the thread's turn, for its next run. */
  turnLeft: i32 = 0;
  cpuTime: i64 = 0;
  readonly signals: ThreadSignals = new ThreadSignals();
  /** Null until the thread calls setjmp. */
  jumps: JumpPoints | null = null;
  /** The child that this thread made with vfork, until that child calls exec or exits. */
  borrower: Process | null = null;
  /** The bounds of the stack that libc allocated. Both are 0 on the process's main stack. */
  stackBottom: u32 = 0;
  stackTop: u32 = 0;
  /** The thread's errno, saved here while another thread's value is in guest memory. */
  errno: u32 = 0;
  /** The address of libc's list of the robust mutexes that this thread holds, or 0. */
  robustList: u32 = 0;
  /** Set for cancellation. While it is set, calls that would block fail with EINTR. */
  isInterrupted: bool = false;
  /** Whether the search has suspended the thread just before a call: see explore/footprint.ts. */
  isPostponed: bool = false;
  policy: i32 = 0;
  priority: i32 = 0;
  readonly runLink: Link<Thread> = new Link<Thread>();
  readonly processLink: Link<Thread> = new Link<Thread>();

  constructor(readonly process: Process) {}

  /** Meaningful only in a program with forkbox's memory layout (see memory/space.ts). */
  get stackPointer(): i32 {
    return i32(this.globals[0]);
  }

  set stackPointer(pointer: i32) {
    this.globals[0] = u32(pointer);
  }

  set threadLocals(address: u32) {
    this.globals[1] = address;
  }

  /**
   * The lowest allowed stack pointer, if the thread is on a stack that cannot grow: an alternate
   * signal stack, or one that libc allocated. Otherwise 0.
   */
  get fixedStackLimit(): u32 {
    const pointer = u32(this.stackPointer);
    if (this.signals.isOnAlternateStack(pointer)) return this.signals.alternateStack;
    return pointer > this.stackBottom && pointer <= this.stackTop ? this.stackBottom + RED_ZONE : 0;
  }

  /** Copies the state that a new thread or a forked child inherits from the thread that made it. */
  inherit(maker: Thread): void {
    this.globals = maker.globals.slice<StaticArray<u64>>();
    this.signals.inherit(maker.signals);
    this.policy = maker.policy;
    this.priority = maker.priority;
  }

  /**
   * Copies this thread for `child`, or returns null if memory is short. The copy holds no robust
   * mutex (docs/fork.md, rule 18).
   */
  fork(child: Process): Thread | null {
    const copy = new Thread(child);
    copy.inherit(this);
    copy.stackBottom = this.stackBottom;
    copy.stackTop = this.stackTop;
    const jumps = this.jumps;
    if (jumps) copy.jumps = jumps.fork();
    if ((!jumps || copy.jumps) && copy.frames.copyFrom(this.frames)) return copy;
    copy.destroy();
    return null;
  }

  /** Frees the thread's saved frames and setjmp points. */
  releaseFrames(): void {
    this.frames.release();
    const jumps = this.jumps;
    if (jumps) jumps.release();
    this.jumps = null;
  }

  destroy(): void {
    this.state = ThreadState.Dead;
    this.runLink.leave();
    this.processLink.leave();
    this.call.reset();
    this.signals.pending.discard(~u64(0));
    this.releaseFrames();
  }
}
