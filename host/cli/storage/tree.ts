/** The home directory of a machine in which nothing runs, as a list. */
import type { FileSystem, Stats } from "../../index.ts";

/** By path from the home directory. A directory comes before its content. */
export type Tree = ReadonlyMap<string, Stats>;

export async function readTree(files: FileSystem): Promise<Tree> {
  const tree = new Map<string, Stats>();
  for (const path of await files.readdir(".", { recursive: true })) {
    tree.set(path, await files.lstat(path));
  }
  return tree;
}

/** What is new or changed. Every change to a file moves its ctime. */
export function changesSince(before: Tree, now: Tree): Tree {
  const isChanged = ([path, { ino, ctimeNs }]: [string, Stats]) =>
    before.get(path)?.ino !== ino || before.get(path)?.ctimeNs !== ctimeNs;
  return new Map([...now].filter(isChanged));
}
