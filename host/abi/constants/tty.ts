/** Terminals, with Linux's numbers. */
import type { ConstantGroup } from "../types.ts";

/** The requests of ioctl that are for any kind of file. */
export const FileRequest = {
  FIONREAD: 0x541b,
  FIONBIO: 0x5421,
  FIONCLEX: 0x5450,
  FIOCLEX: 0x5451,
} as const;

export const TerminalRequest = {
  TCGETS: 0x5401,
  TCSETS: 0x5402,
  TCSETSW: 0x5403,
  TCSETSF: 0x5404,
  TCSBRK: 0x5409,
  TCXONC: 0x540a,
  TCFLSH: 0x540b,
  TIOCSCTTY: 0x540e,
  TIOCGPGRP: 0x540f,
  TIOCSPGRP: 0x5410,
  TIOCOUTQ: 0x5411,
  TIOCGWINSZ: 0x5413,
  TIOCSWINSZ: 0x5414,
  TIOCNOTTY: 0x5422,
  TIOCGSID: 0x5429,
} as const;

/** For a pty's master. */
export const MasterRequest = {
  TIOCGPTN: 0x80045430,
  TIOCSPTLCK: 0x40045431,
  TIOCGPTLCK: 0x80045439,
} as const;

/** The length of c_cc. */
export const NCCS = 32;

/** The kernel has no use for the rest of c_cc. */
export const KernelKeys = {
  KERNEL_KEYS: 19,
} as const;

/** Places in c_cc. */
export const Key = {
  VINTR: 0,
  VQUIT: 1,
  VERASE: 2,
  VKILL: 3,
  VEOF: 4,
  VTIME: 5,
  VMIN: 6,
  VSWTC: 7,
  VSTART: 8,
  VSTOP: 9,
  VSUSP: 10,
  VEOL: 11,
  VREPRINT: 12,
  VDISCARD: 13,
  VWERASE: 14,
  VLNEXT: 15,
  VEOL2: 16,
} as const;

export const InputFlag = {
  IGNBRK: 0x1,
  BRKINT: 0x2,
  IGNPAR: 0x4,
  PARMRK: 0x8,
  INPCK: 0x10,
  ISTRIP: 0x20,
  INLCR: 0x40,
  IGNCR: 0x80,
  ICRNL: 0x100,
  IUCLC: 0x200,
  IXON: 0x400,
  IXANY: 0x800,
  IXOFF: 0x1000,
  IMAXBEL: 0x2000,
  IUTF8: 0x4000,
} as const;

export const OutputFlag = {
  OPOST: 0x1,
  OLCUC: 0x2,
  ONLCR: 0x4,
  OCRNL: 0x8,
  ONOCR: 0x10,
  ONLRET: 0x20,
  OFILL: 0x40,
  OFDEL: 0x80,
  NLDLY: 0x100,
  NL0: 0,
  NL1: 0x100,
  CRDLY: 0x600,
  CR0: 0,
  CR1: 0x200,
  CR2: 0x400,
  CR3: 0x600,
  TABDLY: 0x1800,
  TAB0: 0,
  TAB1: 0x800,
  TAB2: 0x1000,
  TAB3: 0x1800,
  BSDLY: 0x2000,
  BS0: 0,
  BS1: 0x2000,
  VTDLY: 0x4000,
  VT0: 0,
  VT1: 0x4000,
  FFDLY: 0x8000,
  FF0: 0,
  FF1: 0x8000,
} as const;

/** These describe a serial line, and so are only stored. */
export const ControlFlag = {
  CSIZE: 0x30,
  CS5: 0,
  CS6: 0x10,
  CS7: 0x20,
  CS8: 0x30,
  CSTOPB: 0x40,
  CREAD: 0x80,
  PARENB: 0x100,
  PARODD: 0x200,
  HUPCL: 0x400,
  CLOCAL: 0x800,
  CBAUD: 0x100f,
  CBAUDEX: 0x1000,
  CIBAUD: 0x100f0000,
  CMSPAR: 0x40000000,
  CRTSCTS: 0x80000000,
} as const;

export const LocalFlag = {
  ISIG: 0x1,
  ICANON: 0x2,
  XCASE: 0x4,
  ECHO: 0x8,
  ECHOE: 0x10,
  ECHOK: 0x20,
  ECHONL: 0x40,
  NOFLSH: 0x80,
  TOSTOP: 0x100,
  ECHOCTL: 0x200,
  ECHOPRT: 0x400,
  ECHOKE: 0x800,
  FLUSHO: 0x1000,
  PENDIN: 0x4000,
  IEXTEN: 0x8000,
} as const;

export const Speed = {
  B0: 0,
  B50: 1,
  B75: 2,
  B110: 3,
  B134: 4,
  B150: 5,
  B200: 6,
  B300: 7,
  B600: 8,
  B1200: 9,
  B1800: 10,
  B2400: 11,
  B4800: 12,
  B9600: 13,
  B19200: 14,
  B38400: 15,
  B57600: 0x1001,
  B115200: 0x1002,
  B230400: 0x1003,
  B460800: 0x1004,
  B500000: 0x1005,
  B576000: 0x1006,
  B921600: 0x1007,
  B1000000: 0x1008,
  B1152000: 0x1009,
  B1500000: 0x100a,
  B2000000: 0x100b,
  B2500000: 0x100c,
  B3000000: 0x100d,
  B3500000: 0x100e,
  B4000000: 0x100f,
} as const;

/** For tcflush and TCFLSH. */
export const FlushQueue = {
  TCIFLUSH: 0,
  TCOFLUSH: 1,
  TCIOFLUSH: 2,
} as const;

/** For tcflow and TCXONC. */
export const FlowAction = {
  TCOOFF: 0,
  TCOON: 1,
  TCIOFF: 2,
  TCION: 3,
} as const;

/** Linux's device numbers. ttyname and ps go by them. */
export const TerminalDevice = {
  TTY_NUMBER: 0x0500,
  PTMX_NUMBER: 0x0502,
  FIRST_PTS_NUMBER: 0x8800,
} as const;

export const TERMINAL_CONSTANTS: readonly ConstantGroup[] = [
  {
    tables: {
      FileRequest,
      TerminalRequest,
      MasterRequest,
      KernelKeys,
      InputFlag,
      OutputFlag,
      ControlFlag,
      LocalFlag,
      Speed,
      FlushQueue,
      FlowAction,
      TerminalDevice,
    },
    type: "u32",
  },
  { tables: { KeyCount: { NCCS }, Key } },
];
