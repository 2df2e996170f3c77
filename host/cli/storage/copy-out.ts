// `--out`: copies files from a machine to a folder of the host. Their names, links and sizes are
// the guest's choice, and so are not trusted.
import * as fs from "node:fs/promises";
import { join, sep } from "node:path";
import { ForkboxError } from "../../errors.ts";
import type { FileSystem, Stats } from "../../index.ts";
import { describe } from "../host-files.ts";
import { warn } from "../streams.ts";
import { hostPath, replace } from "./replace.ts";
import type { Tree } from "./tree.ts";

/** No set-ID bit reaches the host. */
const ACCESS_BITS = 0o777;
const OWNER_BITS = 0o700;
const MAX_WARNINGS = 20;

export async function prepareFolder(folder: string): Promise<void> {
  try {
    await fs.mkdir(folder, { recursive: true });
    await fs.access(folder, fs.constants.W_OK);
  } catch (error) {
    throw new ForkboxError("USAGE", `cannot write to ${folder}: ${describe(error)}`);
  }
}

/** Copies all that it can, and then fails if there was something that it could not. */
export async function copyOut(
  files: FileSystem,
  entries: Tree,
  folder: string,
  maxBytes: number,
): Promise<void> {
  const failures: string[] = [];
  const leftOut: string[] = [];
  // Holes and hard links cost the guest nothing.
  let room = maxBytes;
  for (const [path, status] of entries) {
    try {
      if (status.isFile() && status.size > room)
        throw new Error("the files are larger than --memory");
      if (status.isFile()) room -= status.size;
      const objection = await copy(files, path, status, folder);
      if (objection) leftOut.push(`${path} is not copied out: ${objection}`);
    } catch (error) {
      failures.push(`cannot write ${join(folder, path)}: ${describe(error)}`);
    }
  }
  for (const text of leftOut.slice(0, MAX_WARNINGS)) await warn(text);
  if (leftOut.length > MAX_WARNINGS) await warn(`nor are ${leftOut.length - MAX_WARNINGS} more`);
  const others = failures.length > 1 ? ` (and ${failures.length - 1} more)` : "";
  if (failures.length > 0) throw new ForkboxError("USAGE", failures[0] + others);
}

/** Returns why the file is left out, if it is. */
async function copy(
  files: FileSystem,
  path: string,
  status: Stats,
  folder: string,
): Promise<string | undefined> {
  if (sep !== "/" && /[\\:]/.test(path)) return "its name means something else here";
  const names = path.split("/");
  const target = status.isSymbolicLink() ? await files.readlink(path) : undefined;
  if (target && !staysWithin(target, names.length - 1))
    return "the link may lead out of the folder";
  if (!target && !status.isFile() && !status.isDirectory()) return "it is a FIFO or a socket";

  const destination = join(folder, path);
  for (let depth = 1; depth < names.length; depth++) {
    await ensureFolder(join(folder, ...names.slice(0, depth)), ACCESS_BITS);
  }
  const mode = status.mode & ACCESS_BITS;
  if (status.isDirectory()) return void (await ensureFolder(destination, mode | OWNER_BITS));
  await replace(destination, async (draft) => {
    if (target) await fs.symlink(hostPath(target), draft);
    else await fs.writeFile(draft, await files.readFile(path), { mode, flag: "wx" });
    await fs.lutimes(draft, status.atime, status.mtime);
  });
  return undefined;
}

/** Only a leading `..` can be judged by its text: after a name, it may follow another link. */
function staysWithin(target: string, depth: number): boolean {
  const names = target.split("/").filter((name) => name !== "." && name !== "");
  const ascent = names.lastIndexOf("..") + 1;
  const isPlain = names.slice(0, ascent).every((name) => name === "..") && !/[\\:]/.test(target);
  return !target.startsWith("/") && isPlain && ascent <= depth;
}

async function ensureFolder(path: string, mode: number): Promise<void> {
  const existing = await fs.lstat(hostPath(path)).catch(() => undefined);
  if (!existing) await fs.mkdir(hostPath(path), { mode });
  else if (!existing.isDirectory()) {
    throw new Error(`${path} is ${existing.isSymbolicLink() ? "a link" : "not a folder"}`);
  }
}
