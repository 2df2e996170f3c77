import { SETTINGS } from "../../api/options.ts";
import type { FileSystem } from "../../index.ts";
import type { MachineOptions } from "../options.ts";
import { Report, shown } from "./report.ts";
import { readTree } from "./tree.ts";

/** Saves all that it can. It does not fail, but reports what it could not do. */
export type Store = () => Promise<Report>;

/**
 * Brings in what `--disk` and `--dir` name, and loads only their code. Returns what does the rest,
 * if there is anything to save.
 */
export async function loadStorage(
  files: FileSystem,
  options: MachineOptions,
): Promise<Store | undefined> {
  const memoryBytes = (options.memory ?? SETTINGS.memoryMiB.usual) * 2 ** 20;
  const disk = options.disk
    ? await (await import("./disk.ts")).Disk.load(files, options.disk, memoryBytes)
    : undefined;
  for (const folder of options.dir ?? [])
    await (await import("./copy-in.ts")).copyIn(files, folder);
  const out = options.out
    ? await (await import("./copy-out.ts")).prepareOut(files, {
        folder: options.out,
        maxBytes: memoryBytes,
        disk: disk?.path,
      })
    : undefined;
  if (!disk && !out) return undefined;

  return async () => {
    const report = new Report();
    try {
      const tree = await readTree(files);
      for (const [path, error] of tree.unlisted) {
        report.fail(`cannot save what is in ${shown(path)}`, error);
      }
      await files.withBookmark(async () => {
        await disk?.save(tree, report);
        await out?.(tree, report);
      });
    } catch (error) {
      report.fail("cannot save the files", error);
    }
    return report;
  };
}
