// Terminals. A terminal has two sides. Processes read and write the near side (a pty's slave).
// The far side supplies the keys and receives the output.
//   termios.ts, input.ts, output.ts   the modes, and the bytes in each direction
//   editor.ts, terminal.ts            the line discipline
//   job-control.ts                    the session that a terminal controls, and its foreground
//   init-job-control.ts               the same, for a terminal that the host provides
//   terminal-file.ts, ioctl.ts        the near side, as an open file
//   pty.ts, outside.ts                the two far sides: a pty's master, and the host
//   devices.ts                        their names in /dev
import { SIGINT, SIGQUIT, SIGTSTP, SIGWINCH } from "../abi/signals";
import {
  ECHO,
  ICANON,
  ICRNL,
  IEXTEN,
  IGNCR,
  INLCR,
  ISIG,
  ISTRIP,
  IUCLC,
  IXANY,
  IXON,
  NOFLSH,
  VINTR,
  VQUIT,
  VSTART,
  VSTOP,
  VSUSP,
} from "../abi/tty";
import { chargeFuel } from "../fuel";
import { WaitQueue } from "../lib/wait-queue";
import { charge, refund } from "../memory/budget";
import { Transfer } from "../memory/transfer";
import { NEWLINE, RETURN, toLower } from "./ascii";
import { Editor } from "./editor";
import { INPUT_BYTES, Input } from "./input";
import { JobControl } from "./job-control";
import { OUTPUT_BYTES, Output } from "./output";
import { Termios } from "./termios";

/** What the budget pays for a terminal. */
const TERMINAL_BYTES: u32 = INPUT_BYTES + OUTPUT_BYTES + 2048;
const KEY_COST: u32 = 100;
const CHUNK_BYTES: u32 = 256;
const chunk = heap.alloc(CHUNK_BYTES);

export function chargeTerminal(): bool {
  return charge(TERMINAL_BYTES);
}

export function refundTerminal(): void {
  refund(TERMINAL_BYTES);
}

export abstract class Terminal {
  readonly modes: Termios;
  readonly input: Input;
  readonly output: Output;
  /** `struct winsize`, which the kernel only compares. */
  windowSize: u64 = 0;
  /** The queues on which readers and writers of the near side wait. */
  readonly readable: WaitQueue = new WaitQueue();
  readonly writable: WaitQueue = new WaitQueue();
  /** Whether the near side cannot be opened yet, as before unlockpt. */
  isLocked: bool = false;
  /** The far side has gone. */
  isHungUp: bool = false;
  /** No more keys will come. */
  hasInputEnded: bool = false;
  /** Output can be stopped by ^S or by tcflow. ^Q undoes only a stop by ^S. */
  protected isStoppedByKey: bool = false;
  private isStoppedByCall: bool = false;
  /** The number of open files for the near side. */
  protected opens: i32 = 0;
  private readonly editor: Editor;

  /** The caller must charge for the terminal with `chargeTerminal`. */
  constructor(readonly jobs: JobControl) {
    const modes = new Termios();
    const input = new Input();
    const output = new Output(modes);
    this.modes = modes;
    this.input = input;
    this.output = output;
    this.editor = new Editor(modes, input, output);
  }

  /** Tells the far side that there is output, or room for keys. */
  abstract notifyFarSide(): void;

  /** Called when a process looks for input and finds none. */
  inputWanted(): void {}

  opened(): void {
    this.opens++;
  }

  closed(): void {
    if (--this.opens > 0) return;
    if (this.isHungUp) refundTerminal();
    else this.notifyFarSide();
  }

  get writeRoom(): u32 {
    return this.isStoppedByKey || this.isStoppedByCall ? 0 : this.output.room;
  }

  /** Outputs one chunk of a process's write. `writeRoom` must be above 0. Returns 0 or an error. */
  print(transfer: Transfer): i32 {
    const length = min(min(transfer.remaining, this.writeRoom), CHUNK_BYTES);
    const error = transfer.fromGuest(chunk, length);
    if (error < 0) return error;
    for (let i: u32 = 0; i < length; i++) this.output.put(load<u8>(chunk + i));
    this.output.release();
    return 0;
  }

