import { FILE_BLOCK_BYTES, S_IFREG } from "../../abi/files";
import { SegmentStatus, SHM_DEST } from "../../abi/ipc";
import { currentProcess } from "../../cpu/context";
import { RegularFile } from "../../fs/regular-file";
import { alignUp } from "../../lib/bytes";
import { blankStruct, UserPointer, writeStruct } from "../../memory/user";
import { IpcObject, IpcTable, secondsNow } from "./object";

const SHMMNI = 4096;

export const segments = new IpcTable<Segment>(SHMMNI);

/** The content of a segment is a file without a name. */
export class SegmentFile extends RegularFile {
  segment: Segment | null = null;

  constructor(size: u32) {
    super(S_IFREG);
    this.length = alignUp(size, FILE_BLOCK_BYTES);
    this.retain();
  }

  mappingAdded(): void {
    if (this.segment) this.segment!.countMapping(1);
  }

  mappingRemoved(): void {
    if (this.segment) this.segment!.countMapping(-1);
  }
}

export class Segment extends IpcObject {
  private readonly creator: i32 = currentProcess().pid;
  private lastUser: i32 = 0;
  private mappings: i32 = 0;
  private attached: i64 = 0;
  private detached: i64 = 0;

  constructor(
    readonly file: SegmentFile,
    readonly size: u32,
  ) {
    super();
    file.segment = this;
  }

  countMapping(change: i32): void {
    this.mappings += change;
    this.lastUser = currentProcess().pid;
    if (change > 0) this.attached = secondsNow();
    else this.detached = secondsNow();
    this.destroyIfDone();
  }

  writeStatus(to: UserPointer): i32 {
    const status = blankStruct<SegmentStatus>();
    this.describe(status);
    status.attached = this.attached;
    status.detached = this.detached;
    status.changed = this.changed;
    status.size = this.size;
    status.creator = this.creator;
    status.lastUser = this.lastUser;
    status.mappings = this.mappings;
    return writeStruct(to, status);
  }

  remove(): void {
    this.mode |= SHM_DEST;
    segments.forgetKey(this);
    this.destroyIfDone();
  }

  private destroyIfDone(): void {
    if (this.mappings > 0 || !(this.mode & SHM_DEST)) return;
    segments.delete(this);
    this.file.segment = null;
    this.file.release();
  }
}
