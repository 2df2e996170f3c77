import { S_IFDIR, S_IFREG } from "../abi/files";
import { ROOT_ID } from "../abi/process";
import { chargeName, Inode } from "../file/inode";
import { Credentials } from "../process/credentials";
import { fillOnDemand } from "./bin";
import { DescriptorDirectory } from "./descriptor-directory";
import { Device, DeviceKind } from "./device";
import { Directory } from "./directory";
import { root } from "./path";
import { RegularFile } from "./regular-file";
import { Symlink } from "./symlink";

const HOME = "/home/user";
/** The id of `user` in a machine that runs as the super user. */
const SPARE_USER_ID: u32 = 1000;
const NOBODY_ID: u32 = 65534;

/** Set at boot. */
export let devDirectory: Directory = changetype<Directory>(0);

/**
 * Adds a file at boot, and panics if the budget is spent. After boot, call `chargeName` and then
 * `parent.add` instead. `parent.remove` refunds the charge.
 */
export function install<T extends Inode>(parent: Directory, name: string, inode: T): T {
  assert(chargeName());
  parent.add(name, inode);
  return inode;
}

function directory(parent: Directory, name: string, permissions: u32 = 0o755): Directory {
  return install(parent, name, new Directory(S_IFDIR | permissions));
}

function textFile(parent: Directory, name: string, text: string): void {
  install(parent, name, new RegularFile(S_IFREG | 0o644)).preset(text);
}

/** Makes the files that every machine starts with. Returns the user's home. */
export function populateRoot(user: Credentials): Directory {
  root.links = 1;
  fillOnDemand(directory(root, "bin"));
  devDirectory = directory(root, "dev");
  populateDev(devDirectory);
  populateEtc(directory(root, "etc"), user);
  directory(root, "tmp", 0o1777);
  install(directory(root, "usr"), "bin", Symlink.create("../bin")!);
  const home = directory(directory(root, "home"), "user");
  home.uid = user.uid;
  home.gid = user.gid;
  return home;
}

function populateDev(dev: Directory): void {
  install(dev, "null", new Device(DeviceKind.Null));
  install(dev, "zero", new Device(DeviceKind.Zero));
  install(dev, "full", new Device(DeviceKind.Full));
  install(dev, "random", new Device(DeviceKind.Random));
  install(dev, "urandom", new Device(DeviceKind.Urandom));
  install(dev, "fd", new DescriptorDirectory(S_IFDIR | 0o555));
  directory(dev, "shm", 0o1777);
  install(dev, "stdin", Symlink.create("fd/0")!);
  install(dev, "stdout", Symlink.create("fd/1")!);
  install(dev, "stderr", Symlink.create("fd/2")!);
}

/** Each account has a group of the same name and number. */
function populateEtc(etc: Directory, user: Credentials): void {
  const isRoot = user.uid === ROOT_ID;
  const names = ["root", "user", "nobody"];
  const ids = [ROOT_ID, isRoot ? SPARE_USER_ID : user.uid, NOBODY_ID];
  const homes = [isRoot ? HOME : "/", HOME, "/"];
  let passwd = "";
  let group = "";
  for (let i = 0; i < names.length; i++) {
    passwd += `${names[i]}:x:${ids[i]}:${ids[i]}:${names[i]}:${homes[i]}:/bin/sh\n`;
    group += `${names[i]}:x:${ids[i]}:\n`;
  }
  textFile(etc, "passwd", passwd);
  textFile(etc, "group", group);
  textFile(etc, "hosts", "127.0.0.1 localhost\n::1 localhost\n");
}