  /** Processes one chunk of keys. `input.room` must be above 0. Returns 0 or an error. */
  receiveKeys(transfer: Transfer): i32 {
    const length = min(min(transfer.remaining, this.input.room), CHUNK_BYTES);
    const error = transfer.fromGuest(chunk, length);
    if (error < 0) return error;
    chargeFuel(length * KEY_COST);
    for (let i: u32 = 0; i < length; i++) this.press(load<u8>(chunk + i));
    if (!this.modes.has(ICANON)) this.input.makeReady();
    this.announce();
    return 0;
  }

  modesChanged(wasCanonical: bool): void {
    if (this.modes.has(ICANON) !== wasCanonical) {
      this.input.regroup(!wasCanonical);
      this.editor.reset();
    }
    if (!(this.modes.input & IXON)) this.isStoppedByKey = false;
    this.announce();
  }

  discardInput(): void {
    this.input.clear();
    this.editor.reset();
  }

  stopOutput(stops: bool): void {
    if (this.isStoppedByCall) this.isStoppedByKey = false;
    this.isStoppedByCall = stops;
  }

  resize(windowSize: u64): void {
    if (windowSize === this.windowSize) return;
    this.windowSize = windowSize;
    this.jobs.signalForeground(SIGWINCH);
  }

  hangUp(): void {
    if (this.isHungUp) return;
    this.isHungUp = true;
    this.discardInput();
    this.readable.wakeAll();
    this.writable.wakeAll();
    this.jobs.hangUp();
    if (this.opens === 0) refundTerminal();
  }

  /**
   * Releases held output unless it is stopped, and wakes whoever can now proceed on either side.
   */
  announce(): void {
    if (!this.isStoppedByKey && !this.isStoppedByCall) this.output.release();
    this.notifyFarSide();
    if (this.input.ready > 0 || this.hasInputEnded) this.readable.wakeAll();
    if (this.writeRoom > 0) this.writable.wakeAll();
  }

  private press(key: u8): void {
    const modes = this.modes;
    let byte = modes.input & ISTRIP ? key & 0x7f : key;
    if (modes.input & IUCLC && modes.has(IEXTEN)) byte = toLower(byte);
    const isQuoted = this.editor.isQuoting;
    if (!isQuoted && (this.controlFlow(byte) || this.raiseSignal(byte))) return;
    if (modes.input & IXANY) this.isStoppedByKey = false;

    if (isQuoted) this.editor.insert(byte);
    else if (byte === NEWLINE && modes.input & INLCR) this.enter(RETURN);
    else if (byte !== RETURN || !(modes.input & (IGNCR | ICRNL))) this.enter(byte);
    else if (!(modes.input & IGNCR)) this.enterReturnAsNewline();
  }

  private enter(byte: u8): void {
    if (this.modes.has(ICANON)) this.editor.press(byte);
    else this.editor.insert(byte);
  }

  /**
   * Handles Return under ICRNL. It echoes as a line break even where a newline would show as ^J.
   */
  private enterReturnAsNewline(): void {
    if (this.modes.has(ICANON)) {
      this.editor.press(NEWLINE);
    } else {
      if (this.modes.has(ECHO)) this.output.put(NEWLINE);
      this.input.append(NEWLINE);
    }
  }

  /** `controlFlow` and `raiseSignal` return whether they have consumed the key. */
  private controlFlow(byte: u8): bool {
    if (!(this.modes.input & IXON)) return false;
    if (this.modes.isKey(byte, VSTART)) this.isStoppedByKey = false;
    else if (this.modes.isKey(byte, VSTOP)) this.isStoppedByKey = true;
    else return false;
    return true;
  }

  private raiseSignal(byte: u8): bool {
    const modes = this.modes;
    if (!modes.has(ISIG)) return false;
    if (modes.isKey(byte, VINTR)) this.jobs.signalForKey(SIGINT);
    else if (modes.isKey(byte, VQUIT)) this.jobs.signalForKey(SIGQUIT);
    else if (modes.isKey(byte, VSUSP)) this.jobs.signalForKey(SIGTSTP);
    else return false;
    if (!modes.has(NOFLSH)) {
      this.discardInput();
      this.output.discardHeld();
    }
    this.isStoppedByKey = false;
    this.editor.echo(byte);
    return true;
  }
}
