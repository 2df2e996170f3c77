// Linux's flags for open and poll.
import { O_ACCMODE, O_APPEND, O_NONBLOCK, O_PATH, O_SYNC } from "../abi/files";

/** The flags that an open file remembers, and those of them that F_SETFL changes. */
export const STATUS_FLAGS = O_ACCMODE | O_APPEND | O_NONBLOCK | O_SYNC | O_PATH;
export const SETTABLE_FLAGS = O_APPEND | O_NONBLOCK;
