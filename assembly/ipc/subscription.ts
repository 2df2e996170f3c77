// Registrations made with mq_notify. Each ends when its notification is sent or it is withdrawn.
import { NotifyOutcome } from "../abi/ipc";
import { SI_MESGQ } from "../abi/signals";
import { wake } from "../cpu/block";
import { current, currentProcess } from "../cpu/context";
import { AddressSpace } from "../memory/space";
import { copyOutTo, UserPointer } from "../memory/user";
import { Process } from "../process/process";
import { Thread } from "../process/thread";
import { SignalInfo } from "../signal/info";
import { sendToProcess } from "../signal/send";

/** The base class notifies nobody, and so implements SIGEV_NONE. */
export class Subscription {
  readonly process: Process = currentProcess();

  notify(): void {}

  withdraw(): void {}
}

export class SignalSubscription extends Subscription {
  constructor(
    private readonly signal: i32,
    private readonly value: u32,
  ) {
    super();
  }

  notify(): void {
    const info = new SignalInfo(this.signal, SI_MESGQ).from(currentProcess());
    info.value = this.value;
    sendToProcess(this.process, info);
  }
}

const outcomeWord = memory.data(4, 4);

/**
 * Implements SIGEV_THREAD. A helper thread in libc subscribes, and sleeps until the kernel writes
 * the outcome to `word`.
 */
export class ThreadSubscription extends Subscription {
  private readonly thread: Thread = current;
  private readonly space: AddressSpace = currentProcess().space;

  constructor(private readonly word: UserPointer) {
    super();
  }

  notify(): void {
    this.report(NotifyOutcome.Notified);
  }

  withdraw(): void {
    this.report(NotifyOutcome.Withdrawn);
  }

  private report(outcome: NotifyOutcome): void {
    if (this.process.isZombie || this.process.space !== this.space) return;
    store<i32>(outcomeWord, outcome);
    copyOutTo(this.space, this.word, outcomeWord, sizeof<i32>());
    wake(this.thread);
  }
}
