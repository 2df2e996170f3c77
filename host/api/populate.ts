/** The files that a machine starts with. */

import { toBytes } from "../bytes.ts";
import type { FileSystem } from "./fs.ts";
import { isMemFS, listMemFS, type MemFS, readFromMemFS } from "./memfs.ts";
import { misuse } from "./options.ts";

/** Contents by path. A relative one starts at the home directory. */
export type FileSource = Readonly<Record<string, string | Uint8Array>> | MemFS;

const PROGRAM_MARKS = ["\0asm", "#!"];

export async function populate(fs: FileSystem, files: FileSource): Promise<void> {
  if (typeof files !== "object" || Symbol.iterator in files)
    misuse("files must be an object of contents by path");
  if (isMemFS(files)) {
    for (const [path, isDirectory] of listMemFS(files)) {
      if (isDirectory) await fs.mkdir(path, { recursive: true });
      else await addFile(fs, path, readFromMemFS(files, path));
    }
    return;
  }
  for (const [path, contents] of Object.entries(files)) {
    if (typeof contents !== "string" && !(contents instanceof Uint8Array)) {
      misuse(`${path}: a file's content must be a string or a Uint8Array`);
    }
    await addFile(fs, path, toBytes(contents));
  }
}

/** Makes the missing directories. A module or a script is executable. */
async function addFile(fs: FileSystem, path: string, contents: Uint8Array): Promise<void> {
  const folder = path.slice(0, Math.max(0, path.lastIndexOf("/")));
  if (folder) await fs.mkdir(folder, { recursive: true });
  await fs.writeFile(path, contents, { mode: isProgram(contents) ? 0o755 : 0o644 });
}

/** Whether it starts like a module or a script. */
export function isProgram(contents: Uint8Array): boolean {
  const start = String.fromCharCode(...contents.subarray(0, 4));
  return PROGRAM_MARKS.some((mark) => start.startsWith(mark));
}
