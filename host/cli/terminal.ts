// The user's terminal, as the far side of the machine's.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { isatty, WriteStream } from "node:tty";
import type { PtyOptions } from "../index.ts";
import { hostRules } from "../platform/host-rules.ts";
import { dieOf } from "./signals.ts";
import { writeTo } from "./write.ts";

const STDIN = 0;
const STANDARD_FDS = [0, 1, 2];
const [RETURN, NEWLINE] = [0x0d, 0x0a];
const FATAL_SIGNALS = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"] as const;

export class UserTerminal {
  readonly #screen = findScreen();
  /** What `restore` has to do. */
  #undo: (() => void)[] = [];
  #hasKeyboard = false;

  /** False if no standard stream is a terminal. */
  options(): PtyOptions | false {
    const screen = this.#screen;
    const fds = STANDARD_FDS.filter(isatty);
    if (fds.length === 0) return false;
    // In the background, to touch the keyboard is to be stopped.
    const lazy = isatty(STDIN) && isInBackground();
    if (!lazy) this.takeKeyboard();
    // A terminal that nobody has given a size says 0, and the machine's default is of more use.
    const size = screen?.columns ? { rows: screen.rows, columns: screen.columns } : {};
    return { fds, lazy, ...size, screen: screen ? streamTo(screen) : new WritableStream() };
  }

  onResize(listener: (rows: number, columns: number) => void): void {
    const screen = this.#screen;
    if (screen) this.#listen(screen, "resize", () => listener(screen.rows, screen.columns));
  }

  /** Has keys passed on as they are typed, for the machine's terminal to edit and echo. */
  takeKeyboard(): void {
    if (this.#hasKeyboard || !isatty(STDIN)) return;
    this.#hasKeyboard = true;
    setRawMode(true);
    this.#undo.push(() => setRawMode(false));
    this.#listen(process, "exit", () => this.restore());
    for (const signal of FATAL_SIGNALS) {
      this.#listen(process, signal, () => {
        this.restore();
        // Whoever else is listening has files to save, and ends the process afterwards.
        if (process.listenerCount(signal) === 0) dieOf(signal);
      });
    }
    // The user's shell has had the terminal meanwhile. Node skips a change to the mode it last set.
    this.#listen(process, "SIGCONT", () => {
      setRawMode(false);
      setRawMode(true);
    });
  }

  /** What stdin has given, as a Unix terminal would have sent it. A file or a pipe is left alone. */
  translateKeys(bytes: Uint8Array): Uint8Array {
    return this.#hasKeyboard ? hostRules().translateKeys(bytes) : bytes;
  }

  restore(): void {
    for (const undo of this.#undo.splice(0)) undo();
  }

  #listen(emitter: NodeJS.EventEmitter, event: string, listener: () => void): void {
    emitter.on(event, listener);
    this.#undo.push(() => emitter.off(event, listener));
  }
}

function setRawMode(isRaw: boolean): void {
  try {
    process.stdin.setRawMode(isRaw);
  } catch {
    // The terminal has hung up, and has no modes any more.
  }
}

/** If all output is redirected, echo goes back through stdin, which is usually open for both. */
function findScreen(): WriteStream | undefined {
  const output = [process.stdout, process.stderr].find(({ isTTY }) => isTTY);
  if (output || !isatty(STDIN)) return output;
  try {
    return new WriteStream(STDIN);
  } catch {
    return undefined;
  }
}

function streamTo(screen: WriteStream): WritableStream<Uint8Array> {
  return new WritableStream({ write: (chunk) => writeTo(screen, withoutReturns(chunk)) });
}

/** The user's terminal puts a return before each newline, even in Node's raw mode. */
function withoutReturns(bytes: Uint8Array): Uint8Array {
  return bytes.filter((byte, at) => byte !== RETURN || bytes[at + 1] !== NEWLINE);
}

/** Node has no tcgetpgrp. Where neither Linux's /proc nor `ps` can tell, the answer is no. */
function isInBackground(): boolean {
  try {
    const [ours, foreground] = existsSync("/proc/self/stat") ? groupsFromProc() : groupsFromPs();
    return Number(foreground) > 0 && ours !== foreground;
  } catch {
    return false;
  }
}

function groupsFromProc(): (string | undefined)[] {
  const status = readFileSync("/proc/self/stat", "utf8");
  const [_state, _parent, ours, _session, _terminal, foreground] = status
    .slice(status.lastIndexOf(")") + 2)
    .split(" ");
  return [ours, foreground];
}

function groupsFromPs(): string[] {
  const args = ["-o", "pgid=", "-o", "tpgid=", "-p", String(process.pid)];
  return execFileSync("ps", args, { encoding: "utf8", stdio: "pipe" }).trim().split(/\s+/);
}
