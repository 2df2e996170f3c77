import { byId } from "../dom.ts";
import { signalName } from "../words.ts";
import type { Session } from "./session.ts";

export type Status = readonly [text: string, isBad?: boolean];

export function statusOf({ ending, isPaused, recording, launch }: Session): Status {
  if (typeof ending === "string") return [`Ended: ${ending}.`, true];
  if (ending?.signal) return [`Killed by ${signalName(ending.signal)}.`, true];
  if (ending) return [`Exited with status ${ending.status}.`];
  if (recording.waits.length > 0)
    return ["Deadlock: every process is waiting, and nothing can wake one.", true];
  const call = recording.calls.at(-1);
  if (isPaused) return [call ? `Paused after pid ${call.pid}: ${call.text}` : "Paused."];
  return [launch.wasm ? "Running." : "The shell is running."];
}

/** Sets the text only if it has changed, because a screen reader announces it each time. */
export function showStatus([text, isBad = false]: Status): void {
  const line = byId("status");
  if (line.textContent !== text) line.textContent = text;
  line.classList.toggle("bad", isBad);
}
