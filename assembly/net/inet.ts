// AF_INET. The machine's only interface is loopback, so an address is little more than a port.
// Connected sockets point at each other: there are no packets, and nothing can leave the machine.
import { EACCES, EADDRINUSE, EADDRNOTAVAIL, EAFNOSUPPORT, EINVAL, ENETUNREACH } from "../abi/errno";
import { AF_INET, INADDR_ANY, INADDR_LOOPBACK } from "../abi/net";
import { currentProcess } from "../cpu/context";
import { chargeFuel } from "../fuel";
import { Address } from "./address";
import { Domain, Route } from "./domain";
import { Socket } from "./socket";

const FIRST_UNPRIVILEGED_PORT: u16 = 1024;
const FIRST_EPHEMERAL_PORT: u16 = 32768;
const LAST_EPHEMERAL_PORT: u16 = 60999;
/** This bounds every search among the sockets of one port. */
const MAX_SOCKETS_PER_PORT = 256;
const SEARCH_COST: u32 = 20;

/** TCP and UDP have separate ports, so the key holds the type too. */
const ports = new Map<u32, Socket[]>();
let lastEphemeralPort = LAST_EPHEMERAL_PORT;

function keyOf(socket: Socket, port: u16): u32 {
  return (socket.type << 16) | port;
}

function socketsOn(socket: Socket, port: u16): Socket[] {
  const key = keyOf(socket, port);
  const sockets = ports.has(key) ? ports.get(key) : ([] as Socket[]);
  chargeFuel(sockets.length * SEARCH_COST);
  return sockets;
}

function isLocal(host: u32): bool {
  return host === INADDR_ANY || host >> 24 === INADDR_LOOPBACK >> 24;
}

function concrete(address: Address): Address {
  return address.host === INADDR_ANY
    ? new Address(AF_INET, INADDR_LOOPBACK, address.port)
    : address;
}

/** Returns an unused ephemeral port, or 0 if all are taken. */
function freePort(socket: Socket): u16 {
  for (let left = LAST_EPHEMERAL_PORT - FIRST_EPHEMERAL_PORT + 1; left > 0; left--) {
    chargeFuel(SEARCH_COST);
    if (lastEphemeralPort++ === LAST_EPHEMERAL_PORT) lastEphemeralPort = FIRST_EPHEMERAL_PORT;
    if (!ports.has(keyOf(socket, lastEphemeralPort))) return lastEphemeralPort;
  }
  return 0;
}

function mayShare(socket: Socket, other: Socket): bool {
  const ours = socket.options;
  const theirs = other.options;
  if (ours.reusesPort && theirs.reusesPort && socket.inode.uid === other.inode.uid) return true;
  return ours.reusesAddress && theirs.reusesAddress && !other.isListening();
}

function isTaken(socket: Socket, address: Address): bool {
  const others = socketsOn(socket, address.port);
  for (let i = 0; i < others.length; i++) {
    const other = others[i];
    const host = other.name.host;
    const overlaps = host === address.host || host === INADDR_ANY || address.host === INADDR_ANY;
    if (other !== socket && overlaps && !mayShare(socket, other)) return true;
  }
  return false;
}

/** Returns a socket bound to exactly this host and port that accepts `source`, or null. */
function find(from: Socket, source: Address, host: u32, port: u16): Socket | null {
  const sockets = socketsOn(from, port);
  const willing: Socket[] = [];
  for (let i = 0; i < sockets.length; i++) {
    if (sockets[i].name.host === host && sockets[i].answers(source)) willing.push(sockets[i]);
  }
  if (willing.length === 0) return null;
  const newest = willing[willing.length - 1];
  return newest.options.reusesPort ? willing[i32(source.port) % willing.length] : newest;
}

class InetDomain extends Domain {
  bind(socket: Socket, address: Address): i32 {
    if (address.family !== AF_INET) return -EAFNOSUPPORT;
    if (!isLocal(address.host)) return -EADDRNOTAVAIL;
    const isPrivileged = address.port > 0 && address.port < FIRST_UNPRIVILEGED_PORT;
    if (isPrivileged && !currentProcess().credentials.isSuperUser) return -EACCES;
    if (socket.name.port) return -EINVAL;
    const name = new Address(AF_INET, address.host, address.port || freePort(socket));
    const sockets = socketsOn(socket, name.port);
    const isFull = name.port === 0 || sockets.length === MAX_SOCKETS_PER_PORT;
    if (isFull || isTaken(socket, name)) return -EADDRINUSE;
    sockets.push(socket);
    ports.set(keyOf(socket, name.port), sockets);
    socket.name = name;
    return 0;
  }

  unbind(socket: Socket): void {
    const sockets = socketsOn(socket, socket.name.port);
    // An accepted socket has its listener's port number, but is not in the table.
    const index = sockets.indexOf(socket);
    if (index < 0) return;
    sockets.splice(index, 1);
    if (sockets.length === 0) ports.delete(keyOf(socket, socket.name.port));
  }

  route(from: Socket, to: Address): Route {
    if (to.family !== AF_INET) return new Route(null, -EAFNOSUPPORT);
    if (!isLocal(to.host)) return new Route(null, -ENETUNREACH);
    if (!from.name.port && this.bind(from, from.name) < 0) return new Route(null, -EADDRNOTAVAIL);
    const source = this.sourceName(from);
    const exact = find(from, source, concrete(to).host, to.port);
    return new Route(exact ? exact : find(from, source, INADDR_ANY, to.port));
  }

  prepareToListen(socket: Socket): i32 {
    if (!socket.name.port) return this.bind(socket, socket.name);
    return isTaken(socket, socket.name) ? -EADDRINUSE : 0;
  }

  peerName(to: Address, _found: Socket | null): Address {
    return concrete(to);
  }

  sourceName(socket: Socket): Address {
    return concrete(socket.name);
  }
}

export const inetDomain: Domain = new InetDomain(AF_INET);
