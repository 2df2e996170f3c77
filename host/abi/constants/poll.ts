/** Waiting for events. poll has Linux's numbers, and kqueue has FreeBSD's. */
import type { ConstantGroup } from "../types.ts";

export const PollEvent = {
  POLLIN: 0x1,
  POLLPRI: 0x2,
  POLLOUT: 0x4,
  POLLERR: 0x8,
  POLLHUP: 0x10,
  POLLNVAL: 0x20,
  POLLRDNORM: 0x40,
  POLLRDBAND: 0x80,
  POLLWRNORM: 0x100,
  POLLWRBAND: 0x200,
  POLLRDHUP: 0x2000,
} as const;

/** select takes sets of this size, unless a process may have more descriptors. */
export const DescriptorSet = {
  FD_SETSIZE: 1024,
} as const;

export const EventFilter = {
  EVFILT_READ: -1,
  EVFILT_WRITE: -2,
  EVFILT_PROC: -5,
  EVFILT_SIGNAL: -6,
  EVFILT_TIMER: -7,
} as const;

export const EventFlag = {
  EV_ADD: 0x1,
  EV_DELETE: 0x2,
  EV_ENABLE: 0x4,
  EV_DISABLE: 0x8,
  EV_ONESHOT: 0x10,
  EV_CLEAR: 0x20,
  EV_RECEIPT: 0x40,
  EV_DISPATCH: 0x80,
  EV_ERROR: 0x4000,
  EV_EOF: 0x8000,
} as const;

export const FilterFlag = {
  // For EVFILT_PROC
  NOTE_EXIT: 0x80000000,
  NOTE_FORK: 0x40000000,
  NOTE_EXEC: 0x20000000,
  // For EVFILT_TIMER
  NOTE_SECONDS: 0x1,
  NOTE_MSECONDS: 0x2,
  NOTE_USECONDS: 0x4,
  NOTE_NSECONDS: 0x8,
  NOTE_ABSTIME: 0x10,
} as const;

export const POLL_CONSTANTS: readonly ConstantGroup[] = [
  { tables: { PollEvent } },
  { tables: { DescriptorSet }, wasiLibc: "sys/select.h" },
  { tables: { EventFilter }, type: "i16" },
  { tables: { EventFlag }, type: "u16" },
  { tables: { FilterFlag }, type: "u32" },
];
