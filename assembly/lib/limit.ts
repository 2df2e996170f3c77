// Lets any layer report that a resource limit made a request fail. `passOnLimit` in
// process/command.ts receives the report, and tells the host which command hit the limit.
import { Limit } from "../abi/host";

let listener: ((limit: Limit, value: u32) => void) | null = null;

export function listenToLimits(report: (limit: Limit, value: u32) => void): void {
  listener = report;
}

/** `value` is a detail for the message that the host's own settings do not give, or 0. */
export function reportLimit(limit: Limit, value: u32 = 0): void {
  const report = listener;
  if (report) report(limit, value);
}
