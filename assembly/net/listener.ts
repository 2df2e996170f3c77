import { ECONNREFUSED } from "../abi/errno";
import { SOMAXCONN } from "../abi/net";
import { chargeFuel } from "../fuel";
import { List } from "../lib/list";
import { ConnectionSocket } from "./connection";
import { chargeSocket, Identity } from "./socket";

const SEARCH_COST: u32 = 10;

/** The queues of a socket that listens. */
export class Listener {
  /** The server ends of connections that are established but not yet accepted. */
  readonly backlog: List<ConnectionSocket> = new List<ConnectionSocket>();
  /** TCP clients that have found the backlog full. */
  readonly callers: List<ConnectionSocket> = new List<ConnectionSocket>();
  private readonly identity: Identity = Identity.ofCaller();
  private limit: i32 = 0;

  constructor(readonly socket: ConnectionSocket) {}

  /** As on Linux, the backlog holds one connection more than its limit. */
  get isFull(): bool {
    return this.backlog.length > this.limit;
  }

  setLimit(limit: u32): void {
    this.limit = min(limit, SOMAXCONN);
    this.admitCallers();
  }

  /** Connects a client to a new socket in the backlog. Returns false if memory is short. */
  admit(client: ConnectionSocket): bool {
    if (!chargeSocket()) return false;
    const socket = this.socket;
    const server = new ConnectionSocket(socket.domain, socket.type);
    server.name = client.destination!;
    server.options = socket.options.copy();
    server.destination = socket.domain.sourceName(client);
    server.acceptor = socket;
    server.inode.uid = socket.inode.uid;
    server.inode.gid = socket.inode.gid;
    server.pairWith(client);
    if (socket.isUnix) client.peerIdentity = this.identity;
    this.backlog.append(server.queueLink, server);
    socket.readable.wakeAll();
    return true;
  }

  /** Removes and returns the oldest connection. The caller takes over the reference to it. */
  take(): ConnectionSocket {
    const server = this.backlog.first!.item;
    server.queueLink.leave();
    server.acceptor = null;
    this.admitCallers();
    return server;
  }

  holdsSockets(): bool {
    chargeFuel(this.backlog.length * SEARCH_COST);
    for (let link = this.backlog.first; link; link = link!.next) {
      if (link.item.holdsSockets()) return true;
    }
    return false;
  }

  close(): void {
    for (let client = this.callers.peek(); client; client = this.callers.peek()) {
      client.fail(-ECONNREFUSED);
    }
    while (this.backlog.length > 0) {
      const server = this.take();
      server.abort();
      server.release();
    }
  }

  private admitCallers(): void {
    for (let client = this.callers.peek(); client && !this.isFull; client = this.callers.peek()) {
      client.queueLink.leave();
      if (!this.admit(client)) client.fail(-ECONNREFUSED);
    }
    this.socket.drained.wakeAll();
  }
}
