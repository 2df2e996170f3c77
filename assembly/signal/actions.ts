import { SIG_DFL, SIG_IGN, SIGRTMAX } from "../abi/signals";
import { bit, IGNORED_BY_DEFAULT, SignalSet } from "./numbers";

export class SignalAction {
  constructor(
    /** SIG_DFL, SIG_IGN or a function. */
    readonly handler: u32,
    readonly flags: u32 = 0,
    readonly mask: SignalSet = 0,
    /** The libc function that calls the handler. */
    readonly trampoline: u32 = 0,
  ) {}
}

/** A process's action for each signal. The table is immutable, so parent and child can share it. */
export class SignalActions {
  caught: SignalSet = 0;
  /** The signals that are ignored, by SIG_IGN or by default. */
  ignored: SignalSet = IGNORED_BY_DEFAULT;
  private actions: SignalAction[] = new Array<SignalAction>(SIGRTMAX).fill(
    new SignalAction(SIG_DFL),
  );

  get(signal: i32): SignalAction {
    return this.actions[signal - 1];
  }

  with(signal: i32, action: SignalAction): SignalActions {
    const copy = new SignalActions();
    copy.actions = this.actions.slice();
    copy.caught = this.caught;
    copy.ignored = this.ignored;
    copy.set(signal, action);
    return copy;
  }

  /** Returns the table after exec: handlers are reset to SIG_DFL, and SIG_IGN is kept. */
  afterExec(): SignalActions {
    const copy = new SignalActions();
    for (let signal = 1; signal <= SIGRTMAX; signal++) {
      if (this.get(signal).handler === SIG_IGN) copy.set(signal, new SignalAction(SIG_IGN));
    }
    return copy;
  }

  private set(signal: i32, action: SignalAction): void {
    const signals = bit(signal);
    this.actions[signal - 1] = action;
    this.caught &= ~signals;
    this.ignored &= ~signals;
    if (action.handler === SIG_DFL) this.ignored |= signals & IGNORED_BY_DEFAULT;
    else if (action.handler === SIG_IGN) this.ignored |= signals;
    else this.caught |= signals;
  }
}
