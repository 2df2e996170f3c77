/** The home directory of a machine in which nothing runs, as a list. */
import { PATH_MAX } from "../../abi/constants/files.ts";
import type { FileSystem, Stats } from "../../index.ts";

/**
 * A tree's paths grow with the square of its depth, and a loop around mkdir and chdir can go
 * 500,000 deep. So paths longer than PATH_MAX are listed only until they add up to this.
 */
const LONG_PATHS_ALLOWANCE = 64 << 20;

export interface Tree {
  readonly home: Stats;
  /** By path from the home directory. A directory comes before its content. */
  readonly entries: ReadonlyMap<string, Stats>;
  /** The directories whose content could not be listed, each with the reason. */
  readonly unlisted: ReadonlyMap<string, unknown>;
}

export async function readTree(files: FileSystem): Promise<Tree> {
  const entries = new Map<string, Stats>();
  const unlisted = new Map<string, unknown>();
  let allowance = LONG_PATHS_ALLOWANCE;

  const visit = async (folder: string): Promise<void> => {
    const prefix = folder === "." ? "" : `${folder}/`;
    try {
      const paths = (await files.readdir(folder)).map((name) => prefix + name);
      const cost = paths.reduce((sum, { length }) => sum + (length < PATH_MAX ? 0 : length), 0);
      if (cost > allowance) throw new Error("the tree is too deep");
      allowance -= cost;
      for (const path of paths) {
        const status = await files.lstat(path);
        entries.set(path, status);
        if (status.isDirectory()) await visit(path);
      }
    } catch (error) {
      unlisted.set(folder, error);
    }
  };
  await files.withBookmark(() => visit("."));
  return { home: await files.stat("."), entries, unlisted };
}

/** The paths of what is new or changed. Every change to a file moves its ctime. */
export function changesSince(before: Tree, now: Tree): Set<string> {
  const changes = new Set<string>();
  for (const [path, { ino, ctimeNs }] of now.entries) {
    const old = before.entries.get(path);
    if (old?.ino !== ino || old.ctimeNs !== ctimeNs) changes.add(path);
  }
  return changes;
}

/** The home directory's time does not count, because `forkbox run` puts its program there. */
export function isUnchanged(before: Tree, now: Tree): boolean {
  return (
    before.home.mode === now.home.mode &&
    before.entries.size === now.entries.size &&
    changesSince(before, now).size === 0
  );
}
