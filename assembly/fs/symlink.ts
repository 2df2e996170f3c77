import { EINVAL } from "../abi/errno";
import { S_IFLNK } from "../abi/files";
import { Inode } from "../file/inode";
import { COLLECTED } from "../memory/budget";
import { chargeStorage, refundStorage } from "../memory/storage";
import { UserPointer, writeString } from "../memory/user";

/** A string takes two bytes for each character. */
const CHARACTER_BYTES = 2 * COLLECTED;

export class Symlink extends Inode {
  private constructor(readonly target: string) {
    super(S_IFLNK | 0o777);
  }

  /** Returns null if memory is short. */
  static create(target: string): Symlink | null {
    return chargeStorage(target.length * CHARACTER_BYTES) ? new Symlink(target) : null;
  }

  get size(): i64 {
    return this.target.length;
  }

  protected destroy(): void {
    refundStorage(this.target.length * CHARACTER_BYTES);
  }
}

/** Writes as much of the target as fits, without a NUL. Returns that length, or an error. */
export function readSymlink(inode: Inode, to: UserPointer, size: u32): i32 {
  if (!(inode instanceof Symlink)) return -EINVAL;
  const target = (inode as Symlink).target;
  const length = min(u32(target.length), size);
  return writeString(to, target.substring(0, length)) || length;
}
