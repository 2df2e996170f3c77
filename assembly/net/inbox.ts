import { ENOBUFS } from "../abi/errno";
import { MSG_PEEK } from "../abi/net";
import { OpenFile } from "../file/open-file";
import { ByteQueue } from "../ipc/byte-queue";
import { Link, List } from "../lib/list";
import { charge, refund } from "../memory/budget";
import { Address } from "./address";
import { Message, releaseAll, retainAll } from "./message";
import { countInFlight } from "./rights";

/** What the budget is charged for a record, and for each file in it, which may be in no table. */
const RECORD_BYTES: u32 = 512;
const FILE_BYTES: u32 = 512;

/** A datagram, or a segment of a stream. Any passed descriptors belong to the whole record. */
class Record {
  readonly link: Link<Record> = new Link<Record>();

  constructor(
    public length: u32,
    readonly source: Address | null,
    public files: OpenFile[] | null,
  ) {}
}

function costOf(files: OpenFile[] | null): u32 {
  return files ? files.length * FILE_BYTES : 0;
}

/** What has been sent to a socket and not yet received. A sender writes straight into it. */
export class Inbox {
  /** How many of the files in it are AF_UNIX sockets. */
  heldSockets: i32 = 0;
  private readonly bytes: ByteQueue = new ByteQueue();
  private readonly records: List<Record> = new List<Record>();

  constructor(private readonly isStream: bool) {}

  get isEmpty(): bool {
    return this.records.length === 0;
  }

  get length(): u32 {
    return this.bytes.length;
  }

  get nextRecordLength(): u32 {
    const record = this.records.peek();
    return record ? record.length : 0;
  }

  /** Returns the unused part of `capacity`. Each record has a cost, so empty ones use it up too. */
  roomWithin(capacity: u32): u32 {
    return capacity - min(capacity, this.bytes.length + this.records.length * RECORD_BYTES);
  }

  /** Appends `count` bytes of the message, with its files. Returns 0, or an error and no change. */
  put(message: Message, count: u32, source: Address | null): i32 {
    const files = message.files;
    const last = this.records.last;
    const extended = this.isStream && !files && last && !last.item.files ? last.item : null;
    const cost = extended ? 0 : RECORD_BYTES + costOf(files);
    if (!charge(cost)) return -ENOBUFS;
    const before = this.bytes.length;
    const error = this.bytes.fill(message.transfer, count);
    if (error < 0) {
      message.transfer.moved -= this.bytes.length - before;
      this.bytes.dropNewest(this.bytes.length - before);
      refund(cost);
      return error;
    }
    if (extended) {
      extended.length += count;
      return 0;
    }
    const record = new Record(count, source, files);
    this.records.append(record.link, record);
    retainAll(files);
    this.heldSockets += countInFlight(files, 1);
    message.files = null;
    return 0;
  }

  /** Fills the message from an inbox that is not empty. Returns 0, or an error and no change. */
  take(message: Message): i32 {
    const transfer = message.transfer;
    const first = this.records.first!;
    // `put` merges records without files, and a read of a stream ends at one that has some.
    const next = first.next;
    const spansTwo = this.isStream && !first.item.files && transfer.remaining > first.item.length;
    const last = spansTwo && next ? next.item : first.item;
    const length = last === first.item ? last.length : first.item.length + last.length;
    const count = min(length, transfer.remaining);
    const before = transfer.moved;
    const error = this.bytes.peek(transfer, count);
    if (error < 0) {
      transfer.moved = before;
      return error;
    }
    message.address = last.source;
    const files = last.files;
    message.files = files ? files.slice() : null;
    retainAll(files);
    if (!this.isStream) message.excess = length - count;
    if (message.flags & MSG_PEEK) return 0;

    this.dropFiles(last);
    if (last !== first.item) this.remove(first.item);
    this.bytes.dropOldest(count + message.excess);
    last.length = length - count - message.excess;
    if (last.length === 0) this.remove(last);
    return 0;
  }

  clear(): void {
    for (let record = this.records.peek(); record; record = this.records.peek())
      this.remove(record);
    this.bytes.clear();
  }

  private remove(record: Record): void {
    record.link.leave();
    this.dropFiles(record);
    refund(RECORD_BYTES);
  }

  private dropFiles(record: Record): void {
    const files = record.files;
    record.files = null;
    this.heldSockets += countInFlight(files, -1);
    refund(costOf(files));
    releaseAll(files);
  }
}
