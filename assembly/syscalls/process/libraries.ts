// What the dynamic linker in libc needs. The host makes a library's code part of the address space,
// and puts a table of its symbols in the memory: see host/rewrite/linking/.
import { EBADF, EFAULT, EINPROGRESS, ENOEXEC, ENOMEM } from "../../abi/errno";
import { CODE_BYTES_PER_BYTE, WAS_ATTACHED } from "../../abi/host";
import { currentProcess, suspend } from "../../cpu/context";
import { fileAt } from "../../file/io";
import { RegularFile } from "../../fs/regular-file";
import { chargeBytes } from "../../fuel";
import { attachLibrary, describeLoadError, linkTableOf, measureLibrary } from "../../host";
import { free } from "../../memory/budget";
import { copyOut, isUserRange, UserPointer } from "../../memory/user";
import { awaitLoad } from "../../process/loading";

const MAX_MESSAGE_BYTES = 256;

/** The address of the program's own link table, or 0 if it has none. */
export function sys_link_table(): i32 {
  return linkTableOf(currentProcess().space.id);
}

/**
 * With an address of 0, returns how many bytes of memory the library needs. Otherwise loads it
 * there, and returns the address of its link table. With ENOEXEC, `message` says why.
 */
export function sys_library_load(
  fd: i32,
  address: UserPointer,
  message: UserPointer,
  size: u32,
): i32 {
  const opened = fileAt(fd);
  if (!opened || !opened.isReadable) return -EBADF;
  if (!(opened.inode instanceof RegularFile)) return -ENOEXEC;
  const file = opened.inode as RegularFile;
  const bytes = file.readWhole();
  if (!bytes) return -ENOMEM;
  const length = u32(file.size);
  chargeBytes(length);
  const result = address ? load(bytes, length, address) : measureLibrary(bytes, length);
  free(bytes, length);
  if (result === -EINPROGRESS) return awaitLoad();
  if (result !== -ENOEXEC) return result;
  const text = memory.data(MAX_MESSAGE_BYTES);
  return copyOut(message, text, describeLoadError(text, min(size, MAX_MESSAGE_BYTES))) || result;
}

function load(bytes: usize, length: u32, address: UserPointer): i32 {
  const space = currentProcess().space;
  const needed = measureLibrary(bytes, length);
  if (needed < 0) return needed;
  if (!isUserRange(address, needed)) return -EFAULT;
  const cost = i64(length) * CODE_BYTES_PER_BYTE;
  if (!space.addOverhead(cost)) return -ENOMEM;
  const table = attachLibrary(currentProcess().command.id, space.id, bytes, length, address);
  if (table < 0 || table & WAS_ATTACHED) space.dropOverhead(cost);
  // The host may have to make an instance of the library before the process can go on.
  suspend();
  return table < 0 ? table : table & ~WAS_ATTACHED;
}
