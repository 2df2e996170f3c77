import { SI_TIMER, SI_USER } from "../abi/signals";
import { List } from "../lib/list";
import { charge, refund } from "../memory/budget";
import { SignalInfo } from "./info";
import { bit, FIRST_REALTIME_SIGNAL, firstToDeliver, SignalSet } from "./numbers";

const INFO_BYTES = 128;

/** Signals that have been sent to a process or a thread, and not yet delivered. */
export class PendingSignals {
  signals: SignalSet = 0;
  /** How many instances are queued. */
  count: i32 = 0;
  /** The queued instances of each signal. If memory was short, a pending signal may have none. */
  private queues: Map<i32, List<SignalInfo>> | null = null;

  /**
   * Makes a signal pending. Real-time signals and those of POSIX timers are queued. Any other
   * signal is dropped if it is pending already.
   */
  add(info: SignalInfo): void {
    const signal = info.signal;
    const queues = signal >= FIRST_REALTIME_SIGNAL || info.code === SI_TIMER;
    if (this.signals & bit(signal) && !queues) return;
    this.signals |= bit(signal);
    if (!charge(INFO_BYTES)) return;
    if (!this.queues) this.queues = new Map<i32, List<SignalInfo>>();
    if (!this.queues!.has(signal)) this.queues!.set(signal, new List<SignalInfo>());
    this.queues!.get(signal).append(info.link, info);
    this.count++;
  }

  /** Removes and returns the oldest instance of `signal`, which must be pending. */
  take(signal: i32): SignalInfo {
    const queues = this.queues;
    const queued = queues && queues.has(signal) ? queues.get(signal).peek() : null;
    if (queued) this.remove(queued);
    else this.signals &= ~bit(signal);
    return queued ? queued : new SignalInfo(signal, SI_USER);
  }

  /** The instance must be queued here. */
  remove(info: SignalInfo): void {
    if (info.link.list!.length === 1) this.signals &= ~bit(info.signal);
    info.link.leave();
    this.count--;
    refund(INFO_BYTES);
  }

  discard(signals: SignalSet): void {
    while (this.signals & signals) this.take(firstToDeliver(this.signals & signals));
  }
}
