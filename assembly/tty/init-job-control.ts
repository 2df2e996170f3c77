import { SIGCONT, SIGHUP, SIGTSTP } from "../abi/signals";
import { Process } from "../process/process";
import { bit } from "../signal/numbers";
import { sendSignal, signalGroup } from "../signal/send";
import { JobControl } from "./job-control";

/**
 * For the outside terminal. Init leads its session, with the first process as its job. But init has
 * no prompt at which to type `fg` or `kill`, so the keys must never leave the user in need of one.
 */
export class InitJobControl extends JobControl {
  first: Process | null = null;

  signalForKey(signal: i32): void {
    const first = this.first;
    if (!first) return;
    if (first.isZombie) {
      if (signal === SIGTSTP) return;
      first.command.signal(signal);
      for (let link = first.command.members.first; link; link = link!.next) {
        if (link.item.isStopped) sendSignal(link.item, SIGCONT);
      }
    } else if (signal === SIGTSTP && this.foreground === first.group) {
      // As in an orphaned group, it stops nobody.
      for (let link = first.group.members.first; link; link = link!.next) {
        if (link.item.signalActions.caught & bit(signal)) sendSignal(link.item, signal);
      }
    } else {
      this.signalForeground(signal);
    }
  }

  /** Any key does this, if the first process has stopped itself. */
  continueFirstJob(): void {
    const first = this.first;
    if (first && first.isStopped) signalGroup(first.group, SIGCONT);
  }

  /** A shell passes a hang-up on to its jobs. */
  hangUp(): void {
    super.hangUp();
    const first = this.first;
    if (!first) return;
    signalGroup(first.group, SIGHUP);
    signalGroup(first.group, SIGCONT);
  }
}
