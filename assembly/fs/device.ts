// The devices that are not terminals.
import { ENOSPC } from "../abi/errno";
import { S_IFCHR } from "../abi/files";
import { Inode } from "../file/inode";
import { Opened, OpenFile } from "../file/open-file";
import { fillRandom } from "../host";
import { Transfer } from "../memory/transfer";

/** The value of each kind is its Linux device number. */
export enum DeviceKind {
  Null = 0x103,
  Zero = 0x105,
  Full = 0x107,
  Random = 0x108,
  Urandom = 0x109,
}

const CHUNK_BYTES: u32 = 4096;
const chunk = memory.data(4096);
/** The kernel cannot be preempted during a read, so a larger read returns a short count. */
const MAX_READ_BYTES: u32 = 32 << 20;

export class Device extends Inode {
  constructor(kind: DeviceKind) {
    super(S_IFCHR | 0o666);
    this.deviceNumber = kind;
  }

  open(flags: i32): Opened {
    return new Opened(new OpenDevice(this, flags));
  }
}

class OpenDevice extends OpenFile {
  private get kind(): DeviceKind {
    return this.inode.deviceNumber;
  }

  read(transfer: Transfer): i32 {
    if (this.kind === DeviceKind.Null) return 0;
    while (transfer.remaining > 0 && transfer.moved < MAX_READ_BYTES) {
      const part = min(transfer.remaining, CHUNK_BYTES);
      if (this.kind === DeviceKind.Zero || this.kind === DeviceKind.Full)
        memory.fill(chunk, 0, part);
      else fillRandom(chunk, part);
      const error = transfer.toGuest(chunk, part);
      if (error < 0) return error;
    }
    return 0;
  }

  write(transfer: Transfer): i32 {
    if (this.kind === DeviceKind.Full) return -ENOSPC;
    transfer.skip(transfer.remaining);
    return 0;
  }

  readAt(transfer: Transfer, _offset: i64): i32 {
    return this.read(transfer);
  }

  writeAt(transfer: Transfer, _offset: i64): i32 {
    return this.write(transfer);
  }

  seek(_offset: i64, _whence: i32): i64 {
    return 0;
  }
}
