import { Process } from "../process/process";
import { allProcesses } from "../process/table";
import { bit, SIGCONT, SIGHUP, SIGTSTP } from "../signal/numbers";
import { sendSignal, signalGroup } from "../signal/send";
import { JobControl } from "./job-control";
import { Terminal } from "./terminal";

/**
 * For the outside terminal. Init leads its session, with the first process as its job. But init has
 * no prompt at which to type `fg` or `kill`, so the keys must never leave the user in need of one.
 */
export class InitJobControl extends JobControl {
  private first: Process | null = null;

  acquire(terminal: Terminal, steals: bool): i32 {
    const error = super.acquire(terminal, steals);
    if (error === 0 && !this.first) this.first = this.foreground!.members.peek();
    return error;
  }

  signalForKey(signal: i32): void {
    const first = this.first;
    if (!first) return;
    if (first.isZombie) {
      if (signal !== SIGTSTP) signalEveryProcess(signal);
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

function signalEveryProcess(signal: i32): void {
  const processes = allProcesses();
  for (let i = 0; i < processes.length; i++) {
    sendSignal(processes[i], signal);
    if (processes[i].isStopped) sendSignal(processes[i], SIGCONT);
  }
}
