import { blockOn } from "../cpu/block";
import { current } from "../cpu/context";
import { Link, List } from "../lib/list";
import { WaitQueue } from "../lib/wait-queue";
import { Thread } from "../process/thread";

/**
 * A blocked system call that another thread completes on its behalf, so that no third thread can
 * get in between, for example to take the message. A request lasts for one wait. The call's next
 * attempt must check `wasServed` first.
 */
export class Request extends WaitQueue {
  readonly link: Link<Request> = new Link<Request>();
  readonly thread: Thread = current;

  /** Adds this request to `line` and blocks. The system call must return the result. */
  wait(line: List<Request>, restarts: bool): i32 {
    line.append(this.link, this);
    return blockOn(this, restarts);
  }

  serve(result: i32): void {
    this.link.leave();
    this.thread.call.progress = result;
    this.wakeSome(1);
  }

  waiterLeft(): void {
    this.link.leave();
  }
}

export function wasServed(): bool {
  return current.call.wasChosen;
}

export function servedResult(): i32 {
  return current.call.progress;
}

export function failAll(line: List<Request>, error: i32): void {
  for (let request = line.peek(); request; request = line.peek()) request.serve(error);
}
