// A file of the host is written under a temporary name and then renamed, so it is never seen half
// written. A draft's name says which process made it, so that one left by a kill can be removed.
import { createHash, randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { decodeName, encodeName } from "../../kernel/names.ts";
import { hostRules } from "../../platform/host-rules.ts";

const DRAFT = /^\.forkbox-(?:([0-9a-f]+)-(\d+)-)?[0-9a-f]+\.tmp$/;
/** We cannot ask whether a process of another host is alive, so its drafts get this long. */
const ABANDONED_AFTER_MS = 3600_000;

/** Containers can share a host name and a folder, and still number their processes apart. */
const THIS_HOST = digest(hostname() + quietly(() => fs.readlinkSync("/proc/self/ns/pid")));
let nextDraft = randomBytes(4).readUInt32BE();

/** A guest's name need not be UTF-8. */
export const hostPath = (path: string): Buffer => Buffer.from(encodeName(path));

export function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 12);
}

/** For a step that may fail without harm. */
export function quietly<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function namesIn(folder: string): string[] {
  return fs.readdirSync(hostPath(folder), "buffer").map(decodeName);
}

/** Gives `use` a free name in the folder. It must rename or remove what it makes, unless it fails. */
export async function withDraft<T>(folder: string, use: (draft: Buffer) => Promise<T>): Promise<T> {
  const name = `.forkbox-${THIS_HOST}-${process.pid}-${(nextDraft++).toString(16)}.tmp`;
  const draft = hostPath(join(folder, name));
  try {
    return await use(draft);
  } catch (error) {
    quietly(() => fs.unlinkSync(draft));
    throw error;
  }
}

/** Creates a file that must not exist, and closes it when `use` is done. */
export async function withNewFile<T>(path: Buffer, mode: number, use: (fd: number) => Promise<T>) {
  const fd = fs.openSync(path, "wx", mode);
  try {
    return await use(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** If `path` is a link, the link is replaced and not what it leads to. */
export function renameOver(draft: fs.PathLike, path: string, host = hostRules()): void {
  const target = hostPath(path);
  if (host.guardsReadOnlyFiles) {
    quietly(() => fs.lstatSync(target).isFile() && fs.chmodSync(target, 0o666));
  }
  fs.renameSync(draft, target);
}

/** Returns the names that the folder had. */
export function removeStaleDrafts(folder: string): string[] {
  const names = namesIn(folder);
  for (const name of names) {
    const [isDraft, host, pid] = DRAFT.exec(name) ?? [];
    if (!isDraft) continue;
    const path = hostPath(join(folder, name));
    quietly(() => {
      const age = Date.now() - fs.lstatSync(path).mtimeMs;
      if (host === THIS_HOST ? !isAlive(Number(pid)) : age > ABANDONED_AFTER_MS)
        fs.unlinkSync(path);
    });
  }
  return names;
}

function isAlive(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}
