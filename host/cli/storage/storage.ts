import { SETTINGS } from "../../api/options.ts";
import type { FileSystem } from "../../index.ts";
import type { MachineOptions } from "../options.ts";
import { changesSince, readTree } from "./tree.ts";

/** Brings in what `--disk` and `--dir` name, and loads only their code. Returns what does the rest. */
export async function loadStorage(
  files: FileSystem,
  options: MachineOptions,
): Promise<() => Promise<void>> {
  const { out, memory = SETTINGS.memoryMiB.usual } = options;
  const maxBytes = memory * 2 ** 20;
  const disk = options.disk && new (await import("./disk.ts")).Disk(files, options.disk);
  if (disk) await disk.load();
  for (const folder of options.dir ?? [])
    await (await import("./copy-in.ts")).copyIn(files, folder);
  const output = out ? await import("./copy-out.ts") : undefined;
  if (out) await output!.prepareFolder(out);
  const before = out ? await readTree(files) : new Map();

  return async () => {
    try {
      if (disk) await disk.save(maxBytes);
    } finally {
      if (out)
        await output!.copyOut(files, changesSince(before, await readTree(files)), out, maxBytes);
    }
  };
}
