// /dev/compiler: each open is a two-way port to the host's compile service, which /bin/cc talks to.
import { EAGAIN, EBUSY, ENOMEM, EPIPE } from "../abi/errno";
import { S_IFCHR } from "../abi/files";
import { PORT_CHUNK_BYTES } from "../abi/host";
import { POLLHUP, POLLIN, POLLOUT } from "../abi/poll";
import { Inode } from "../file/inode";
import { Opened } from "../file/open-file";
import { devDirectory, install } from "../fs/boot";
import { chargeFuel } from "../fuel";
import { closeCompiler, openCompiler, requestInput, sendOutput } from "../host";
import { charge, refund } from "../memory/budget";
import { Transfer } from "../memory/transfer";
import { chunk, PortFile } from "./port";

/** Linux leaves this major number to local use. */
const DEVICE_NUMBER: u32 = 0xf000;
const MAX_CHANNELS = 256;
const OPENING_COST: u32 = 50_000;

/** The next port id. These ids count down from -1, because the ports of commands are positive. */
let nextId = -1;
let channels = 0;

export function installCompilerDevice(): void {
  install(devDirectory, "compiler", new CompilerDevice());
}

class CompilerDevice extends Inode {
  constructor() {
    super(S_IFCHR | 0o666);
    this.deviceNumber = DEVICE_NUMBER;
  }

  open(flags: i32): Opened {
    if (channels === MAX_CHANNELS || nextId === i32.MIN_VALUE) return new Opened(null, -EBUSY);
    // Charge for the one write that the host buffers until it needs the data.
    if (!charge(PORT_CHUNK_BYTES)) return new Opened(null, -ENOMEM);
    chargeFuel(OPENING_COST);
    return new Opened(new CompilerChannel(nextId--, this, flags));
  }
}

/** One open of /dev/compiler. A write must wait until the host has consumed the previous one. */
class CompilerChannel extends PortFile {
  private awaitsInput: bool = false;

  constructor(id: i32, device: Inode, flags: i32) {
    super(id, device, flags);
    channels++;
    openCompiler(id);
  }

  read(transfer: Transfer): i32 {
    const mustWait = transfer.total > 0 && !(this.poll() & (POLLIN | POLLHUP));
    return mustWait ? -EAGAIN : this.input.drain(transfer);
  }

  write(transfer: Transfer): i32 {
    if (this.hasEnded) return -EPIPE;
    if (transfer.remaining === 0) return 0;
    if (this.isWaiting) return -EAGAIN;
    const length = min(transfer.remaining, PORT_CHUNK_BYTES);
    const error = transfer.fromGuest(chunk, length);
    if (error < 0) return error;
    sendOutput(this.id, chunk, length);
    this.isWaiting = true;
    return transfer.remaining > 0 ? -EAGAIN : 0;
  }

  poll(): i32 {
    const events = (this.input.length > 0 ? POLLIN : 0) | (this.hasEnded ? POLLHUP : 0);
    if (!events && !this.awaitsInput) {
      this.awaitsInput = true;
      requestInput(this.id);
    }
    return this.isWaiting ? events : events | POLLOUT;
  }

  /**
   * Queues input from the host. If memory is short the channel ends, because a stream with bytes
   * missing would be corrupt.
   */
  receive(transfer: Transfer): void {
    this.awaitsInput = false;
    if (!this.hasEnded && this.input.fill(transfer, transfer.remaining) < 0) this.hasEnded = true;
    this.changed.wakeAll();
  }

  protected close(): void {
    super.close();
    refund(PORT_CHUNK_BYTES);
    channels--;
    closeCompiler(this.id);
  }
}
