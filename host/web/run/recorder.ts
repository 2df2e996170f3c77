import type { Machine, MachineEvent } from "forkbox";
import type { Recording } from "./recording.ts";

const TYPES = ["spawn", "fork", "exec", "exit", "signal", "syscall"] as const;
/**
 * After this many events in a second, recording pauses for a while, which also lets the guest run
 * at full speed.
 */
const MAX_EVENTS = 4000;
const WINDOW_MS = 1000;

/** Feeds a machine's events to a recording. Returns a function that stops recording. */
export function record(
  machine: Machine,
  recording: Recording,
  onEvent: (event: MachineEvent) => void,
): () => void {
  let stops: (() => void)[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let [windowStart, seen] = [0, 0];

  const add = (event: MachineEvent) => {
    recording.add(event);
    onEvent(event);
  };
  const addUnlessFlooded = (event: MachineEvent) => {
    add(event);
    if (performance.now() - windowStart > WINDOW_MS) [windowStart, seen] = [performance.now(), 0];
    if (++seen < MAX_EVENTS) return;
    stopListening();
    recording.addGap();
    timer = setTimeout(listen, WINDOW_MS);
  };
  const listen = () => {
    stops = TYPES.map((type) => machine.on(type, addUnlessFlooded));
  };
  const stopListening = () => {
    clearTimeout(timer);
    for (const stop of stops.splice(0)) stop();
  };

  listen();
  const stopDeadlocks = machine.on("deadlock", add);
  return () => {
    stopListening();
    stopDeadlocks();
  };
}
