/** Files and descriptors. The numbers are those of x86-64 Linux, unless they are wasi-libc's. */
import type { ConstantGroup } from "../types.ts";

export const AccessMode = {
  O_RDONLY: 0,
  O_WRONLY: 0o1,
  O_RDWR: 0o2,
  O_ACCMODE: 0o3,
} as const;

export const OpenFlag = {
  O_CREAT: 0o100,
  O_EXCL: 0o200,
  O_NOCTTY: 0o400,
  O_TRUNC: 0o1000,
  O_APPEND: 0o2000,
  O_NONBLOCK: 0o4000,
  O_DSYNC: 0o10000,
  O_DIRECTORY: 0o200000,
  O_NOFOLLOW: 0o400000,
  O_CLOEXEC: 0o2000000,
  O_SYNC: 0o4010000,
  O_PATH: 0o10000000,
} as const;

export const FcntlCommand = {
  F_DUPFD: 0,
  F_GETFD: 1,
  F_SETFD: 2,
  F_GETFL: 3,
  F_SETFL: 4,
  F_GETLK: 5,
  F_SETLK: 6,
  F_SETLKW: 7,
  F_DUPFD_CLOEXEC: 1030,
} as const;

export const LockType = {
  F_RDLCK: 0,
  F_WRLCK: 1,
  F_UNLCK: 2,
} as const;

export const DescriptorFlag = {
  FD_CLOEXEC: 1,
} as const;

export const AT_FDCWD = -2;

/** Precompiled code passes wasi-libc's values for these, so they stay. */
export const PathFlag = {
  AT_SYMLINK_NOFOLLOW: 0x1,
  AT_SYMLINK_FOLLOW: 0x2,
  AT_REMOVEDIR: 0x4,
} as const;

/** wasi-libc has no bits for these. */
export const ExtraPathFlag = {
  AT_EACCESS: 0x8,
  AT_EMPTY_PATH: 0x1000,
} as const;

export const Whence = {
  SEEK_SET: 0,
  SEEK_CUR: 1,
  SEEK_END: 2,
  SEEK_DATA: 3,
  SEEK_HOLE: 4,
} as const;

export const FlockOperation = {
  LOCK_SH: 1,
  LOCK_EX: 2,
  LOCK_NB: 4,
  LOCK_UN: 8,
} as const;

export const FileType = {
  S_IFMT: 0o170000,
  S_IFIFO: 0o010000,
  S_IFCHR: 0o020000,
  S_IFDIR: 0o040000,
  S_IFBLK: 0o060000,
  S_IFREG: 0o100000,
  S_IFLNK: 0o120000,
  S_IFSOCK: 0o140000,
} as const;

export const ModeBit = {
  S_ISUID: 0o4000,
  S_ISGID: 0o2000,
  S_ISVTX: 0o1000,
  S_IXGRP: 0o010,
} as const;

/** The bits of a mode that are not its type. */
export const PERMISSION_BITS = 0o7777;

export const Access = {
  X_OK: 1,
  W_OK: 2,
  R_OK: 4,
} as const;

/** For the nanoseconds of utimensat. */
export const SpecialTime = {
  UTIME_NOW: -1,
  UTIME_OMIT: -2,
} as const;

/** The most bytes in a path, its final NUL included. */
export const PATH_MAX = 4096;

/** The most iovecs in one call. */
export const IOV_MAX = 1024;

export const NAME_MAX = 255;

/** The most symbolic links that one path may lead through. */
export const SYMLOOP_MAX = 40;

export const PipeLimit = {
  /** A write of at most this many bytes is atomic: it is never interleaved with another. */
  PIPE_BUF: 4096,
} as const;

/** A hole is a whole number of these. */
export const FILE_BLOCK_BYTES = 4096;

/** The unit of st_blocks. */
export const SECTOR_BYTES = 512;

/** 8 TiB. */
export const MAX_FILE_SIZE = 0x800_0000_0000;

/** A file's times are cut to what 64 bits of nanoseconds hold: the years 1678 to 2262. */
export const MAX_FILE_SECONDS = 9_223_372_035;

export const FILE_CONSTANTS: readonly ConstantGroup[] = [
  {
    tables: {
      AccessMode,
      OpenFlag,
      FcntlCommand,
      LockType,
      DescriptorFlag,
      ExtraPathFlag,
      Whence,
      Sectors: { SECTOR_BYTES },
    },
  },
  { tables: { WorkingDirectory: { AT_FDCWD }, PathFlag }, wasiLibc: "fcntl.h", isRedefined: true },
  { tables: { FlockOperation }, wasiLibc: "sys/file.h" },
  { tables: { FileType, ModeBit }, type: "u32", wasiLibc: "sys/stat.h" },
  {
    tables: { Permissions: { PERMISSION_BITS }, PipeLimit, FileBlocks: { FILE_BLOCK_BYTES } },
    type: "u32",
  },
  { tables: { Access }, type: "u32", wasiLibc: "unistd.h" },
  { tables: { SpecialTime }, wasiLibc: "sys/stat.h" },
  { tables: { PathLimits: { PATH_MAX, IOV_MAX } }, type: "u32", wasiLibc: "limits.h" },
  { tables: { NameLimits: { NAME_MAX, SYMLOOP_MAX } }, wasiLibc: "limits.h" },
  { tables: { FileLimits: { MAX_FILE_SIZE, MAX_FILE_SECONDS } }, type: "i64" },
];
