// Signals that ask this process to end.
import { constants } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";

/** SIGQUIT is not among them, so there is still a way to leave without saving. */
const HELD_SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM"] as const;
const SIGNAL_STATUS_BASE = 128;

/**
 * Defers those signals until `release`: the first only aborts `signal`. Later ones are ignored,
 * because a closing terminal or a wrapper such as npm often sends two.
 */
export class HeldSignals {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly #listener = (name: NodeJS.Signals) => this.#controller.abort(name);

  constructor() {
    for (const name of HELD_SIGNALS) process.on(name, this.#listener);
  }

  /** Returns the first signal that has arrived, if any. */
  async release(): Promise<NodeJS.Signals | undefined> {
    // Node notices a signal only when the event loop polls, so wait for two passes of the loop.
    await nextTurn();
    await nextTurn();
    for (const name of HELD_SIGNALS) process.off(name, this.#listener);
    return this.signal.reason;
  }
}

/** Ends this process with a signal. No listener for that signal may still be installed. */
export function dieOf(signal: NodeJS.Signals): never {
  try {
    process.kill(process.pid, signal);
  } catch {
    // Windows cannot send SIGHUP.
  }
  // The first process of a container ignores such a signal, so exit with the shell's status for it.
  process.exit(SIGNAL_STATUS_BASE + constants.signals[signal]);
}
