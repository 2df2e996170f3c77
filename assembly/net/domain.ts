import { Address } from "./address";
import { Socket } from "./socket";

/** The result of looking up an address: a socket or an error. */
export class Route {
  constructor(
    /** Null if no socket receives at that address. */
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

  /** Returns the peer's name for a socket that has looked up `to` and found `found`. */
  abstract peerName(to: Address, found: Socket | null): Address;

  /** Returns the address that the socket's peers see as its source. */
  abstract sourceName(socket: Socket): Address;
}
