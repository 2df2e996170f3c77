/** WASI's own structures. */
import type { Structure } from "../types.ts";

export const FdStat = {
  c: "__wasi_fdstat_t",
  wasiLibc: "wasi/api.h",
  fields: {
    type: ["u8", "fs_filetype"],
    flags: ["u16", "fs_flags"],
    rights: ["u64", "fs_rights_base"],
    inheritedRights: ["u64", "fs_rights_inheriting"],
  },
} as const satisfies Structure;

export const Filestat = {
  c: "__wasi_filestat_t",
  wasiLibc: "wasi/api.h",
  fields: {
    device: ["u64", "dev"],
    number: ["u64", "ino"],
    type: ["u8", "filetype"],
    links: ["u64", "nlink"],
    size: ["i64", "size"],
    accessed: ["i64", "atim"],
    modified: ["i64", "mtim"],
    changed: ["i64", "ctim"],
  },
} as const satisfies Structure;

/** Its name follows it. */
export const Dirent = {
  c: "__wasi_dirent_t",
  wasiLibc: "wasi/api.h",
  fields: {
    nextCookie: ["i64", "d_next"],
    number: ["u64", "d_ino"],
    nameLength: ["u32", "d_namlen"],
    type: ["u8", "d_type"],
    padding: ["u16"],
  },
} as const satisfies Structure;

export const Prestat = {
  c: "__wasi_prestat_t",
  wasiLibc: "wasi/api.h",
  fields: {
    type: ["u8", "tag"],
    nameLength: ["u32", "u.dir.pr_name_len"],
  },
} as const satisfies Structure;

export const WasiSubscription = {
  c: "__wasi_subscription_t",
  wasiLibc: "wasi/api.h",
  fields: {
    userData: ["u64", "userdata"],
    type: ["u8", "u.tag"],
    padding: ["u32"],
    /** A clock or a descriptor. */
    source: ["i32", "u.u.clock.id"],
    timeout: ["u64", "u.u.clock.timeout"],
    precision: ["u64", "u.u.clock.precision"],
    clockFlags: ["u16", "u.u.clock.flags"],
    endPadding: ["u32"],
  },
} as const satisfies Structure;

export const WasiEvent = {
  c: "__wasi_event_t",
  wasiLibc: "wasi/api.h",
  fields: {
    userData: ["u64", "userdata"],
    errno: ["u16", "error"],
    type: ["u8", "type"],
    bytes: ["u64", "fd_readwrite.nbytes"],
    flags: ["u16", "fd_readwrite.flags"],
    endPadding: ["u32"],
  },
} as const satisfies Structure;

export const WASI_STRUCTURES = { FdStat, Filestat, Dirent, Prestat, WasiSubscription, WasiEvent };
