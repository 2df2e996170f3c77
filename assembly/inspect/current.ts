// Information about the running thread, for a host that traces its system calls.
import { current } from "../cpu/context";

export function currentThread(): i32 {
  return current.id;
}

export function currentPid(): i32 {
  return current.process.pid;
}

export function currentCommand(): i32 {
  return current.process.command.id;
}

export function currentSpaceId(): i32 {
  return current.process.space.id;
}

/** Whether the thread's current call has blocked before, and has not yet called `defer`. */
export function isRetrying(): bool {
  return current.call.isRetry && !current.deferredCall;
}
