import { Opened, OpenFile } from "../fd/open-file";
import { Transfer } from "../memory/transfer";
import { Inode } from "./inode";

export class NullDevice extends Inode {
  open(flags: i32): Opened {
    return new Opened(new OpenNull(this, flags));
  }
}

class OpenNull extends OpenFile {
  read(_transfer: Transfer): i32 {
    return 0;
  }

  write(transfer: Transfer): i32 {
    transfer.skip(transfer.remaining);
    return 0;
  }

  seek(_offset: i64, _whence: i32): i64 {
    return 0;
  }
}
