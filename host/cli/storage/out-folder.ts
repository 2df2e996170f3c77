// One folder of the host, while `--out` writes into it.

import * as fs from "node:fs";
import { join } from "node:path";
import { PERMISSION_BITS } from "../../abi/constants/files.ts";
import type { Stats } from "../../index.ts";
import type { HostRules } from "../../platform/host-rules.ts";
import { hostPath, namesIn, quietly, removeStaleDrafts } from "./drafts.ts";
import { shown } from "./report.ts";
import { formatTime } from "./tar/pax.ts";

/** No set-ID bit reaches the host. */
export const KEPT_BITS = 0o1777;
const SET_GROUP_ID = 0o2000;
const OWNER_BITS = 0o700;
const MICROSECOND = 1000n;

type Times = Pick<Stats, "atimeNs" | "mtimeNs">;

export class OutFolder {
  readonly path: string;
  /** Undefined if we have made it. */
  readonly #before: fs.BigIntStats | undefined;
  /** What it holds, spelled exactly. */
  readonly #names: Set<string>;

  constructor(path: string, before?: fs.BigIntStats) {
    this.path = path;
    this.#before = before;
    // A folder may allow writing and no listing.
    this.#names = new Set(quietly(() => removeStaleDrafts(path)));
  }

  /** Makes the folder, or opens the one that is there. It stays writable until `close`. */
  static open(path: string): OutFolder {
    const before = fs.lstatSync(hostPath(path), { bigint: true, throwIfNoEntry: false });
    if (!before) {
      // Another run may be making it at the same moment.
      fs.mkdirSync(hostPath(path), { mode: OWNER_BITS, recursive: true });
    } else if (!before.isDirectory()) {
      throw new Error(`${shown(path)} is ${before.isSymbolicLink() ? "a link" : "not a folder"}`);
    } else if (~Number(before.mode) & OWNER_BITS) {
      quietly(() =>
        fs.chmodSync(hostPath(path), (Number(before.mode) & PERMISSION_BITS) | OWNER_BITS),
      );
    }
    return new OutFolder(path, before);
  }

  /**
   * Notes that the name is about to be used, unless the host takes it for another that the folder
   * holds. Such a host finds a file under the name although the listing does not have it.
   */
  reserve(name: string, rules: HostRules): boolean {
    const isAlias = !this.#names.has(name) && rules.exists(hostPath(join(this.path, name)));
    // Another run may have made the file since the folder was listed.
    if (isAlias && !quietly(() => namesIn(this.path))?.includes(name)) return false;
    this.#names.add(name);
    return true;
  }

  /** Gives it the guest's mode and times. If the run has not changed it, it gets its own back. */
  close(guest: Stats, isChanged: boolean): void {
    const path = hostPath(this.path);
    const { mode } = fs.lstatSync(path);
    const own = isChanged ? undefined : this.#before;
    // The host may have set this bit so that a group can share the folder.
    const wanted = (Number((own ?? guest).mode) & KEPT_BITS) | (mode & SET_GROUP_ID);
    if (wanted !== (mode & PERMISSION_BITS)) fs.chmodSync(path, wanted);
    setTimes(path, own ?? guest);
  }
}

export function setTimes(path: Buffer, { atimeNs, mtimeNs }: Times): void {
  fs.lutimesSync(path, toSeconds(atimeNs), toSeconds(mtimeNs));
}

/**
 * As text, because Node takes a negative number for the present. It then rounds to a double and cuts
 * that to microseconds, so the middle of the microsecond is the safest value.
 */
function toSeconds(nanoseconds: bigint): string {
  const rest = nanoseconds % MICROSECOND;
  return formatTime(nanoseconds - rest + (nanoseconds < 0n ? -MICROSECOND : MICROSECOND) / 2n);
}
