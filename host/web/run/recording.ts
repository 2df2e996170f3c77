/**
 * What the views know of a run, built from the machine's events. Every list has a bounded length.
 */
import type { MachineEvent, Wait } from "forkbox";
import { commandLine, signalName } from "../words.ts";
import { type Call, Timeline } from "./timeline.ts";

export interface ProcessRow {
  readonly pid: number;
  readonly parent: number;
  readonly command: string;
  readonly state: string;
}

const MAX_CALLS = 5000;
const MAX_ENDED = 40;

export class Recording {
  timeline = new Timeline();
  calls: Call[] = [];
  ended: ProcessRow[] = [];
  /** What each thread waits for, while the machine is deadlocked. */
  waits: readonly Wait[] = [];
  #living = new Map<number, { parent: number; command: string }>();

  copy(): Recording {
    const copy = Object.assign(new Recording(), this);
    [copy.timeline, copy.calls, copy.ended] = [
      this.timeline.copy(),
      [...this.calls],
      [...this.ended],
    ];
    copy.#living = new Map(this.#living);
    return copy;
  }

  add(event: MachineEvent): void {
    const { pid } = event;
    const { parent = 1, command = "" } = this.#living.get(pid) ?? {};
    this.waits = event.type === "deadlock" ? event.waits : [];
    this.timeline.add(event);
    if (event.type === "spawn" || event.type === "exec") {
      this.#living.set(pid, { parent, command: commandLine(event.args) });
    } else if (event.type === "fork") {
      this.#living.set(event.child, { parent: pid, command });
    } else if (event.type === "exit") {
      const state = event.signal
        ? `killed by ${signalName(event.signal)}`
        : `exited with ${event.status}`;
      this.#living.delete(pid);
      if (this.ended.push({ pid, parent, command, state }) > MAX_ENDED) this.ended.shift();
    } else if (event.type === "syscall" && this.calls.push(event) >= 2 * MAX_CALLS) {
      this.calls = this.calls.slice(MAX_CALLS);
    }
  }

  /** Notes that some events were missed. */
  addGap(): void {
    this.#living.clear();
    this.timeline.addGap();
  }
}
