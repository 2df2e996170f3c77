import { SignalSet, UNBLOCKABLE } from "./numbers";
import { PendingSignals } from "./pending";

/** The part of signal handling that each thread has for itself. */
export class ThreadSignals {
  /** The pending signals that were sent to this thread, and not to the whole process. */
  readonly pending: PendingSignals = new PendingSignals();
  /** The signals that the thread waits for in sigwait. They wake it even if they are blocked. */
  awaited: SignalSet = 0;
  /** The stack for SA_ONSTACK. There is none if the size is 0. */
  alternateStack: u32 = 0;
  alternateStackSize: u32 = 0;
  private blocked: SignalSet = 0;
  private ownMask: SignalSet = 0;
  private hasBorrowedMask: bool = false;

  get mask(): SignalSet {
    return this.blocked;
  }

  set mask(signals: SignalSet) {
    this.blocked = signals & ~UNBLOCKABLE;
  }

  /** Sets the mask for the length of one wait, as sigsuspend does. */
  borrowMask(signals: SignalSet): void {
    this.ownMask = this.blocked;
    this.hasBorrowedMask = true;
    this.mask = signals;
  }

  returnMask(): void {
    if (this.hasBorrowedMask) this.blocked = this.ownMask;
    this.hasBorrowedMask = false;
  }

  isOnAlternateStack(stackPointer: u32): bool {
    return stackPointer - this.alternateStack - 1 < this.alternateStackSize;
  }

  /** Copies the parent's mask and alternate stack. Pending signals are not inherited. */
  inherit(parent: ThreadSignals): void {
    this.blocked = parent.blocked;
    this.alternateStack = parent.alternateStack;
    this.alternateStackSize = parent.alternateStackSize;
  }
}
