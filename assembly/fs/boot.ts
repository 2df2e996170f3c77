import { Credentials } from "../process/credentials";
import { NullDevice } from "./device";
import { Directory } from "./directory";
import { chargeName, Inode, S_IFCHR, S_IFDIR } from "./inode";
import { root } from "./path";

/** Set at boot. */
export let devDirectory: Directory = root;

/**
 * For boot. Later, when the budget may be spent, call `chargeName` and then `parent.add`.
 * `parent.remove` refunds the name.
 */
export function install<T extends Inode>(parent: Directory, name: string, inode: T): T {
  assert(chargeName());
  parent.add(name, inode);
  return inode;
}

export function directory(parent: Directory, name: string, permissions: u32 = 0o755): Directory {
  return install(parent, name, new Directory(S_IFDIR | permissions));
}

/** Makes the files that every machine starts with. Returns the user's home. */
export function populateRoot(user: Credentials): Directory {
  root.links = 1;
  directory(root, "bin");
  devDirectory = directory(root, "dev");
  install(devDirectory, "null", new NullDevice(S_IFCHR | 0o666));
  directory(root, "tmp", 0o1777);
  const home = directory(directory(root, "home"), "user");
  home.uid = user.uid;
  home.gid = user.gid;
  return home;
}
