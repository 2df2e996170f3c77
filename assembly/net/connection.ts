// Sockets that come in connected pairs: TCP, and AF_UNIX's streams and sequenced packets.
import {
  EAGAIN,
  EALREADY,
  ECONNABORTED,
  ECONNREFUSED,
  ECONNRESET,
  EINPROGRESS,
  EINVAL,
  EISCONN,
  EMSGSIZE,
  ENOBUFS,
  ENOTCONN,
  ENOTSUP,
  EPIPE,
} from "../abi/errno";
import { SOCK_STREAM } from "../abi/net";
import { POLLHUP, POLLIN } from "../abi/poll";
import { current } from "../cpu/context";
import { Link } from "../lib/list";
import { Address } from "./address";
import { waitOn } from "./io";
import { Listener } from "./listener";
import { Message } from "./message";
import { checkPassage } from "./rights";
import { Identity, Socket } from "./socket";

enum State {
  Unconnected,
  Listening,
  /** A TCP connect is in progress. The socket waits in a listener's `callers`. */
  Calling,
  /** The socket stays in this state even after the connection ends. */
  Connected,
}

export class ConnectionSocket extends Socket {
  listener: Listener | null = null;
  /** Links the socket into a listener's `backlog` or `callers`. */
  readonly queueLink: Link<ConnectionSocket> = new Link<ConnectionSocket>();
  /** The listening socket whose backlog holds this socket, or null. */
  acceptor: ConnectionSocket | null = null;
  /** The remote address of the last connection or attempt. A reset does not clear it. */
  destination: Address | null = null;
  private state: State = State.Unconnected;
  /** The other end of the connection. It is null again once that end has closed. */
  private peer: ConnectionSocket | null = null;
  /** Whether a TCP connect has begun whose result no call of `connect` has reported yet. */
  private owesOutcome: bool = false;

  isListening(): bool {
    return this.state === State.Listening;
  }

  answers(_source: Address): bool {
    return this.isListening();
  }

  listen(limit: u32): i32 {
    if (!this.isListening()) {
      if (this.state !== State.Unconnected || this.owesOutcome) return -EINVAL;
      const error = this.domain.prepareToListen(this);
      if (error < 0) return error;
      this.enter(State.Listening);
      this.listener = new Listener(this);
    }
    this.listener!.setLimit(limit);
    return 0;
  }

  connect(address: Address): i32 {
    if (this.owesOutcome)
      return this.outcomeOfCall(current.call.isRetry ? -EINPROGRESS : -EALREADY);
    if (this.state !== State.Unconnected) return this.isUnix && this.listener ? -EINVAL : -EISCONN;
    const route = this.domain.route(this, address);
    if (route.error < 0) return route.error;
    const server = route.socket;
    const listener = server ? (server as ConnectionSocket).listener : null;
    this.destination = this.domain.peerName(address, server);
    if (!this.isUnix) return this.call(listener);
    if (!listener) return -ECONNREFUSED;
    if (listener.isFull) return waitOn(this, listener.socket.drained, this.options.sendTimeout);
    return listener.admit(this) ? 0 : -ENOBUFS;
  }

  pairWith(other: Socket): void {
    const peer = other as ConnectionSocket;
    this.joinTo(peer);
    peer.joinTo(this);
  }

  trySend(message: Message): i32 {
    const transfer = message.transfer;
    const isStream = this.type === SOCK_STREAM;
    const isConnected = this.state === State.Connected;
    if (this.isUnix && isStream && message.address) return isConnected ? -EISCONN : -ENOTSUP;
    if (this.pendingError < 0 && !(this.isUnix && isStream)) {
      return transfer.moved > 0 ? 0 : this.takeError();
    }
    if (this.state === State.Calling) return -EAGAIN;
    if (!isConnected) return this.isUnix ? -ENOTCONN : -EPIPE;
    if (this.isWriteShut) return -EPIPE;
    if (isStream && transfer.remaining === 0) return 0;
    if (!isStream && transfer.total > this.options.sendBuffer) return -EMSGSIZE;
    const peer = this.peer;
    if (!peer) {
      // As in real TCP, the first send to a closed peer succeeds, and the reset fails the next.
      const error = transfer.discard();
      if (error === 0) this.fail(-EPIPE);
      return error;
    }
    const room = this.room();
    if (room === 0) return -EAGAIN;
    const count = isStream ? min(transfer.remaining, room) : transfer.total;
    const error = checkPassage(message.files, peer) || peer.inbox.put(message, count, null);
    peer.readable.wakeAll();
    return error < 0 || transfer.remaining === 0 ? error : -EAGAIN;
  }

