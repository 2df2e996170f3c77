// /dev/fd. As on FreeBSD, opening /dev/fd/N duplicates descriptor N.
import { EACCES } from "../abi/errno";
import { O_ACCMODE, O_RDONLY, O_WRONLY } from "../abi/files";
import { INIT_PID } from "../abi/process";
import { currentProcess } from "../cpu/context";
import { Inode } from "../file/inode";
import { fileAt } from "../file/io";
import { Opened, OpenFile } from "../file/open-file";
import { chargeFuel } from "../fuel";
import { descriptorLimit } from "../process/limits";
import { Directory, DirectoryEntry, FIRST_COOKIE } from "./directory";

/** A directory whose entries are the descriptors of the process that reads it. */
export class DescriptorDirectory extends Directory {
  get isGenerated(): bool {
    return true;
  }

  get isEmpty(): bool {
    return false;
  }

  find(name: string): Inode | null {
    const file = descriptorNamed(name);
    return file ? file.inode : super.find(name);
  }

  entryFrom(cookie: i64): DirectoryEntry | null {
    if (cookie < FIRST_COOKIE) return super.entryFrom(cookie);
    // List nothing for init. Its only descriptor is the one for this listing, which is closed by
    // the time that the host looks the entry up.
    if (currentProcess().pid === INIT_PID) return null;
    for (let fd = cookie - FIRST_COOKIE, limit = descriptorLimit(); fd < limit; fd++) {
      chargeFuel(1);
      const file = fileAt(i32(fd));
      if (file) return new DirectoryEntry(fd.toString(), file.inode, fd + FIRST_COOKIE);
    }
    return null;
  }
}

/** Returns the open file for a name such as "3", or null. Spellings such as "03" do not count. */
export function descriptorNamed(name: string): OpenFile | null {
  const fd = i32.parse(name, 10);
  return fd.toString() === name ? fileAt(fd) : null;
}

/** Shares `file` for an open of /dev/fd/N. Fails with EACCES if `flags` ask for more access. */
export function duplicate(file: OpenFile, flags: i32): Opened {
  const access = flags & O_ACCMODE;
  if ((access !== O_WRONLY && !file.isReadable) || (access !== O_RDONLY && !file.isWritable)) {
    return new Opened(null, -EACCES);
  }
  file.retain();
  return new Opened(file);
}
