/** Terminals. */

import { NCCS } from "../constants/tty.ts";
import type { Structure } from "../types.ts";

export const GuestTermios = {
  c: "struct termios",
  header: "termios.h",
  fields: {
    input: ["u32", "tcflag_t c_iflag"],
    output: ["u32", "tcflag_t c_oflag"],
    control: ["u32", "tcflag_t c_cflag"],
    local: ["u32", "tcflag_t c_lflag"],
    discipline: ["u8", "cc_t c_line"],
  },
  tail: {
    keys: ["u8", "cc_t c_cc", NCCS],
  },
} as const satisfies Structure;

export const WindowSize = {
  c: "struct winsize",
  wasiLibc: "sys/ioctl.h",
  fields: {
    rows: ["u16", "ws_row"],
    columns: ["u16", "ws_col"],
    width: ["u16", "ws_xpixel"],
    height: ["u16", "ws_ypixel"],
  },
} as const satisfies Structure;

export const TERMINAL_STRUCTURES = { GuestTermios, WindowSize };
