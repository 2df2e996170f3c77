import { blockOn } from "../cpu/block";
import { current } from "../cpu/context";
import { Link, List } from "../lib/list";
import { WaitQueue } from "../lib/wait-queue";
import { Thread } from "../process/thread";

/**
 * A blocked call that another thread finishes for it, so that nothing can come between the event
 * and its effect. It lasts for one wait. The call's next attempt must begin with `wasServed`.
 */
export class Request extends WaitQueue {
  readonly link: Link<Request> = new Link<Request>();
  readonly thread: Thread = current;

  /** The call must return what this returns. */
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
