// Puts a finished archive in a disk's place, unless another run has got there first.
//
// Checking the disk and renaming over it are two steps, and Node has no file locks to join them.
// So each run renames its archive to a claim beside the disk, moves every other claim aside, checks
// the disk, and renames its claim over it. Of two runs at once, at least one sees the other's claim.
// Either it moves that claim, and the other's last rename fails, or it comes too late, and its own
// check finds the disk changed. No run waits for a lock, so a killed run blocks nobody.
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { hostRules } from "../../platform/host-rules.ts";
import { describe } from "../host-files.ts";
import { digest, namesIn, quietly } from "./drafts.ts";
import type { Report } from "./report.ts";

const CLAIM_SUFFIX = ".claim";
/** Long enough for a live rival to finish, so that two runs do not both move the other aside. */
const COURTESY_MS = 250;
const CHANGED = "something else has changed it";

export const newId = (): string => randomBytes(4).toString("hex");

/** Where an archive is kept that cannot be the disk. */
export const besideDisk = (disk: string, id: string): string => `${disk}.${id}.tar`;

/** If it fails, the error says where the archive is. */
export async function commit(
  draft: Buffer,
  disk: string,
  isAsLoaded: () => boolean,
  report: Report,
): Promise<void> {
  const folder = dirname(disk);
  const prefix = `.forkbox-${digest(hostRules().fold(basename(disk)))}-`;
  const claimOf = (id: string) => join(folder, prefix + id + CLAIM_SUFFIX);
  const moveAside = (id: string) => renameIfThere(claimOf(id), besideDisk(disk, id));

  const own = newId();
  fs.renameSync(draft, claimOf(own));
  try {
    const rivals = namesIn(folder)
      .filter((name) => name.startsWith(prefix) && name.endsWith(CLAIM_SUFFIX))
      .map((name) => name.slice(prefix.length, -CLAIM_SUFFIX.length))
      .filter((id) => id !== own);
    if (rivals.some((id) => id < own)) await delay(COURTESY_MS);
    if (!isAsLoaded()) throw new Error(CHANGED);
    for (const id of rivals) {
      if (!moveAside(id)) continue;
      report.warn(
        `another run has not finished saving, so its files are in ${besideDisk(disk, id)}`,
      );
    }
    if (!isAsLoaded() || !renameIfThere(claimOf(own), disk)) throw new Error(CHANGED);
  } catch (error) {
    const isAside = quietly(() => moveAside(own)) !== undefined;
    const path = isAside ? besideDisk(disk, own) : claimOf(own);
    throw new Error(`${describe(error)}, so this run's files are in ${path}`);
  } finally {
    // Not every host can sync a folder.
    quietly(() => syncFolder(folder));
  }
}

function renameIfThere(from: string, to: string): boolean {
  try {
    fs.renameSync(from, to);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    return false;
  }
}

function syncFolder(folder: string): void {
  const fd = fs.openSync(folder, "r");
  try {
    fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}
