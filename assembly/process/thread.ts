import { BlockedCall } from "../cpu/block";
import { FrameStack } from "../cpu/frames";
import { JumpPoints } from "../cpu/jump";
import { Link } from "../lib/list";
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

/** A thread that is not running is plain data: its frames and its globals. */
export class Thread {
  state: ThreadState = ThreadState.New;
  frames: FrameStack = new FrameStack();
  /** The module's mutable globals, the stack pointer first. */
  globals: StaticArray<u64> = new StaticArray<u64>(0);
  readonly call: BlockedCall = new BlockedCall();
  /** What `suspendThen` has left to do. */
  finishCall: ((thread: Thread, argument: i32) => i32) | null = null;
  finishArgument: i32 = 0;
  /** Fuel that it gave up when it suspended. */
  turnLeft: i32 = 0;
  cpuTime: i64 = 0;
  readonly signals: ThreadSignals = new ThreadSignals();
  /** Null until it calls setjmp. */
  jumps: JumpPoints | null = null;
  /** Its child from vfork, for as long as that borrows the memory. */
  borrower: Process | null = null;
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

  /** A copy of this thread for `child`, or null if memory is short. */
  fork(child: Process): Thread | null {
    const copy = new Thread(child);
    copy.globals = this.globals.slice<StaticArray<u64>>();
    copy.signals.inherit(this.signals);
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
