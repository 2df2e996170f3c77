// Datagram sockets. When the receiver is full, UDP drops the datagram, and an AF_UNIX sender waits.
import {
  EAGAIN,
  ECONNREFUSED,
  EDESTADDRREQ,
  EINVAL,
  EMSGSIZE,
  ENOTCONN,
  EPERM,
  EPIPE,
} from "../abi/errno";
import { AF_UNSPEC } from "../abi/net";
import { Waiter } from "../lib/wait-queue";
import { Address } from "./address";
import { Message } from "./message";
import { checkPassage } from "./rights";
import { Identity, Socket } from "./socket";

const MAX_UDP_BYTES: u32 = 65507;

/** Wakes a sender's `writable` queue when its peer, which may have many senders, has room again. */
class RoomWaiter extends Waiter {
  constructor(readonly sender: Socket) {
    super();
  }

  notify(): void {
    this.link.leave();
    this.sender.writable.wakeAll();
  }
}

export class DatagramSocket extends Socket {
  /** The connected peer, for AF_UNIX only. UDP looks its peer up for each datagram. */
  private peer: DatagramSocket | null = null;
  private isClosed: bool = false;
  private roomWaiter: RoomWaiter | null = null;

  connect(address: Address): i32 {
    if (address.family === AF_UNSPEC) {
      this.setPeer(null, null);
      return 0;
    }
    const route = this.domain.route(this, address);
    if (route.error < 0) return route.error;
    const peer = this.isUnix ? (route.socket as DatagramSocket) : null;
    if (peer && !peer.accepts(this)) return -EPERM;
    this.setPeer(peer, this.domain.peerName(address, peer));
    return 0;
  }

  pairWith(other: Socket): void {
    const peer = other as DatagramSocket;
    this.setPeer(peer, peer.name);
    peer.setPeer(this, this.name);
    this.peerIdentity = Identity.ofCaller();
    peer.peerIdentity = this.peerIdentity;
  }

  answers(source: Address): bool {
    const peerName = this.peerName;
    return !peerName || (peerName.host === source.host && peerName.port === source.port);
  }

  trySend(message: Message): i32 {
    if (this.pendingError < 0) return this.takeError();
    if (this.isWriteShut) return -EPIPE;
    return this.isUnix ? this.sendLocally(message) : this.sendUdp(message);
  }

  tryReceive(message: Message): i32 {
    if (this.pendingError < 0) return this.takeError();
    if (this.inbox.isEmpty) return this.isReadShut ? 0 : -EAGAIN;
    this.drained.wakeAll();
    return this.inbox.take(message);
  }

  shutdown(reads: bool, writes: bool): i32 {
    if (!this.isUnix && !this.peerName) return -ENOTCONN;
    if (reads) this.isReadShut = true;
    if (writes) this.isWriteShut = true;
    this.wakeAll();
    return 0;
  }

  room(): u32 {
    const peer = this.peer;
    return peer ? peer.inbox.roomWithin(this.options.sendBuffer) : this.options.sendBuffer;
  }

  protected maySend(): bool {
    if (this.room() > 0) return true;
    this.awaitRoom();
    return false;
  }

  protected close(): void {
    this.isClosed = true;
    this.setPeer(null, null);
    super.close();
  }

  private accepts(sender: DatagramSocket): bool {
    return !this.peer || this.peer === sender;
  }

  private setPeer(peer: DatagramSocket | null, name: Address | null): void {
    this.peer = peer;
    this.peerName = name;
    const waiter = this.roomWaiter;
    if (waiter) waiter.notify();
  }

  private awaitRoom(): void {
    if (!this.roomWaiter) this.roomWaiter = new RoomWaiter(this);
    this.peer!.drained.add(this.roomWaiter!);
  }

  private sendLocally(message: Message): i32 {
    if (message.transfer.total > this.options.sendBuffer) return -EMSGSIZE;
    const address = message.address;
    let target = this.peer;
    if (address) {
      const route = this.domain.route(this, address);
      if (route.error < 0) return route.error;
      target = route.socket as DatagramSocket;
    }
    if (!target) return -ENOTCONN;
    if (target.isClosed) {
      this.setPeer(null, null);
      return -ECONNREFUSED;
    }
    if (!target.accepts(this)) return -EPERM;
    if (target.isReadShut) return -EPIPE;
    if (target.inbox.roomWithin(this.options.sendBuffer) > 0) {
      return checkPassage(message.files, target) || this.deliver(message, target);
    }
    if (target === this.peer) this.awaitRoom();
    message.obstacle = target.drained;
    return -EAGAIN;
  }

  private sendUdp(message: Message): i32 {
    const transfer = message.transfer;
    const address = message.address ? message.address : this.peerName;
    if (!address) return -EDESTADDRREQ;
    if (transfer.total > MAX_UDP_BYTES) return -EMSGSIZE;
    const route = this.domain.route(this, address);
    if (route.error < 0) return route.error;
    if (address.port === 0) return -EINVAL;
    const target = route.socket;
    if (target && target.inbox.roomWithin(target.options.receiveBuffer) > 0) {
      return this.deliver(message, target);
    }
    const error = transfer.discard();
    // If no socket has that port, only a sender that is connected to it gets ECONNREFUSED.
    if (
      error === 0 &&
      !target &&
      this.peerName &&
      this.answers(this.domain.peerName(address, null))
    ) {
      this.pendingError = -ECONNREFUSED;
      this.wakeAll();
    }
    return error;
  }

  private deliver(message: Message, target: Socket): i32 {
    const error = target.inbox.put(message, message.transfer.total, this.domain.sourceName(this));
    target.readable.wakeAll();
    return error;
  }
}
