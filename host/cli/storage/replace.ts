import { randomBytes } from "node:crypto";
import * as fs from "node:fs/promises";
import { dirname, join } from "node:path";
import { encodeName } from "../../machine/names.ts";

/** A guest's name need not be UTF-8. */
export const hostPath = (path: string): Buffer => Buffer.from(encodeName(path));

/**
 * Has `make` create a file under a new name, and then renames that. So `path` is never half
 * written, and if it is a link, the link is replaced and not what it leads to.
 */
export async function replace(path: string, make: (draft: Buffer) => Promise<void>): Promise<void> {
  const draft = hostPath(join(dirname(path), `.forkbox-${randomBytes(6).toString("hex")}.tmp`));
  try {
    await make(draft);
    await fs.rename(draft, hostPath(path));
  } catch (error) {
    await fs.rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
}
