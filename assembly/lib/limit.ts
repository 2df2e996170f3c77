// Any layer can say that a limit has made a request fail. process/command.ts tells the host whose it was.
import { Limit } from "../abi/host";

let listener: ((limit: Limit, value: u32) => void) | null = null;

export function listenToLimits(report: (limit: Limit, value: u32) => void): void {
  listener = report;
}

/** `value` is what the host cannot know of the limit from its own settings. */
export function reportLimit(limit: Limit, value: u32 = 0): void {
  const report = listener;
  if (report) report(limit, value);
}
