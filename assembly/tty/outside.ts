// A terminal whose far side is the host. Its keyboard and its screen are ports.

import { IUTF8 } from "../abi/tty";
import { requestInput, sendOutput, wantsOutput } from "../host";
import { Transfer } from "../memory/transfer";
import { Port } from "../port/port";
import { Process } from "../process/process";
import { TerminalDevice } from "./devices";
import { InitJobControl } from "./init-job-control";
import { Terminal } from "./terminal";

/** The terminal of each command that has one, by command id. */
export const outsideTerminals = new Map<i32, TerminalDevice>();

export function terminalOf(command: i32): OutsideTerminal | null {
  return outsideTerminals.has(command)
    ? (outsideTerminals.get(command).terminal as OutsideTerminal)
    : null;
}

export class OutsideTerminal extends Terminal {
  /** Whether input has been requested from the host, and has not arrived yet. */
  hasAskedForKeys: bool = false;
  isScreenBusy: bool = false;

  constructor(
    readonly keyboardPort: i32,
    readonly screenPort: i32,
    /** Whether to fetch keys though no process is waiting for them. */
    private isListening: bool,
  ) {
    super(new InitJobControl());
    this.modes.input |= IUTF8;
  }

  startJob(first: Process): void {
    (this.jobs as InitJobControl).first = first;
    this.jobs.control(this, first.group);
  }

  /** Whether a process waits to read, or for ^Q. */
  get isAwaitingKeys(): bool {
    if (!this.readable.isEmpty) return true;
    return this.isStoppedByKey && !this.writable.isEmpty;
  }

  inputWanted(): void {
    this.isListening = true;
    this.notifyFarSide();
  }

  notifyFarSide(): void {
    if (this.isHungUp) return;
    // After the last close, send the output even to a busy screen, because the command may end now.
    while (this.output.released > 0 && (!this.isScreenBusy || this.opens === 0)) this.showPiece();
    if (this.isListening && !this.hasAskedForKeys && !this.hasInputEnded && this.input.room > 0) {
      this.hasAskedForKeys = true;
      requestInput(this.keyboardPort);
    }
  }

  private showPiece(): void {
    const length = this.output.pieceLength;
    sendOutput(this.screenPort, this.output.piece, length);
    this.isScreenBusy = !wantsOutput(this.screenPort);
    this.output.consume(length);
  }
}

export class Keyboard implements Port {
  constructor(private readonly terminal: OutsideTerminal) {}

  receive(transfer: Transfer): void {
    const terminal = this.terminal;
    while (transfer.remaining > 0 && terminal.input.room > 0 && !terminal.isHungUp) {
      terminal.receiveKeys(transfer);
    }
    (terminal.jobs as InitJobControl).continueFirstJob();
    this.resume();
  }

  resume(): void {
    this.terminal.hasAskedForKeys = false;
    this.terminal.notifyFarSide();
  }

  /** Ends the input. What was already typed can still be read, and then reads see end of file. */
  end(_error: i32): void {
    this.terminal.hasInputEnded = true;
    this.terminal.input.makeReady();
    this.terminal.announce();
  }
}

export class Screen implements Port {
  constructor(private readonly terminal: OutsideTerminal) {}

  receive(_transfer: Transfer): void {}

  resume(): void {
    this.terminal.isScreenBusy = false;
    this.terminal.announce();
  }

  end(_error: i32): void {
    this.terminal.hangUp();
  }
}
