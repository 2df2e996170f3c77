/** Waiting for events. */
import type { Structure } from "../types.ts";

export const PollEntry = {
  c: "struct pollfd",
  wasiLibc: "poll.h",
  fields: {
    fd: ["i32", "fd"],
    wanted: ["u16", "events"],
    found: ["u16", "revents"],
  },
} as const satisfies Structure;

/** A change on the way in, and an event on the way out. */
export const Kevent = {
  c: "struct kevent",
  header: "sys/event.h",
  fields: {
    ident: ["u32", "uintptr_t ident"],
    filter: ["i16", "short filter"],
    flags: ["u16", "unsigned short flags"],
    filterFlags: ["u32", "unsigned fflags"],
    data: ["i64", "int64_t data"],
    userData: ["u32", "void *udata"],
    extension: ["u64", "uint64_t ext", 4],
  },
} as const satisfies Structure;

export const POLL_STRUCTURES = { PollEntry, Kevent };
