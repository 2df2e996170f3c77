// Sockets, all inside the machine. From the bottom up:
//   address.ts, message.ts, inbox.ts   what is sent, and where it waits
//   domain.ts, unix.ts, inet.ts        how sockets are named and found
//   socket.ts, options.ts, rights.ts   what every socket has
//   datagram.ts, connection.ts         the two kinds of socket
//   io.ts                              sending and receiving that waits
import { O_NONBLOCK, O_RDWR, S_IFSOCK } from "../abi/files";
import { AF_UNIX, MSG_NOSIGNAL, SOCK_DGRAM, SOCK_STREAM } from "../abi/net";
import { POLLERR, POLLHUP, POLLIN, POLLOUT, POLLRDHUP } from "../abi/poll";
import { currentProcess } from "../cpu/context";
import { Inode } from "../file/inode";
import { OpenFile } from "../file/open-file";
import { WaitQueue } from "../lib/wait-queue";
import { charge, refund } from "../memory/budget";
import { Transfer } from "../memory/transfer";
import { Address } from "./address";
import { Domain } from "./domain";
import { Inbox } from "./inbox";
import { receive, send } from "./io";
import { Message } from "./message";
import { Options } from "./options";
import { SocketFile } from "./unix";

const SOCKET_BYTES = 2048;

/** Charges for a new socket, or returns false. Closing the socket refunds the charge. */
export function chargeSocket(): bool {
  return charge(SOCKET_BYTES);
}

/** The process and user ids that SO_PEERCRED reports. */
export class Identity {
  constructor(
    readonly pid: i32,
    readonly uid: u32,
    readonly gid: u32,
  ) {}

  static ofCaller(): Identity {
    const process = currentProcess();
    const credentials = process.credentials;
    return new Identity(process.pid, credentials.effectiveUid, credentials.effectiveGid);
  }
}

export abstract class Socket extends OpenFile {
  options: Options = new Options();
  name: Address;
  nameFile: SocketFile | null = null;
  /** Null unless the socket is connected. */
  peerName: Address | null = null;
  peerIdentity: Identity | null = null;
  readonly inbox: Inbox;
  /** An error that no call has reported yet (SO_ERROR), or 0. */
  pendingError: i32 = 0;
  isReadShut: bool = false;
  isWriteShut: bool = false;
  timesInFlight: i32 = 0;
  readonly readable: WaitQueue = new WaitQueue();
  readonly writable: WaitQueue = new WaitQueue();
  /** Where other sockets wait after finding this socket's inbox or backlog full. */
  readonly drained: WaitQueue = new WaitQueue();

  constructor(
    readonly domain: Domain,
    readonly type: i32,
  ) {
    super(new Inode(S_IFSOCK | 0o777), O_RDWR);
    this.name = new Address(domain.family);
    this.inbox = new Inbox(type === SOCK_STREAM);
  }

  get isUnix(): bool {
    return this.domain.family === AF_UNIX;
  }

  get isBlocking(): bool {
    return !(this.flags & O_NONBLOCK);
  }

  /** `trySend` and `tryReceive` do what they can without blocking, and return 0 or an error. */
  abstract trySend(message: Message): i32;
  abstract tryReceive(message: Message): i32;
  abstract shutdown(reads: bool, writes: bool): i32;

  /** May block. */
  abstract connect(address: Address): i32;

  /** Connects two new AF_UNIX sockets of one type. */
  abstract pairWith(other: Socket): void;

  /** Whether the socket accepts a connection or datagram from `source`. */
  abstract answers(source: Address): bool;

  /** How many bytes a send would find room for. */
  abstract room(): u32;

  protected abstract maySend(): bool;

  isListening(): bool {
    return false;
  }

  /** Returns the number of unread bytes or, for a listener, of connections not yet accepted. */
  waitingInput(): i32 {
    return this.inbox.length;
  }

  /** The socket that keeps this inbox alive: this one, or the listener whose backlog it is in. */
  holder(): Socket {
    return this;
  }

  holdsSockets(): bool {
    return this.inbox.heldSockets > 0;
  }

  /** Returns the socket's own address, as getsockname reports it. */
  localName(): Address {
    return this.peerName ? this.domain.sourceName(this) : this.name;
  }

  takeError(): i32 {
    const error = this.pendingError;
    this.pendingError = 0;
    return error;
  }

  wakeAll(): void {
    this.readable.wakeAll();
    this.writable.wakeAll();
    this.drained.wakeAll();
  }

  /** A socket does its own blocking, so that it can apply SO_RCVTIMEO and SO_SNDTIMEO. */
  waitsByItself(): bool {
    return true;
  }

  read(transfer: Transfer): i32 {
    if (transfer.total === 0) return 0;
    const message = new Message(transfer, 0);
    const error = receive(this, message);
    message.releaseFiles();
    return error;
  }

  write(transfer: Transfer): i32 {
    return send(this, new Message(transfer, MSG_NOSIGNAL));
  }

  poll(): i32 {
    let events = this.maySend() ? POLLOUT : 0;
    if (!this.inbox.isEmpty) events |= POLLIN;
    if (this.isReadShut) events |= POLLIN | POLLRDHUP;
    if (this.isReadShut && this.isWriteShut) events |= POLLHUP;
    return this.pendingError < 0 ? events | POLLERR : events;
  }

  queueFor(event: i32): WaitQueue | null {
    return event === POLLIN ? this.readable : this.writable;
  }

  available(): i32 {
    return this.type === SOCK_DGRAM ? this.inbox.nextRecordLength : this.inbox.length;
  }

  protected close(): void {
    this.domain.unbind(this);
    this.inbox.clear();
    this.wakeAll();
    refund(SOCKET_BYTES);
  }
}
