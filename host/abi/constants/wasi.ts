/** WASI's own numbers, and those of wasi-libc that our libc translates. */
import type { ConstantGroup } from "../types.ts";

export const WasiRight = {
  RIGHTS_FD_DATASYNC: 0x1,
  RIGHTS_FD_READ: 0x2,
  RIGHTS_FD_SEEK: 0x4,
  RIGHTS_FD_FDSTAT_SET_FLAGS: 0x8,
  RIGHTS_FD_SYNC: 0x10,
  RIGHTS_FD_TELL: 0x20,
  RIGHTS_FD_WRITE: 0x40,
  RIGHTS_FD_ADVISE: 0x80,
  RIGHTS_FD_ALLOCATE: 0x100,
  RIGHTS_PATH_CREATE_DIRECTORY: 0x200,
  RIGHTS_PATH_CREATE_FILE: 0x400,
  RIGHTS_PATH_LINK_SOURCE: 0x800,
  RIGHTS_PATH_LINK_TARGET: 0x1000,
  RIGHTS_PATH_OPEN: 0x2000,
  RIGHTS_FD_READDIR: 0x4000,
  RIGHTS_PATH_READLINK: 0x8000,
  RIGHTS_PATH_RENAME_SOURCE: 0x10000,
  RIGHTS_PATH_RENAME_TARGET: 0x20000,
  RIGHTS_PATH_FILESTAT_GET: 0x40000,
  RIGHTS_PATH_FILESTAT_SET_SIZE: 0x80000,
  RIGHTS_PATH_FILESTAT_SET_TIMES: 0x100000,
  RIGHTS_FD_FILESTAT_GET: 0x200000,
  RIGHTS_FD_FILESTAT_SET_SIZE: 0x400000,
  RIGHTS_FD_FILESTAT_SET_TIMES: 0x800000,
  RIGHTS_PATH_SYMLINK: 0x1000000,
  RIGHTS_PATH_REMOVE_DIRECTORY: 0x2000000,
  RIGHTS_PATH_UNLINK_FILE: 0x4000000,
  RIGHTS_POLL_FD_READWRITE: 0x8000000,
  RIGHTS_SOCK_SHUTDOWN: 0x10000000,
  RIGHTS_SOCK_ACCEPT: 0x20000000,
} as const;

/** WASI has no type for a pipe, so its type is unknown. */
export const WasiFileType = {
  FILETYPE_UNKNOWN: 0,
  FILETYPE_CHARACTER_DEVICE: 2,
  FILETYPE_DIRECTORY: 3,
  FILETYPE_REGULAR_FILE: 4,
  FILETYPE_SOCKET_DGRAM: 5,
  FILETYPE_SOCKET_STREAM: 6,
  FILETYPE_SYMBOLIC_LINK: 7,
} as const;

export const WasiEventType = {
  EVENTTYPE_CLOCK: 0,
  EVENTTYPE_FD_READ: 1,
  EVENTTYPE_FD_WRITE: 2,
} as const;

export const WasiPollFlag = {
  SUBCLOCKFLAGS_SUBSCRIPTION_CLOCK_ABSTIME: 1,
  EVENTRWFLAGS_FD_READWRITE_HANGUP: 1,
} as const;

export const WasiSocketFlag = {
  FDFLAGS_NONBLOCK: 4,
  RIFLAGS_RECV_PEEK: 1,
  RIFLAGS_RECV_WAITALL: 2,
  ROFLAGS_RECV_DATA_TRUNCATED: 1,
  SDFLAGS_RD: 1,
  SDFLAGS_WR: 2,
} as const;

export const WasiLookupFlag = {
  LOOKUPFLAGS_SYMLINK_FOLLOW: 1,
} as const;

/** The last kind of advice. */
export const WasiAdvice = {
  ADVICE_NOREUSE: 5,
} as const;

/** Precompiled code passes these to open. */
export const WasiOpenFlag = {
  O_APPEND: 0x1,
  O_DSYNC: 0x2,
  O_NONBLOCK: 0x4,
  O_RSYNC: 0x8,
  O_SYNC: 0x10,
  O_CREAT: 0x1000,
  O_DIRECTORY: 0x2000,
  O_EXCL: 0x4000,
  O_TRUNC: 0x8000,
  O_NOFOLLOW: 0x0100_0000,
  O_EXEC: 0x0200_0000,
  O_RDONLY: 0x0400_0000,
  O_SEARCH: 0x0800_0000,
  O_WRONLY: 0x1000_0000,
} as const;

/** wasi-libc's inet_pton and inet_ntop expect these. */
export const WasiFamily = {
  AF_UNSPEC: 0,
  AF_INET: 1,
  AF_INET6: 2,
} as const;

export const WASI_CONSTANTS: readonly ConstantGroup[] = [
  {
    tables: { WasiRight, WasiFileType, WasiSocketFlag },
    wasiLibc: "wasi/api.h",
    theirPrefix: "__WASI_",
  },
  { tables: { WasiEventType }, type: "u8", wasiLibc: "wasi/api.h", theirPrefix: "__WASI_" },
  { tables: { WasiPollFlag }, type: "u16", wasiLibc: "wasi/api.h", theirPrefix: "__WASI_" },
  {
    tables: { WasiLookupFlag, WasiAdvice },
    type: "u32",
    wasiLibc: "wasi/api.h",
    theirPrefix: "__WASI_",
  },
  {
    tables: { WasiOpenFlag },
    wasiLibc: "fcntl.h",
    only: "c",
    ourPrefix: "WASI_",
    isRedefined: true,
  },
  {
    tables: { WasiFamily },
    wasiLibc: "sys/socket.h",
    only: "c",
    ourPrefix: "WASI_",
    isRedefined: true,
  },
];
