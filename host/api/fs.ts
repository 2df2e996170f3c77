import { OpenFlag } from "../abi/constants/files.ts";
import { NO_BYTES, toBytes } from "../bytes.ts";
import { ForkboxError } from "../errors.ts";
import type { FileOperation, Files } from "../kernel/files.ts";
import type { Extent } from "../kernel/structs.ts";
import type { Link } from "./link.ts";
import { isMemFS, type MemFS, readForMemFS, replaceMemFS } from "./memfs.ts";
import { checkNames, checkText, checkWhole, misuse, SETTINGS } from "./options.ts";
import { type Dirent, type Stats, toDirent, toStats } from "./stats.ts";

type Chunk = string | Uint8Array;
type Data = Chunk | Iterable<Chunk> | AsyncIterable<Chunk> | ReadableStream<Chunk>;
type Utf8 = "utf8" | "utf-8";
/** Seconds since 1970, a date, or a bigint of nanoseconds. */
type Time = number | Date | bigint;

interface WriteOptions {
  readonly encoding?: Utf8;
  /** For a new file, less the umask of 022. */
  readonly mode?: number;
  readonly flag?: keyof typeof FLAGS;
}

const { O_APPEND, O_CREAT, O_EXCL, O_TRUNC } = OpenFlag;
const FLAGS = {
  w: O_CREAT | O_TRUNC,
  wx: O_CREAT | O_EXCL,
  a: O_CREAT | O_APPEND,
  ax: O_CREAT | O_APPEND | O_EXCL,
};
const MODE_RANGE = { least: 0, most: 0o177777 };
const MAX_READ_BYTES = 2 ** 31 - 1;

/**
 * A machine's files, with the interface of `node:fs/promises`. A relative path starts at the home
 * directory. New files belong to the machine's user, but permissions are not checked.
 */
export class FileSystem {
  readonly #call: Link["call"];
  readonly #maxReadBytes: number;

  /** @internal */
  constructor(call: Link["call"], memoryMiB: number) {
    this.#call = call;
    this.#maxReadBytes = Math.min(memoryMiB * 2 ** 20, MAX_READ_BYTES);
  }

