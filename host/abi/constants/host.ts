/** What the kernel and the host agree on. No program sees these, so they may change. */
import type { ConstantGroup } from "../types.ts";

/**
 * The result of a system call that has not finished. The stub makes the call again when the thread
 * resumes, unless the kernel has stored another result in its frame.
 */
export const PENDING = -0x8000_0000;

/** With this fuel, a guest saves its frames and returns to the host. */
export const SUSPENDING = -1;

/**
 * The most fuel for one run. Fuel bounds the depth of the wasm engine's stack (see
 * host/rewrite/fuel.ts), so a longer turn is split into several runs.
 */
export const MAX_RUN_FUEL = 0x10_0000;

/** What a byte of a module costs: its source, its rewritten form and its machine code. */
export const CODE_BYTES_PER_BYTE = 8;

/** The id of init's address space, which is a buffer of the host's. */
export const HOST_SPACE = 0;

/** Commands are numbered from 1, so no stream has this port. */
export const NO_PORT = 0;

/** The most that passes through a port at once, in either direction. */
export const PORT_CHUNK_BYTES = 0x1_0000;

/** `attachLibrary` sets this bit of a link table's address if the library was there before. */
export const WAS_ATTACHED = 1;

/** Leaf functions use this much beneath the stack pointer. */
export const LEAF_BYTES = 128;

/**
 * The kernel keeps this much memory beneath the lowest address in use, so the rewriter can leave an
 * offset this small in its instruction. With a larger one, the operand alone could wrap.
 */
export const MAX_KEPT_OFFSET = 128;

/** The room that the kernel keeps beneath the stack pointer. */
export const RED_ZONE = LEAF_BYTES + MAX_KEPT_OFFSET;

/** A saved frame is a header and the values of its live locals, in words of this size. */
export const FRAME_WORD_BYTES = 8;

/** A frame's header is one word: from the lowest, its count of words, its site and its twin. */
export const FRAME_SITE_SHIFT = 20;
export const FRAME_TWIN_SHIFT = 40;
export const FRAME_FIELD_MASK = 0xf_ffff;

/** The entry points that the rewriter adds to a program. `pushEntry` makes a thread call one. */
export const Entry = {
  /** Runs the program. */
  Start: 0,
  /** Calls libc to run a signal handler or a new thread, as a structure on the stack describes. */
  Libc: 1,
} as const;

/** Why a process has crashed. */
export const Cause = {
  Trap: 0,
  StackOverflow: 1,
  Raised: 2,
  HandlerReturned: 3,
  StackDenied: 4,
  TrapAfterDenial: 5,
} as const;

/** Which limit a process has reached. */
export const Limit = {
  Memory: 0,
  Storage: 1,
  AddressSpace: 2,
  HostMemory: 3,
  Processes: 4,
  Threads: 5,
  Descriptors: 6,
} as const;

/** How a descriptor holds what a thread waits for. */
export const Role = {
  Writer: 0,
  Reader: 1,
  RecordLocker: 2,
  FileLocker: 3,
} as const;

export type Role = (typeof Role)[keyof typeof Role];

/** What a step of the search touches. The host alone knows of the last three. */
export const Resource = {
  Everything: 0,
  /** Marks an event that could also happen inside a step, where the search cannot place it. */
  Between: 1,
  /** This and the next two are identified by an inode number. */
  Content: 2,
  Readers: 3,
  Writers: 4,
  /** This and the next are identified by a pid. */
  Children: 5,
  Parent: 6,
  /** The counters and generators that pids, inode numbers and random bytes come from. */
  Numbers: 7,
  Thread: 8,
  Stdout: 9,
} as const;

/** How a step touches a resource. */
export const Use = {
  Change: 0,
  Observe: 1,
  /** A change whose order relative to other such changes does not matter. */
  Commute: 2,
} as const;

export const HOST_CONSTANTS: readonly ConstantGroup[] = [
  {
    tables: {
      Calls: {
        PENDING,
        SUSPENDING,
        MAX_RUN_FUEL,
        CODE_BYTES_PER_BYTE,
        HOST_SPACE,
        NO_PORT,
        WAS_ATTACHED,
      },
    },
    only: "kernel",
  },
  {
    tables: {
      Ports: { PORT_CHUNK_BYTES },
      FrameWord: { FRAME_WORD_BYTES },
      StackRoom: { LEAF_BYTES, MAX_KEPT_OFFSET, RED_ZONE },
    },
    type: "u32",
    only: "kernel",
  },
  {
    tables: { FrameHeader: { FRAME_SITE_SHIFT, FRAME_TWIN_SHIFT, FRAME_FIELD_MASK } },
    type: "u64",
    only: "kernel",
  },
  { tables: { Entry, Cause, Limit, Role, Resource, Use }, isEnum: true, only: "kernel" },
];
