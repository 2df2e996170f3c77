import { FileType } from "../abi/constants/files.ts";
import type { FileStatus } from "../kernel/structs.ts";

class Kind {
  readonly #type: number;

  constructor(mode: number) {
    this.#type = mode & FileType.S_IFMT;
  }

  isFile(): boolean {
    return this.#type === FileType.S_IFREG;
  }

  isDirectory(): boolean {
    return this.#type === FileType.S_IFDIR;
  }

  isSymbolicLink(): boolean {
    return this.#type === FileType.S_IFLNK;
  }

  isFIFO(): boolean {
    return this.#type === FileType.S_IFIFO;
  }

  isSocket(): boolean {
    return this.#type === FileType.S_IFSOCK;
  }

  isCharacterDevice(): boolean {
    return this.#type === FileType.S_IFCHR;
  }
}

export interface Dirent extends Kind {
  readonly name: string;
  readonly parentPath: string;
}

export interface Stats extends Kind, FileStatus {
  readonly atimeMs: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
  readonly atime: Date;
  readonly mtime: Date;
  readonly ctime: Date;
}

export function toDirent(parentPath: string, name: string, type: number): Dirent {
  return Object.assign(new Kind(type), { name, parentPath });
}

export function toStats(status: FileStatus): Stats {
  const atimeMs = Number(status.atimeNs) / 1e6;
  const mtimeMs = Number(status.mtimeNs) / 1e6;
  const ctimeMs = Number(status.ctimeNs) / 1e6;
  const dates = { atime: new Date(atimeMs), mtime: new Date(mtimeMs), ctime: new Date(ctimeMs) };
  return Object.assign(new Kind(status.mode), status, { atimeMs, mtimeMs, ctimeMs }, dates);
}
