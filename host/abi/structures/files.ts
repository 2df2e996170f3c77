/** Files and descriptors. */
import type { Structure } from "../types.ts";
import { Timespec } from "./time.ts";

export const Stat = {
  c: "struct stat",
  wasiLibc: "sys/stat.h",
  isPrefix: true,
  fields: {
    device: ["u64", "st_dev"],
    number: ["u64", "st_ino"],
    links: ["u64", "st_nlink"],
    mode: ["u32", "st_mode"],
    uid: ["u32", "st_uid"],
    gid: ["u32", "st_gid"],
    representedDevice: ["u64", "st_rdev"],
    size: ["i64", "st_size"],
    blockSize: ["i32", "st_blksize"],
    sectors: ["i64", "st_blocks"],
    accessed: [Timespec, "st_atim"],
    modified: [Timespec, "st_mtim"],
    changed: [Timespec, "st_ctim"],
  },
} as const satisfies Structure;

export const FileSystemStat = {
  c: "struct statvfs",
  wasiLibc: "sys/statvfs.h",
  isPrefix: true,
  fields: {
    blockSize: ["u32", "f_bsize"],
    fragmentSize: ["u32", "f_frsize"],
    blocks: ["i64", "f_blocks"],
    freeBlocks: ["i64", "f_bfree"],
    availableBlocks: ["i64", "f_bavail"],
    files: ["i64", "f_files"],
    freeFiles: ["i64", "f_ffree"],
    availableFiles: ["i64", "f_favail"],
    id: ["u32", "f_fsid"],
    padding: ["u32"],
    flags: ["u32", "f_flag"],
    maxNameLength: ["u32", "f_namemax"],
  },
} as const satisfies Structure;

export const LockRange = {
  c: "struct flock",
  wasiLibc: "fcntl.h",
  fields: {
    type: ["i16", "l_type"],
    whence: ["i16", "l_whence"],
    start: ["i64", "l_start"],
    /** 0 means up to the end of the file. A negative length covers the bytes before `start`. */
    length: ["i64", "l_len"],
    pid: ["i32", "l_pid"],
  },
} as const satisfies Structure;

export const Iovec = {
  c: "struct iovec",
  wasiLibc: "sys/uio.h",
  fields: {
    address: ["u32", "iov_base"],
    length: ["u32", "iov_len"],
  },
} as const satisfies Structure;

/** Our <dirent.h> has a longer one, which must start as that of precompiled code does. */
export const DirectoryEntry = {
  c: "struct dirent",
  wasiLibc: "dirent.h",
  isPrefix: true,
  only: "c",
  fields: {
    number: ["u64", "d_ino"],
    type: ["u8", "d_type"],
  },
} as const satisfies Structure;

export const FILE_STRUCTURES = { Stat, FileSystemStat, LockRange, Iovec, DirectoryEntry };