  readFile(path: string): Promise<Uint8Array>;
  readFile(path: string, options: Utf8 | { readonly encoding: Utf8 }): Promise<string>;
  async readFile(path: string, options?: Utf8 | { readonly encoding?: Utf8 }): Promise<Chunk> {
    const encoding = checkEncoding(typeof options === "object" ? options.encoding : options);
    const bytes = await this.#do("read", path, this.#maxReadBytes);
    return encoding ? new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes) : bytes;
  }

  async writeFile(path: string, data: Data, options: Utf8 | WriteOptions = {}): Promise<void> {
    const { flag = "w", mode = 0o666 } = checkWriteOptions(options);
    if (typeof data === "string" || data instanceof Uint8Array) {
      return this.#do("write", path, toBytes(data), FLAGS[flag], mode);
    }
    const chunks = toIterable(data);
    await this.#do("write", path, NO_BYTES, FLAGS[flag], mode);
    for await (const chunk of chunks) {
      if (typeof chunk !== "string" && !(chunk instanceof Uint8Array)) {
        misuse("a piece of a file must be a string or a Uint8Array");
      }
      await this.#do("write", path, toBytes(chunk), O_APPEND, mode);
    }
  }

  async appendFile(path: string, data: Data, options: Utf8 | WriteOptions = {}): Promise<void> {
    await this.writeFile(path, data, { flag: "a", ...checkWriteOptions(options) });
  }

  async copyFile(from: string, to: string): Promise<void> {
    const [contents, { mode }] = await Promise.all([this.readFile(from), this.stat(from)]);
    await this.writeFile(to, contents);
    await this.chmod(to, mode);
  }

  /** The names are sorted. With `recursive` they are paths from `path`, and no link is followed. */
  readdir(
    path: string,
    options?: { recursive?: boolean; withFileTypes?: false },
  ): Promise<string[]>;
  readdir(path: string, options: { recursive?: boolean; withFileTypes: true }): Promise<Dirent[]>;
  async readdir(
    path: string,
    options: { recursive?: boolean; withFileTypes?: boolean } = {},
  ): Promise<(string | Dirent)[]> {
    checkNames(options, ["recursive", "withFileTypes"]);
    const found: (string | Dirent)[] = [];
    const visit = async (folder: string, prefix: string): Promise<void> => {
      const entries = await this.#do("list", folder);
      for (const { name, type } of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
        const entry = toDirent(folder, name, type);
        found.push(options.withFileTypes ? entry : prefix + name);
        if (options.recursive && entry.isDirectory()) {
          await visit(join(folder, name), `${prefix}${name}/`);
        }
      }
    };
    await visit(path, "");
    return found;
  }

  async mkdir(path: string, options: { recursive?: boolean; mode?: number } = {}): Promise<void> {
    checkNames(options, ["recursive", "mode"]);
    const mode = checkWhole("mode", options.mode ?? 0o777, MODE_RANGE);
    if (!options.recursive) return this.#do("mkdir", path, mode);
    for (const { index } of `${checkText("the path", path)}/`.matchAll(/(?<=[^/])\//g)) {
      await this.#do("mkdir", path.slice(0, index), mode).catch(except("EEXIST"));
    }
    // If the last name exists and is not a directory, this fails with EEXIST.
    if (!(await this.stat(path)).isDirectory()) await this.#do("mkdir", path, mode);
  }

  async mkfifo(path: string, mode = 0o666): Promise<void> {
    await this.#do("mkfifo", path, checkWhole("mode", mode, { least: 0, most: 0o7777 }));
  }

  async rm(path: string, options: { recursive?: boolean; force?: boolean } = {}): Promise<void> {
    checkNames(options, ["recursive", "force"]);
    const status = await this.lstat(path).catch(except(options.force ? "ENOENT" : undefined));
    if (!status) return;
    if (!status.isDirectory() || !options.recursive) return this.unlink(path);
    for (const name of await this.readdir(path)) await this.rm(join(path, name), options);
    await this.rmdir(path);
  }

  rmdir(path: string): Promise<void> {
    return this.#do("remove", path, true);
  }

  unlink(path: string): Promise<void> {
    return this.#do("remove", path, false);
  }

  async rename(from: string, to: string): Promise<void> {
    await this.#do("rename", from, checkText("the path", to));
  }

  async link(existing: string, path: string): Promise<void> {
    await this.#do("link", existing, checkText("the path", path));
  }

  async symlink(target: string, path: string): Promise<void> {
    await this.#do("symlink", target, checkText("the path", path));
  }

  readlink(path: string): Promise<string> {
    return this.#do("readlink", path);
  }

  async stat(path: string): Promise<Stats> {
    return toStats(await this.#do("stat", path, true));
  }

  async lstat(path: string): Promise<Stats> {
    return toStats(await this.#do("stat", path, false));
  }

  /** Fails if there is no such file. */
  async access(path: string): Promise<void> {
    await this.stat(path);
  }

  async chmod(path: string, mode: number): Promise<void> {
    await this.#do("chmod", path, checkWhole("mode", mode, MODE_RANGE));
  }

  async chown(path: string, uid: number, gid: number): Promise<void> {
    checkWhole("uid", uid, SETTINGS.uid);
    await this.#do("chown", path, uid, checkWhole("gid", gid, SETTINGS.uid));
  }

  async utimes(path: string, accessed: Time, modified: Time): Promise<void> {
    await this.#do("setTimes", path, toNanoseconds(accessed), toNanoseconds(modified), true);
  }

  async lutimes(path: string, accessed: Time, modified: Time): Promise<void> {
    await this.#do("setTimes", path, toNanoseconds(accessed), toNanoseconds(modified), false);
  }

  /** Makes a `MemFS` of @wasmer/wasi a copy of the home directory. */
  async saveTo(memory: MemFS): Promise<void> {
    if (!memory || !isMemFS(memory)) misuse("saveTo takes a MemFS of @wasmer/wasi");
    replaceMemFS(memory, await readForMemFS(this, this.#maxReadBytes));
  }

  /** @internal The ranges of a regular file that are not holes, in order. */
  extents(path: string): Promise<Extent[]> {
    return this.#do("extents", path);
  }

  /** @internal The range must lie within a regular file. */
  readAt(path: string, { offset, length }: Extent): Promise<Uint8Array> {
    return this.#do("readAt", path, offset, length);
  }

  /** @internal The file must exist. */
  writeAt(path: string, offset: number, bytes: Uint8Array): Promise<void> {
    return this.#do("write", path, bytes, 0, 0, offset);
  }

  /** @internal Sets the size of a regular file. Any part that is added is a hole. */
  resize(path: string, size: number): Promise<void> {
    return this.#do("resize", path, size);
  }

  /** @internal Makes a visit of a deep tree fast. `LongPaths.useBookmark` has the conditions. */
  async withBookmark<T>(visit: () => Promise<T>): Promise<T> {
    await this.#call("file", "useBookmark", [true]);
    try {
      return await visit();
    } finally {
      await this.#call("file", "useBookmark", [false]);
    }
  }

  async #do<Name extends Exclude<FileOperation, "useBookmark">>(
    operation: Name,
    ...args: Parameters<Files[Name]>
  ): Promise<ReturnType<Files[Name]>> {
    checkText("the path", args[0]);
    return (await this.#call("file", operation, args)) as ReturnType<Files[Name]>;
  }
}

/** Returns a `catch` handler that ignores errors with this code, and rethrows all others. */
export function except(code: string | undefined): (error: unknown) => undefined {
  return (error) => {
    if (!(error instanceof ForkboxError) || error.code !== code) throw error;
  };
}

function toIterable(data: Exclude<Data, Chunk>): Iterable<Chunk> | AsyncIterable<Chunk> {
  if (isStream(data)) {
    return data.locked ? misuse("the stream is already being read") : chunksOf(data);
  }
  if (Symbol.iterator in Object(data) || Symbol.asyncIterator in Object(data)) return data;
  return misuse(
    "a file's content must be a string, a Uint8Array, or an iterable or stream of those",
  );
}

/** `instanceof` would miss a stream from another frame. */
function isStream(data: unknown): data is ReadableStream<Chunk> {
  return typeof Object(data).getReader === "function";
}

/** WebKit's streams cannot be used with `for await`. Like that loop, this cancels if left early. */
async function* chunksOf(stream: ReadableStream<Chunk>): AsyncGenerator<Chunk> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => undefined);
    reader.releaseLock();
  }
}

function join(folder: string, name: string): string {
  return folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

function checkEncoding(encoding: string | undefined): string | undefined {
  if (encoding && !/^utf-?8$/i.test(encoding)) misuse(`the encoding must be utf8, not ${encoding}`);
  return encoding;
}

function checkWriteOptions(given: Utf8 | WriteOptions): WriteOptions {
  const options = typeof given === "string" ? { encoding: given } : given;
  checkNames(options, ["encoding", "mode", "flag"]);
  const { encoding, mode = 0, flag = "w" }: WriteOptions = options;
  checkEncoding(encoding);
  checkWhole("mode", mode, MODE_RANGE);
  if (!Object.hasOwn(FLAGS, flag))
    misuse(`the flag must be one of ${Object.keys(FLAGS).join(", ")}`);
  return options;
}

function toNanoseconds(time: Time): bigint {
  if (typeof time === "bigint") return time;
  const microseconds = Math.round(time instanceof Date ? time.getTime() * 1e3 : time * 1e6);
  return Number.isFinite(microseconds)
    ? BigInt(microseconds) * 1000n
    : misuse(`${time} is no time`);
}
