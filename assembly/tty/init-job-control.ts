import { SIGCONT, SIGHUP, SIGTSTP } from "../abi/signals";
import { Process } from "../process/process";
import { bit } from "../signal/numbers";
import { sendSignal, signalGroup } from "../signal/send";
import { JobControl } from "./job-control";

/**
 * Job control for a terminal that the host provides. Init leads the session, and the command's
 * first process is its job. Init has no prompt at which to type `fg` or `kill`, so no key may leave
 * processes that the user can neither continue nor end.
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
      // As in an orphaned group, ^Z stops no process. Only those that catch SIGTSTP get it.
      for (let link = first.group.members.first; link; link = link!.next) {
        if (link.item.signalActions.caught & bit(signal)) sendSignal(link.item, signal);
      }
    } else {
      this.signalForeground(signal);
    }
  }

  /** Continues the first process's group if that process is stopped. Any key press calls this. */
  continueFirstJob(): void {
    const first = this.first;
    if (first && first.isStopped) signalGroup(first.group, SIGCONT);
  }

  /** Also passes the hang-up on to the first job, as a shell would. */
  hangUp(): void {
    super.hangUp();
    const first = this.first;
    if (!first) return;
    signalGroup(first.group, SIGHUP);
    signalGroup(first.group, SIGCONT);
  }
}
