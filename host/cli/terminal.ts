// Connects the user's real terminal to the machine's terminal.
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

  /** Returns the options for the machine's pty, or false if no standard stream is a terminal. */
  options(): PtyOptions | false {
    const screen = this.#screen;
    const fds = STANDARD_FDS.filter(isatty);
    if (fds.length === 0) return false;
    // A background job that reads the terminal or sets its mode is stopped, so put that off.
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

  /**
   * Puts the terminal in raw mode, so that the machine's terminal does the line editing and the
   * echo.
   */
  takeKeyboard(): void {
    if (this.#hasKeyboard || !isatty(STDIN)) return;
    this.#hasKeyboard = true;
    setRawMode(true);
    this.#undo.push(() => setRawMode(false));
    this.#listen(process, "exit", () => this.restore());
    for (const signal of FATAL_SIGNALS) {
      this.#listen(process, signal, () => {
        this.restore();
        // Any other listener has files to save, and ends the process afterwards.
        if (process.listenerCount(signal) === 0) dieOf(signal);
      });
    }
    // The user's shell may have changed the mode while this process was stopped. Node skips setting
    // the mode that it last set, so switch it off and on.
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

/**
 * Removes the CR of each CR LF, because the user's terminal adds its own, even in Node's raw mode.
 */
function withoutReturns(bytes: Uint8Array): Uint8Array {
  return bytes.filter((byte, at) => byte !== RETURN || bytes[at + 1] !== NEWLINE);
}

/**
 * Whether this is a background job. Node has no tcgetpgrp, so this asks /proc or `ps`, and says no
 * if both fail.
 */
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