  tryReceive(message: Message): i32 {
    const isStream = this.type === SOCK_STREAM;
    if (this.inbox.isEmpty) {
      // EPIPE means that the peer closed in an orderly way, so a read sees end of file instead.
      if (this.pendingError < 0 && this.pendingError !== -EPIPE) return this.takeError();
      if (this.isReadShut) return 0;
      if (this.state === State.Connected || this.state === State.Calling) return -EAGAIN;
      return this.isUnix && isStream ? -EINVAL : -ENOTCONN;
    }
    if (isStream && message.transfer.remaining === 0) return 0;
    const peer = this.peer;
    if (peer) peer.writable.wakeAll();
    return this.inbox.take(message);
  }

  shutdown(reads: bool, writes: bool): i32 {
    if (this.isListening()) {
      if (reads) this.stopListening();
      return 0;
    }
    if (!this.peerName) return this.isUnix ? 0 : -ENOTCONN;
    if (reads) this.isReadShut = true;
    if (writes) this.isWriteShut = true;
    this.wakeAll();
    const peer = this.peer;
    if (!peer) return 0;
    if (writes) peer.isReadShut = true;
    if (reads && this.isUnix) peer.isWriteShut = true;
    peer.wakeAll();
    return 0;
  }

  /** Ends the connection or the attempt to connect, and leaves `error` as the pending error. */
  fail(error: i32): void {
    if (this.state === State.Calling) this.state = State.Unconnected;
    this.queueLink.leave();
    this.peer = null;
    if (!this.isUnix) this.peerName = null;
    this.pendingError = error;
    this.isReadShut = true;
    this.isWriteShut = true;
    this.wakeAll();
  }

  /** Resets the connection. */
  abort(): void {
    const peer = this.peer;
    this.peer = null;
    if (peer) peer.fail(!this.isUnix && this.isWriteShut ? -EPIPE : -ECONNRESET);
  }

  room(): u32 {
    const peer = this.peer;
    if (!peer) return 0;
    // TCP has a buffer at each end.
    const farBuffer = this.isUnix ? 0 : peer.options.receiveBuffer;
    return peer.inbox.roomWithin(this.options.sendBuffer + farBuffer);
  }

  waitingInput(): i32 {
    const listener = this.listener;
    return listener ? listener.backlog.length : this.inbox.length;
  }

  holder(): Socket {
    const acceptor = this.acceptor;
    return acceptor ? acceptor : this;
  }

  holdsSockets(): bool {
    const listener = this.listener;
    return listener ? listener.holdsSockets() : super.holdsSockets();
  }

  poll(): i32 {
    if (this.isListening()) return this.waitingInput() > 0 ? POLLIN : 0;
    return super.poll() | (this.state === State.Unconnected ? POLLHUP : 0);
  }

  available(): i32 {
    return this.isListening() ? -EINVAL : super.available();
  }

  protected maySend(): bool {
    return this.state !== State.Calling && (!this.peer || this.isWriteShut || this.room() > 0);
  }

  protected close(): void {
    this.queueLink.leave();
    if (this.isListening()) this.stopListening();
    if (!this.inbox.isEmpty || (!this.isUnix && this.options.abortsOnClose)) this.abort();
    const peer = this.peer;
    if (peer) {
      this.shutdown(true, true);
      this.peer = null;
      peer.peer = null;
    }
    super.close();
  }

  private enter(state: State): void {
    this.state = state;
    this.pendingError = 0;
    this.isReadShut = false;
    this.isWriteShut = false;
    this.wakeAll();
  }

  private joinTo(peer: ConnectionSocket): void {
    this.peer = peer;
    this.peerName = this.domain.sourceName(peer);
    if (this.isUnix) this.peerIdentity = Identity.ofCaller();
    this.enter(State.Connected);
  }

  private stopListening(): void {
    this.listener!.close();
    this.listener = null;
    this.enter(State.Unconnected);
  }

  /** Starts a TCP connection. It goes on in the background if the socket does not block. */
  private call(listener: Listener | null): i32 {
    this.enter(State.Calling);
    this.owesOutcome = true;
    if (listener && listener.isFull) listener.callers.append(this.queueLink, this);
    else if (!listener || !listener.admit(this)) this.fail(-ECONNREFUSED);
    return this.isBlocking ? this.outcomeOfCall(-EINPROGRESS) : -EINPROGRESS;
  }

  private outcomeOfCall(unfinished: i32): i32 {
    if (this.state === State.Calling) {
      const result = waitOn(this, this.writable, this.options.sendTimeout);
      return result === -EAGAIN ? unfinished : result;
    }
    this.owesOutcome = false;
    if (this.state === State.Connected) return 0;
    const error = this.takeError() || -ECONNABORTED;
    this.enter(State.Unconnected);
    return error;
  }
}
