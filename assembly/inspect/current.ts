// The running thread, for a host that watches its calls.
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

/** Whether its call has blocked, and has not yet got as far as `defer`. */
export function isRetrying(): bool {
  return current.call.isRetry && !current.deferredCall;
}
