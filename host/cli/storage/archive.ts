// A machine's home directory as a tar archive. docs/cli.md describes the format.
import { createTarDecoder, createTarPacker, type ParsedTarEntry, type TarHeader } from "modern-tar";
import { except } from "../../api/fs.ts";
import type { FileSystem, Stats } from "../../index.ts";
import type { Tree } from "./tree.ts";

const VERSION = 1;
const PERMISSION_BITS = 0o7777;
const SECOND = 1_000_000_000n;
const NOTE_MARK = "forkbox ";
/** Lone surrogates stand for bytes that are not UTF-8, and a leading byte-order mark gets lost. */
const UNSPELLABLE = /\p{Surrogate}|^\ufeff/u;

/** What we keep in an entry's pax comment, which every other reader ignores. */
interface Note {
  readonly version?: number;
  readonly name?: string;
  readonly linkname?: string;
}

/** Sockets have no place in an archive, and are left out. */
export function writeArchive(files: FileSystem, tree: Tree): ReadableStream<Uint8Array> {
  const { readable, controller } = createTarPacker();
  const add = async (header: TarHeader, contents?: Uint8Array) => {
    const body = controller.add(header).getWriter();
    if (contents?.length) await body.write(contents);
    await body.close();
  };
  const addAll = async () => {
    await add(headerFor("./", await files.stat("."), { type: "directory" }, { version: VERSION }));
    const firstNames = new Map<number, string>();
    for (const [path, status] of tree) {
      if (status.isSocket()) continue;
      const name = `./${path}${status.isDirectory() ? "/" : ""}`;
      const first = firstNames.get(status.ino);
      if (!first && status.nlink > 1) firstNames.set(status.ino, name);
      const kind = first
        ? { type: "link" as const, linkname: first }
        : await kindOf(files, path, status);
      const contents = kind.type === "file" ? await files.readFile(path) : undefined;
      await add({ ...headerFor(name, status, kind), size: contents?.length ?? 0 }, contents);
    }
    controller.finalize();
  };
  addAll().catch((error: unknown) => controller.error(error));
  return readable;
}

type Kind = Pick<TarHeader, "type" | "linkname">;

async function kindOf(files: FileSystem, path: string, status: Stats): Promise<Kind> {
  if (status.isSymbolicLink()) return { type: "symlink", linkname: await files.readlink(path) };
  if (status.isFile()) return { type: "file" };
  if (status.isDirectory()) return { type: "directory" };
  if (status.isFIFO()) return { type: "fifo" };
  throw new Error(`${path} is a device`);
}

function headerFor(name: string, status: Stats, kind: Kind, more: Note = {}): TarHeader {
  const { mode, uid, gid, mtime, mtimeNs } = status;
  const { linkname } = kind;
  const note =
    UNSPELLABLE.test(name) || UNSPELLABLE.test(linkname ?? "") ? { name, linkname } : more;
  const pax = {
    ...(mtimeNs % SECOND !== 0n && { mtime: formatTime(mtimeNs) }),
    ...(Object.keys(note).length > 0 && { comment: NOTE_MARK + JSON.stringify(note) }),
  };
  return { name, size: 0, ...kind, mode: mode & PERMISSION_BITS, uid, gid, mtime, pax };
}

/** Everything lands beneath the home directory, and belongs to the machine's user. */
export async function readArchive(files: FileSystem, archive: ReadableStream<Uint8Array>) {
  const directories = new Map<string, TarHeader | undefined>([[".", undefined]]);

  /** Makes the directories above a name, and refuses one that would pass through a link. */
  const place = async (name: string): Promise<string> => {
    const names = name.split("/").filter((each) => each !== "" && each !== ".");
    if (names.includes("..")) throw new Error(`${name} leads out of the archive`);
    for (let depth = 1; depth < names.length; depth++) await enter(names.slice(0, depth).join("/"));
    return names.join("/") || ".";
  };
  const enter = async (path: string): Promise<void> => {
    if (directories.has(path)) return;
    const existing = await files.lstat(path).catch(except("ENOENT"));
    if (!existing) await files.mkdir(path);
    else if (!existing.isDirectory())
      throw new Error(`${path} is used as a directory, and is none`);
    directories.set(path, undefined);
  };

  for await (const entry of archive.pipeThrough(createTarDecoder({ strict: true }))) {
    const header = withNote(entry.header);
    const path = await place(header.name);
    if (header.type === "directory") {
      await enter(path);
      directories.set(path, header);
    } else if (header.type === "link") {
      const existing = await place(header.linkname ?? "");
      if (existing !== path) await files.rm(path, { force: true });
      if (existing !== path) await files.link(existing, path);
    } else {
      await files.rm(path, { force: true });
      await create(files, path, { ...entry, header });
      await restore(files, path, header);
    }
  }
  // Last, since each new name has touched its directory.
  for (const [path, header] of directories) if (header) await restore(files, path, header);
}

function withNote(header: TarHeader): TarHeader {
  const { comment = "", ...others } = header.pax ?? {};
  if (Object.keys(others).some((key) => key.startsWith("GNU.sparse."))) {
    throw new Error(`${header.name} is a sparse file; pack it without --sparse`);
  }
  const note: Note = comment.startsWith(`${NOTE_MARK}{`)
    ? JSON.parse(comment.slice(NOTE_MARK.length))
    : {};
  const { version = VERSION, name = header.name, linkname = header.linkname } = note;
  if (version > VERSION) throw new Error(`it has version ${version}, which needs a newer forkbox`);
  return { ...header, name, linkname };
}

async function create(files: FileSystem, path: string, { header, body }: ParsedTarEntry) {
  if (header.type === "file") await files.writeFile(path, body);
  else if (header.type === "symlink") await files.symlink(header.linkname ?? "", path);
  else if (header.type === "fifo") await files.mkfifo(path);
  else throw new Error(`${header.name} is a device`);
}

async function restore(files: FileSystem, path: string, header: TarHeader): Promise<void> {
  if (header.type !== "symlink") await files.chmod(path, (header.mode ?? 0) & PERMISSION_BITS);
  const time = parseTime(header.pax?.mtime) ?? header.mtime ?? 0;
  await files.lutimes(path, time, time);
}

function formatTime(nanoseconds: bigint): string {
  if (nanoseconds < 0n) return `-${formatTime(-nanoseconds)}`;
  return `${nanoseconds / SECOND}.${String(nanoseconds % SECOND).padStart(9, "0")}`;
}

function parseTime(text = ""): bigint | undefined {
  const [, whole, fraction = ""] = /^(-?\d{1,18})(?:\.(\d+))?$/.exec(text) ?? [];
  return whole === undefined ? undefined : BigInt(whole + fraction.padEnd(9, "0").slice(0, 9));
}
