// AF_UNIX: names in the file system, and Linux's abstract names.
import { EACCES, EADDRINUSE, ECONNREFUSED, EEXIST, EINVAL, ENXIO, EPROTOTYPE } from "../abi/errno";
import { AT_FDCWD, S_IFSOCK, W_OK } from "../abi/files";
import { AF_UNIX } from "../abi/net";
import { Inode } from "../file/inode";
import { Opened } from "../file/open-file";
import { addName, modeForNewFile } from "../fs/names";
import { locate } from "../fs/path";
import { mayAccess } from "../fs/permission";
import { UserString } from "../memory/user";
import { Address } from "./address";
import { Domain, Route } from "./domain";
import { Socket } from "./socket";

/** The file that `bind` makes. It outlives its socket. */
export class SocketFile extends Inode {
  socket: Socket | null = null;

  open(_flags: i32): Opened {
    return new Opened(null, -ENXIO);
  }
}

const abstractNames = new Map<string, Socket>();

function bindAbstract(socket: Socket, name: string): i32 {
  if (abstractNames.has(name)) return -EADDRINUSE;
  abstractNames.set(name, socket);
  return 0;
}

function bindFile(socket: Socket, path: string): i32 {
  const file = new SocketFile(modeForNewFile(S_IFSOCK, 0o777));
  const error = addName(locate(AT_FDCWD, new UserString(path)), file);
  if (error < 0) return error === -EEXIST ? -EADDRINUSE : error;
  file.socket = socket;
  socket.nameFile = file;
  return 0;
}

function find(address: Address): Route {
  const path = address.path;
  if (address.isAbstract)
    return new Route(abstractNames.has(path) ? abstractNames.get(path) : null);
  const location = locate(AT_FDCWD, new UserString(path));
  const inode = location.inode;
  if (!inode) return new Route(null, location.absence);
  if (!mayAccess(inode, W_OK)) return new Route(null, -EACCES);
  return new Route(inode instanceof SocketFile ? (inode as SocketFile).socket : null);
}

function isName(address: Address): bool {
  return address.family === AF_UNIX && address.path.length > 0;
}

class UnixDomain extends Domain {
  bind(socket: Socket, address: Address): i32 {
    if (!isName(address) || isName(socket.name)) return -EINVAL;
    const path = address.path;
    const error = address.isAbstract ? bindAbstract(socket, path) : bindFile(socket, path);
    if (error === 0) socket.name = address;
    return error;
  }

  unbind(socket: Socket): void {
    const file = socket.nameFile;
    if (file) file.socket = null;
    // An accepted socket has its listener's name, without owning it.
    else if (socket.name.isAbstract && find(socket.name).socket === socket)
      abstractNames.delete(socket.name.path);
  }

  route(from: Socket, to: Address): Route {
    if (!isName(to)) return new Route(null, -EINVAL);
    const route = find(to);
    const socket = route.socket;
    if (!socket) return new Route(null, route.error || -ECONNREFUSED);
    return socket.type === from.type ? route : new Route(null, -EPROTOTYPE);
  }

  prepareToListen(socket: Socket): i32 {
    return isName(socket.name) ? 0 : -EINVAL;
  }

  peerName(_to: Address, found: Socket | null): Address {
    return found!.name;
  }

  sourceName(socket: Socket): Address {
    return socket.name;
  }
}

export const unixDomain: Domain = new UnixDomain(AF_UNIX);
