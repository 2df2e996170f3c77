/** A regular file's bytes, or what waits in a pipe. A dot stands for a zero byte. */
interface Contents {
  readonly isPipe: boolean;
  text: string;
}

interface OpenFile {
  readonly contents: Contents;
  readonly readable: boolean;
  readonly writable: boolean;
  append: boolean;
  offset: number;
}

interface Descriptor {
  readonly file: OpenFile;
  readonly closeOnExec: boolean;
}

/** `a` is a descriptor or a file's number. interpreter.c gives each name its meaning. */
export interface Operation {
  readonly name: string;
  readonly a: number;
  readonly b: number;
  readonly text: string;
}

export const KILLED_BY_SIGPIPE = "signal 13";
export const FIRST_FREE_FD = 3;

/** What POSIX says about descriptors, regular files and non-blocking pipes that never fill. */
export class Model {
  readonly #names = new Map<number, Contents>();
  #table = new Map<number, Descriptor>();

  /** The line that the interpreter prints for this operation. */
  perform(operation: Operation, forked: boolean): string {
    const parentTable = this.#table;
    if (forked) this.#table = new Map(parentTable);
    const result = this.#withoutDescriptor(operation) ?? this.#onDescriptor(operation);
    this.#table = parentTable;
    return String(result);
  }

  #withoutDescriptor({ name, a, text }: Operation): number | string | undefined {
    if (name === "open") return this.#open(a, text);
    if (name === "unlink") return this.#names.delete(a) ? 0 : "ENOENT";
    if (name === "size") return this.#names.get(a)?.text.length ?? "ENOENT";
    if (name !== "pipe") return undefined;
    const contents = { isPipe: true, text: "" };
    return this.#openContents(contents, "r") * 100 + this.#openContents(contents, "w");
  }

  #onDescriptor({ name, a, b, text }: Operation): number | string {
    const descriptor = this.#table.get(a);
    if (!descriptor) return "EBADF";
    const { file } = descriptor;
    switch (name) {
      case "close":
        this.#table.delete(a);
        return 0;
      case "dup":
        return this.#install({ file, closeOnExec: false });
      case "dup2":
        if (a !== b) this.#table.set(b, { file, closeOnExec: false });
        return b;
      case "read":
        return this.#read(file, b);
      case "write":
        return this.#write(file, text);
      case "seek":
        return seek(file, b, text);
      case "truncate":
        if (file.contents.isPipe || !file.writable) return "EINVAL";
        file.contents.text = file.contents.text.slice(0, b).padEnd(b, ".");
        return 0;
      case "setAppend":
        file.append = b === 1;
        return 0;
      case "setCloseOnExec":
        this.#table.set(a, { file, closeOnExec: b === 1 });
        return 0;
      case "getCloseOnExec":
        return Number(descriptor.closeOnExec);
      default:
        throw new Error(`unknown operation ${name}`);
    }
  }

  #open(name: number, flags: string): number | string {
    const existing = this.#names.get(name);
    if (existing && flags.includes("x")) return "EEXIST";
    if (!existing && !flags.includes("c")) return "ENOENT";
    const contents = existing ?? { isPipe: false, text: "" };
    this.#names.set(name, contents);
    if (flags.includes("t")) contents.text = "";
    return this.#openContents(contents, flags);
  }

  #openContents(contents: Contents, flags: string): number {
    const has = (flag: string) => flags.includes(flag);
    const file = { contents, readable: has("r"), writable: has("w"), append: has("a"), offset: 0 };
    return this.#install({ file, closeOnExec: has("e") });
  }

  #install(descriptor: Descriptor): number {
    let fd = FIRST_FREE_FD;
    while (this.#table.has(fd)) fd++;
    this.#table.set(fd, descriptor);
    return fd;
  }

  #isOpen(contents: Contents, end: "readable" | "writable"): boolean {
    return [...this.#table.values()].some(({ file }) => file.contents === contents && file[end]);
  }

  #read(file: OpenFile, most: number): string {
    const { contents } = file;
    if (!file.readable) return "EBADF";
    if (contents.isPipe && !contents.text && this.#isOpen(contents, "writable")) return "EAGAIN";
    const taken = contents.text.slice(file.offset, file.offset + most);
    if (contents.isPipe) contents.text = contents.text.slice(most);
    else file.offset += taken.length;
    return `${taken}${taken.length}`;
  }

  #write(file: OpenFile, text: string): number | string {
    const { contents } = file;
    if (!file.writable) return "EBADF";
    if (contents.isPipe && !this.#isOpen(contents, "readable")) return KILLED_BY_SIGPIPE;
    const start = contents.isPipe || file.append ? contents.text.length : file.offset;
    const before = contents.text.slice(0, start).padEnd(start, ".");
    contents.text = before + text + contents.text.slice(start + text.length);
    if (!contents.isPipe) file.offset = start + text.length;
    return text.length;
  }
}

function seek(file: OpenFile, distance: number, whence: string): number | string {
  if (file.contents.isPipe) return "ESPIPE";
  const origin = { start: 0, current: file.offset }[whence] ?? file.contents.text.length;
  if (origin + distance < 0) return "EINVAL";
  file.offset = origin + distance;
  return file.offset;
}
