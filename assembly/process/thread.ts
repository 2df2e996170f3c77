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

/** The stack pointer and the thread-local base. A stock program has room for them, unused. */
export const KNOWN_GLOBALS: u32 = 2;

export function costOfGlobals(words: u32): u32 {
  return COLLECTED * words * u32(sizeof<u64>());
}

/** A thread that is not running is plain data: its frames and its globals. */
export class Thread {
  /** The first thread of a process has its pid. */
  id: i32 = 0;
  state: ThreadState = ThreadState.New;
  frames: FrameStack = new FrameStack();
  /** The module's mutable globals, the stack pointer and the thread-local base first. */
  globals: StaticArray<u64> = new StaticArray<u64>(0);
  readonly call: BlockedCall = new BlockedCall();
  /** What is left to do once its frames are saved. */
  deferredCall: DeferredCall | null = null;
  /** The fuel that its latest run started with. */
  runFuel: i32 = 0;
  /** The `fixedStackLimit` that its latest run started with. */
  runStackLimit: u32 = 0;
  /** Fuel that it gave up when it suspended. */
  turnLeft: i32 = 0;
  cpuTime: i64 = 0;
  readonly signals: ThreadSignals = new ThreadSignals();
  /** Null until it calls setjmp. */
  jumps: JumpPoints | null = null;
  /** Its child from vfork, for as long as that borrows the memory. */
  borrower: Process | null = null;
  /** The stack that libc gave it. Both are 0 if it runs on the process's own. */
  stackBottom: u32 = 0;
  stackTop: u32 = 0;
  /** While another thread's is in the memory. */
  errno: u32 = 0;
  /** Where libc keeps the list of the robust mutexes that it holds, or 0. */
  robustList: u32 = 0;
  isInterrupted: bool = false;
  /** It has been stopped just before a call: see explore/footprint.ts. */
  isPostponed: bool = false;
  policy: i32 = 0;
  priority: i32 = 0;
  readonly runLink: Link<Thread> = new Link<Thread>();
  readonly processLink: Link<Thread> = new Link<Thread>();

  constructor(readonly process: Process) {}

  /** Only a program with our memory layout has one. */
  get stackPointer(): i32 {
    return i32(this.globals[0]);
  }

  set stackPointer(pointer: i32) {
    this.globals[0] = u32(pointer);
  }

  set threadLocals(address: u32) {
    this.globals[1] = address;
  }

  /** Where the stack that it is on ends, if that is one which cannot grow. Otherwise 0. */
  get fixedStackLimit(): u32 {
    const pointer = u32(this.stackPointer);
    if (this.signals.isOnAlternateStack(pointer)) return this.signals.alternateStack;
    return pointer > this.stackBottom && pointer <= this.stackTop ? this.stackBottom + RED_ZONE : 0;
  }

  /** What both a new thread and a child take from their maker. */
  inherit(maker: Thread): void {
    this.globals = maker.globals.slice<StaticArray<u64>>();
    this.signals.inherit(maker.signals);
    this.policy = maker.policy;
    this.priority = maker.priority;
  }

  /** A copy for `child`, or null if memory is short. It holds no robust mutex (rule 18). */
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

  /** Forgets where it was in its program. */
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
