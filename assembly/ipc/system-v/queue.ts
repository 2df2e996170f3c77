import { E2BIG, EFAULT, EIDRM, ENOMSG, EPERM } from "../../abi/errno";
import { MSG_EXCEPT, MSG_NOERROR, QueueStatus } from "../../abi/ipc";
import { currentProcess } from "../../cpu/context";
import { chargeFuel } from "../../fuel";
import { List } from "../../lib/list";
import { WaitQueue } from "../../lib/wait-queue";
import { blankStruct, readStruct, UserPointer, writeStruct } from "../../memory/user";
import { QueuedMessage, Receiver, releaseMessages } from "../message";
import { failAll, Request } from "../request";
import { IpcObject, IpcTable, secondsNow } from "./object";

const MSGMNI = 32_000;
const MSGMNB: u32 = 16_384;
const STEP_COST: u32 = 8;

export const queues = new IpcTable<TypedQueue>(MSGMNI);

export class TypedReceiver extends Receiver {
  /** `buffer` has room for the type, and then for `size` bytes. */
  constructor(
    buffer: UserPointer,
    size: u32,
    readonly type: i32,
    private readonly flags: i32,
  ) {
    super(buffer + sizeof<i32>(), size, buffer);
  }

  wants(message: QueuedMessage): bool {
    chargeFuel(STEP_COST);
    if (this.type <= 0) return this.type === 0 || -message.tag >= this.type;
    return (message.tag === this.type) !== ((this.flags & MSG_EXCEPT) !== 0);
  }

  hasRoomFor(message: QueuedMessage): bool {
    return message.length <= this.size || (this.flags & MSG_NOERROR) !== 0;
  }
}

export class TypedQueue extends IpcObject {
  readonly receivers: List<Request> = new List<Request>();
  readonly writable: WaitQueue = new WaitQueue();
  private readonly messages: List<QueuedMessage> = new List<QueuedMessage>();
  private bytes: u32 = 0;
  /** The most bytes in the queue. It also limits the number of messages, which may be empty. */
  private capacity: u32 = MSGMNB;
  private sent: i64 = 0;
  private received: i64 = 0;
  private lastSender: i32 = 0;
  private lastReceiver: i32 = 0;

  hasRoomFor(length: u32): bool {
    return u64(this.bytes) + length <= this.capacity && u32(this.messages.length) < this.capacity;
  }

  send(message: QueuedMessage): void {
    this.sent = secondsNow();
    this.lastSender = currentProcess().pid;
    for (let link = this.receivers.first; link; ) {
      const receiver = link.item as TypedReceiver;
      link = link.next;
      if (!receiver.wants(message)) continue;
      const result = this.deliver(message, receiver);
      receiver.serve(result);
      if (result !== -E2BIG) return;
    }
    this.messages.append(message.link, message);
    this.bytes += message.length;
  }

  /** Returns the length, or an error. */
  receive(receiver: TypedReceiver): i32 {
    const message = this.choose(receiver);
    if (!message) return -ENOMSG;
    const result = this.deliver(message, receiver);
    if (result === -E2BIG) return result;
    this.bytes -= message.length;
    this.writable.wakeAll();
    return result;
  }

  writeStatus(to: UserPointer): i32 {
    const status = blankStruct<QueueStatus>();
    this.describe(status);
    status.sent = this.sent;
    status.received = this.received;
    status.changed = this.changed;
    status.bytes = this.bytes;
    status.count = this.messages.length;
    status.capacity = this.capacity;
    status.lastSender = this.lastSender;
    status.lastReceiver = this.lastReceiver;
    return writeStruct(to, status);
  }

  configure(from: UserPointer): i32 {
    const status = readStruct<QueueStatus>(from);
    if (!status) return -EFAULT;
    const capacity = status.capacity;
    if (capacity > MSGMNB && !currentProcess().credentials.isSuperUser) return -EPERM;
    const error = super.configure(from);
    if (error < 0) return error;
    this.capacity = capacity;
    this.writable.wakeAll();
    return 0;
  }

  remove(): void {
    queues.delete(this);
    releaseMessages(this.messages);
    failAll(this.receivers, -EIDRM);
    this.writable.wakeAll();
  }

  /** Returns the first matching message or, for a negative type, the first with the lowest type. */
  private choose(receiver: TypedReceiver): QueuedMessage | null {
    let best: QueuedMessage | null = null;
    for (let link = this.messages.first; link; link = link!.next) {
      const message = link.item;
      if (!receiver.wants(message)) continue;
      if (receiver.type >= 0) return message;
      if (!best || message.tag < best.tag) best = message;
    }
    return best;
  }

  private deliver(message: QueuedMessage, receiver: TypedReceiver): i32 {
    if (!receiver.hasRoomFor(message)) return -E2BIG;
    this.received = secondsNow();
    this.lastReceiver = receiver.thread.process.pid;
    return receiver.take(message);
  }
}
