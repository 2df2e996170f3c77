import { SETTINGS } from "../../api/options.ts";
import type { FileSystem } from "../../index.ts";
import type { MachineOptions } from "../options.ts";
import { copyIn } from "./copy-in.ts";
import { copyOut, prepareFolder } from "./copy-out.ts";
import { changesSince, readTree } from "./tree.ts";

/** Brings in what `--disk` and `--dir` name. Returns what does the rest, after the run. */
export async function loadStorage(
  files: FileSystem,
  options: MachineOptions,
): Promise<() => Promise<void>> {
  const { out, memory = SETTINGS.memoryMiB.usual } = options;
  const maxBytes = memory * 2 ** 20;
  const disk = options.disk && new (await import("./disk.ts")).Disk(files, options.disk);
  if (disk) await disk.load();
  for (const folder of options.dir ?? []) await copyIn(files, folder);
  if (out) await prepareFolder(out);
  const before = out ? await readTree(files) : new Map();

  return async () => {
    try {
      if (disk) await disk.save(maxBytes);
    } finally {
      if (out) await copyOut(files, changesSince(before, await readTree(files)), out, maxBytes);
    }
  };
}
