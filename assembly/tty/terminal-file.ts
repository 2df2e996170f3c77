import { EAGAIN, EINTR, EIO, ENOTTY } from "../abi/errno";
import { O_NONBLOCK } from "../abi/files";
import { POLLERR, POLLHUP, POLLIN, POLLOUT } from "../abi/poll";
import { SIGTTIN } from "../abi/signals";
import { ICANON, TIOCSPGRP, TOSTOP, VMIN, VTIME } from "../abi/tty";
import { blockOn } from "../cpu/block";
import { current } from "../cpu/context";
import { Inode } from "../file/inode";
import { OpenFile } from "../file/open-file";
import { WaitQueue } from "../lib/wait-queue";
import { Transfer } from "../memory/transfer";
import { UserPointer } from "../memory/user";
import { uptime } from "../time/clock";
import { NEVER } from "../time/timer";
import { SECOND } from "../time/timespec";
import { controlNearSide } from "./ioctl";
import { Terminal } from "./terminal";

const VTIME_UNIT: i64 = SECOND / 10;

/** The near side of a terminal. */
export class TerminalFile extends OpenFile {
  constructor(
    readonly terminal: Terminal,
    inode: Inode,
    flags: i32,
  ) {
    super(inode, flags);
    terminal.opened();
  }

  read(transfer: Transfer): i32 {
    const terminal = this.terminal;
    if (terminal.isHungUp) return 0;
    const refusal = terminal.jobs.admit(SIGTTIN);
    if (refusal < 0 || transfer.total === 0) return refusal;
    if (terminal.input.ready === 0) terminal.inputWanted();
    const result = terminal.hasInputEnded ? 0 : this.awaitInput(transfer.total);
    if (result < 0) return result;
    const error = terminal.input.drain(transfer);
    terminal.notifyFarSide();
    return error;
  }

  write(transfer: Transfer): i32 {
    const terminal = this.terminal;
    if (terminal.isHungUp) return -EIO;
    let error = terminal.modes.has(TOSTOP) && !transfer.moved ? terminal.jobs.admitChange() : 0;
    while (error === 0 && transfer.remaining > 0) {
      if (terminal.writeRoom === 0) terminal.notifyFarSide();
      error = terminal.writeRoom > 0 ? terminal.print(transfer) : -EAGAIN;
    }
    terminal.notifyFarSide();
    return error;
  }

  poll(): i32 {
    const terminal = this.terminal;
    if (terminal.isHungUp) return POLLIN | POLLOUT | POLLERR | POLLHUP;
    const modes = terminal.modes;
    const needed: u32 = modes.has(ICANON) || modes.keys[VTIME] ? 1 : max(modes.keys[VMIN], 1);
    const events = terminal.writeRoom > 0 ? POLLOUT : 0;
    if (terminal.input.ready >= needed || terminal.hasInputEnded) return events | POLLIN;
    return events;
  }

  queueFor(event: i32): WaitQueue | null {
    if (event !== POLLIN) return this.terminal.writable;
    this.terminal.inputWanted();
    return this.terminal.readable;
  }

  isTerminal(): bool {
    return !this.terminal.isHungUp;
  }

  available(): i32 {
    return this.terminal.isHungUp ? -EIO : this.terminal.input.readableBytes();
  }

  ioctl(request: u32, argument: UserPointer): i32 {
    if (this.terminal.isHungUp) return request === TIOCSPGRP ? -ENOTTY : -EIO;
    return controlNearSide(this.terminal, request, argument);
  }

  protected close(): void {
    this.terminal.closed();
  }

  /**
   * Waits for input as ICANON, VMIN and VTIME require. Returns 0 when a read of `size` bytes should
   * take what is there, and otherwise an error or PENDING.
   */
  private awaitInput(size: u32): i32 {
    const modes = this.terminal.modes;
    const ready = this.terminal.input.ready;
    const isCanonical = modes.has(ICANON);
    const minimum: u32 = isCanonical ? 1 : min<u32>(modes.keys[VMIN], size);
    const patience: i64 = isCanonical ? 0 : i64(modes.keys[VTIME]) * VTIME_UNIT;
    if (ready >= max(minimum, 1) || (minimum === 0 && patience === 0)) return 0;
    if (this.flags & O_NONBLOCK) return ready > 0 ? 0 : -EAGAIN;

    // With VMIN above 0, VTIME counts from the latest byte. Otherwise it counts from the call.
    const call = current.call;
    if (patience === 0 || (minimum > 0 && ready === 0)) call.deadline = NEVER;
    else if (call.deadline === NEVER || ready !== call.progress)
      call.deadline = uptime() + patience;
    else if (uptime() >= call.deadline) return 0;
    call.progress = ready;
    const result = blockOn(this.terminal.readable, ready === 0);
    return result === -EINTR && ready > 0 ? 0 : result;
  }
}
