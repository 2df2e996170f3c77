import { Address } from "./address";
import { Socket } from "./socket";

/** Where an address leads. */
export class Route {
  constructor(
    /** Null if nothing is there to answer. */
    readonly socket: Socket | null,
    readonly error: i32 = 0,
  ) {}
}

/** An address family: how its sockets get names, and are found by them. */
export abstract class Domain {
  constructor(readonly family: i32) {}

  /** Sets the socket's `name`. Returns 0 or an error. */
  abstract bind(socket: Socket, address: Address): i32;

  abstract unbind(socket: Socket): void;

  abstract route(from: Socket, to: Address): Route;

  /** The socket is about to listen. Returns 0 or an error. */
  abstract prepareToListen(socket: Socket): i32;

  /** What `to` is called by a socket that has reached `found` there. */
  abstract peerName(to: Address, found: Socket | null): Address;

  /** What a socket is called by those that hear from it. */
  abstract sourceName(socket: Socket): Address;
}
