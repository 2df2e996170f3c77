/** Puts a run's events into rows, and its processes into lanes. */
import type { MachineEvent } from "forkbox";
import { commandLine, describeWait, shorten, signalName } from "../words.ts";

export interface Lane {
  readonly pid: number;
  /** The parent's pid, or 1 if no process of the run will wait for this one. */
  readonly parent: number;
  readonly state: "running" | "blocked" | "zombie";
}

type Lanes = readonly (Lane | undefined)[];

export interface Moment {
  readonly kind:
    | "start"
    | "fork"
    | "exec"
    | "print"
    | "pass"
    | "block"
    | "signal"
    | "exit"
    | "wait"
    | "deadlock"
    | "gap";
  readonly pid: number;
  readonly text: string;
  /** A guest's bytes, which follow the text. */
  readonly quoted?: string;
  /** The child of a fork or a wait. */
  readonly other?: number;
  readonly above: Lanes;
  readonly below: Lanes;
}

export type Call = Extract<MachineEvent, { type: "syscall" }>;

/** Further processes have rows, but no lane. */
const MAX_LANES = 12;
const MAX_MOMENTS = 400;
const MAX_QUOTED = 120;
const MAX_WAITS = 20;
const AWAITS_KEYS = "waits for input";
const NOBODY = 1;

export class Timeline {
  moments: Moment[] = [];
  #lanes: Lanes = [];

  copy(): Timeline {
    const copy = new Timeline();
    [copy.moments, copy.#lanes] = [[...this.moments], this.#lanes];
    return copy;
  }

  add(event: MachineEvent): void {
    const { pid } = event;
    if (event.type === "spawn") {
      this.#note({ kind: "start", pid, text: "starts", quoted: commandLine(event.args) }, () =>
        this.#open(pid, NOBODY),
      );
      return;
    }
    if (event.type === "deadlock") {
      for (const wait of event.waits.slice(0, MAX_WAITS)) {
        this.#note({
          kind: "deadlock",
          pid: wait.pid,
          text: `is deadlocked: ${describeWait(wait).replace(/^pid \d+/, "it")}`,
        });
      }
      return;
    }
    if (!this.#laneOf(pid)) this.#open(pid, NOBODY);
    if (event.type === "syscall") {
      this.#addCall(event);
    } else if (event.type === "fork") {
      this.#note({ kind: "fork", pid, other: event.child, text: `forks pid ${event.child}` }, () =>
        this.#open(event.child, pid),
      );
    } else if (event.type === "exec") {
      this.#note({ kind: "exec", pid, text: "executes", quoted: commandLine(event.args) });
    } else if (event.type === "signal") {
      const from = event.sender && event.sender !== pid ? ` from pid ${event.sender}` : "";
      this.#note({
        kind: "signal",
        pid,
        text: `${event.isCaught ? "handles" : "gets"} ${signalName(event.signal)}${from}`,
      });
    } else if (event.type === "exit") {
      const text = event.signal
        ? `is killed by ${signalName(event.signal)}`
        : `exits with ${event.status}`;
      this.#note({ kind: "exit", pid, text }, () => this.#end(pid));
    }
  }

  addGap(): void {
    this.#lanes = [];
    this.#note({ kind: "gap", pid: 0, text: "Too much happens here to show it all." });
  }

  #addCall({ pid, thread, name, phase, result, file, data }: Call): void {
    const who = thread === pid ? "" : `(thread ${thread}) `;
    const isOutside = file?.kind === "terminal" || file?.kind === "stream";
    const setState = (state: Lane["state"]) => thread === pid && this.#change(pid, { state });
    if (phase === "blocked") {
      // An exec blocks only while forkbox fetches /bin or loads the program, which is not worth
      // showing.
      if (name === "execveat") return;
      const what =
        isOutside && name === "read"
          ? AWAITS_KEYS
          : `blocks in ${name}${file ? ` on ${file.name}` : ""}`;
      this.#note({ kind: "block", pid, text: who + what }, () => setState("blocked"));
      return;
    }
    if (this.#laneOf(pid)?.state === "blocked" && name !== "wait4") setState("running");
    if (name === "wait4") {
      const other =
        result !== null && this.#laneOf(result)?.state === "zombie" ? result : undefined;
      if (other === undefined) setState("running");
      else {
        this.#note({ kind: "wait", pid, other, text: `${who}reaps pid ${other}` }, () => {
          setState("running");
          this.#lanes = this.#lanes.map((lane) => (lane?.pid === other ? undefined : lane));
        });
      }
    } else if (name === "thread_create" && result! > 0) {
      this.#note({ kind: "pass", pid, text: `${who}starts thread ${result}` });
    } else if (data?.length && name === "write" && isOutside) {
      this.#print(pid, `${who}prints`, data);
    } else if (data?.length && (file?.kind === "pipe" || file?.kind === "socket")) {
      const text = `${who}${/write|send/.test(name) ? "writes to" : "reads from"} ${file.name}`;
      this.#note({ kind: "pass", pid, text, quoted: shorten(legible(data), MAX_QUOTED) });
    }
  }

  /** The parts of one line make one row, even if a line editor has waited for keys between them. */
  #print(pid: number, text: string, data: Uint8Array): void {
    const back = this.moments.at(-1)?.text === AWAITS_KEYS ? -2 : -1;
    const last = this.moments.at(back);
    const goesOn =
      last?.kind === "print" &&
      last.pid === pid &&
      last.text === text &&
      !last.quoted!.endsWith("↵");
    const quoted = shorten((goesOn ? last.quoted : "") + legible(data), MAX_QUOTED);
    if (goesOn) this.moments.splice(back, Infinity, { ...last, quoted });
    else if (quoted) this.#note({ kind: "print", pid, text, quoted });
  }

  #note(moment: Omit<Moment, "above" | "below">, changeLanes?: () => void): void {
    const above = this.#lanes;
    changeLanes?.();
    if (this.moments.push({ ...moment, above, below: this.#lanes }) <= MAX_MOMENTS) return;
    this.moments.splice(0, MAX_MOMENTS / 4, {
      kind: "gap",
      pid: 0,
      text: "Earlier rows have been dropped.",
      above: [],
      below: [],
    });
  }

  #laneOf(pid: number): Lane | undefined {
    return this.#lanes.find((lane) => lane?.pid === pid);
  }

  #open(pid: number, parent: number): void {
    const lanes = [...this.#lanes, undefined];
    const place = lanes.indexOf(undefined);
    if (place >= MAX_LANES) return;
    lanes[place] = { pid, parent, state: "running" };
    this.#lanes = lanes.slice(0, Math.max(this.#lanes.length, place + 1));
  }

  #change(pid: number, change: Partial<Lane>): void {
    this.#lanes = this.#lanes.map((lane) => (lane?.pid === pid ? { ...lane, ...change } : lane));
  }

  /** Makes a process a zombie. Init adopts its children, and reaps its own zombies at once. */
  #end(pid: number): void {
    this.#change(pid, { state: "zombie" });
    this.#lanes = this.#lanes
      .map((lane) => (lane?.parent === pid ? { ...lane, parent: NOBODY } : lane))
      .map((lane) => (lane?.state === "zombie" && lane.parent === NOBODY ? undefined : lane));
  }
}

function legible(bytes: Uint8Array): string {
  return new TextDecoder()
    .decode(bytes)
    .replace(/\p{Cc}\[[\d;?]*[A-Za-z]|\r/gu, "")
    .replaceAll("\n", "↵")
    .replace(/\p{Cc}/gu, "·");
}
