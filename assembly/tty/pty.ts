// Pseudo-terminals. The far side of a pty is an open file too, called the master.
import { EAGAIN, EINVAL, EIO } from "../abi/errno";
import { O_NONBLOCK } from "../abi/files";
import { POLLHUP, POLLIN, POLLOUT } from "../abi/poll";
import { TCFLSH, TCIOFLUSH, TCOFLUSH, TIOCGPTLCK, TIOCGPTN, TIOCSPTLCK } from "../abi/tty";
import { current } from "../cpu/context";
import { Inode } from "../file/inode";
import { OpenFile } from "../file/open-file";
import { fuel } from "../fuel";
import { WaitQueue } from "../lib/wait-queue";
import { Transfer } from "../memory/transfer";
import { readU32, UserPointer, writeNumber } from "../memory/user";
import { NEVER } from "../time/timer";
import { TerminalDevice } from "./devices";
import { control } from "./ioctl";
import { JobControl } from "./job-control";
import { Terminal } from "./terminal";

export class Pty extends Terminal {
  readonly masterReadable: WaitQueue = new WaitQueue();
  readonly masterWritable: WaitQueue = new WaitQueue();
  private hasBeenOpened: bool = false;

  constructor() {
    super(new JobControl());
    this.isLocked = true;
  }

  /** Whether the near side (the slave) has been opened, and is now closed again. */
  get isDeserted(): bool {
    return this.hasBeenOpened && this.opens === 0;
  }

  opened(): void {
    this.hasBeenOpened = true;
    super.opened();
  }

  notifyFarSide(): void {
    if (this.output.released > 0 || this.isDeserted) this.masterReadable.wakeAll();
    if (this.input.room > 0 || this.isDeserted) this.masterWritable.wakeAll();
  }
}

export class PtyMaster extends OpenFile {
  constructor(
    private readonly pty: Pty,
    private readonly device: TerminalDevice,
    inode: Inode,
    flags: i32,
  ) {
    super(inode, flags);
  }

  read(transfer: Transfer): i32 {
    const output = this.pty.output;
    if (transfer.total === 0) return 0;
    if (output.released === 0) return this.pty.isDeserted ? -EIO : -EAGAIN;
    this.pty.writable.wakeAll();
    while (output.released > 0 && transfer.remaining > 0) {
      const length = min(output.pieceLength, transfer.remaining);
      const error = transfer.toGuest(output.piece, length);
      if (error < 0) return error;
      output.consume(length);
    }
    return 0;
  }

  write(transfer: Transfer): i32 {
    current.call.deadline = NEVER;
    while (transfer.remaining > 0) {
      if (this.pty.input.room === 0) return this.pty.isDeserted ? -EIO : -EAGAIN;
      const error = this.pty.receiveKeys(transfer);
      if (error < 0) return error;
      // Keys such as ^R take much work and never fill the input. So when the fuel is spent, block
      // with a deadline that has already passed, which lets other threads run.
      if (fuel <= 0 && transfer.remaining > 0) {
        if (!(this.flags & O_NONBLOCK)) current.call.deadline = 0;
        return -EAGAIN;
      }
    }
    return 0;
  }

  poll(): i32 {
    let events = this.pty.isDeserted ? POLLHUP : 0;
    if (this.pty.output.released > 0) events |= POLLIN;
    if (this.pty.input.room > 0) events |= POLLOUT;
    return events;
  }

  queueFor(event: i32): WaitQueue | null {
    return event === POLLIN ? this.pty.masterReadable : this.pty.masterWritable;
  }

  isTerminal(): bool {
    return true;
  }

  available(): i32 {
    return this.pty.output.released;
  }

  ioctl(request: u32, argument: UserPointer): i32 {
    switch (request) {
      case TIOCGPTN:
        return writeNumber<u32>(argument, this.device.index);
      case TIOCGPTLCK:
        return writeNumber<i32>(argument, this.pty.isLocked ? 1 : 0);
      case TIOCSPTLCK:
        return this.setLock(argument);
      case TCFLSH:
        return this.flush(argument);
      default:
        return control(this.pty, request, argument);
    }
  }

  protected close(): void {
    this.device.withdraw();
  }

  private setLock(from: UserPointer): i32 {
    const locks = readU32(from);
    if (locks < 0) return i32(locks);
    this.pty.isLocked = locks !== 0;
    return 0;
  }

  /**
   * Implements TCFLSH for the master. Its input queue is the terminal's output, and it has no
   * output queue, because what it writes is processed at once.
   */
  private flush(queues: u32): i32 {
    if (queues > TCIOFLUSH) return -EINVAL;
    if (queues !== TCOFLUSH) this.pty.output.consume(this.pty.output.released);
    this.pty.announce();
    return 0;
  }
}
